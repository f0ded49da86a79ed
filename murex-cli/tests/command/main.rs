//! Runs the real binary, as a shell would.

mod run;

mod analysis;
mod check;
mod corpus;
mod diagram;
mod each;
mod expand;
mod find;
mod generate;
mod grammars;
mod hints;
mod inspect;
#[cfg(unix)]
mod lexer;
mod manual;
mod named;
mod parse;
mod recover;
mod rules;
mod standards;
#[cfg(unix)]
mod unix;
