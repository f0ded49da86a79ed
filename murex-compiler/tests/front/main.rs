//! The front end, through the public API. One binary, because linking dominates the run time.

mod abnf;
mod antlr;
mod bnf;
mod choice;
mod conditions;
mod corpus;
mod documents;
mod ebnf;
mod errors;
mod expansion;
mod files;
mod gbnf;
mod iso;
mod limits;
mod lists;
mod names;
mod native;
mod operators;
mod regex;
mod support;
mod together;
mod tokens;
mod xml;
