//! One module a subcommand.

mod analysis;

pub mod ambiguities;
pub mod check;
pub mod convert;
pub mod diagram;
pub mod diff;
pub mod dot;
mod each;
pub mod expand;
pub mod explain;
pub mod find;
pub mod generate;
pub mod parse;
pub mod rules;
