//! `#[murex::grammar]`: Rust types against the grammar.
//!
//! `items` reads the user's types, and `planner` says which nodes fill each field. `check` proves
//! that there are always as many as the fields need: `count` and `tally` count over all
//! derivations, and find an input that shows a wrong count. `texts` lists what variants with a text
//! have to cover, and `shadow` finds the alternatives that are never read.

pub mod fault;

mod wording;

pub mod options;

pub mod items;

pub mod shape;

mod lookup;
mod places;

pub mod entries;

pub mod plan;

mod planner;
mod shadow;
mod tally;
mod texts;

mod count;

pub mod check;
