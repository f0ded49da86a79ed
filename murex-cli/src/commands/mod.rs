//! One module a subcommand.

pub mod check;
pub mod convert;
pub mod diagram;
pub mod dot;
pub mod expand;
pub mod explain;
pub mod find;
pub mod generate;
pub mod parse;
pub mod rules;
