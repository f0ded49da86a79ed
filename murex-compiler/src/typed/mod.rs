//! `#[murex::grammar]`: Rust types against the grammar.
//!
//! `items` reads the user's types, and `plan` says which nodes fill each field. `check` proves that
//! there are always as many as the fields need: `tally` counts over all derivations, and where a
//! count is wrong, `term::witness` finds an input that shows it.

pub mod fault;
pub mod shape;

pub mod items;

mod lookup;

pub mod plan;
mod tally;

pub mod check;
