//! From the grammar as written to the parser's tables.
//!
//! | stage | does |
//! |---|---|
//! | `operators` | reads a rule that begins with itself as a chain of operators, and puts in marks |
//! | `labels` | makes marks of the labels in any other left recursion |
//! | `explanation` | for errors: makes a node of each literal |
//! | `shape` | cuts out what the program should call: brackets, and the bodies of counts |
//! | `calls` | sorts calls: which are jumps, and which nest |
//! | `program` | the grammar as items for a backtracking matcher |
//! | `product` | takes `-`, `&`, `!` and `#![word]` out of the program |
//! | `left_corner` | makes a loop of any other left recursion, with what `left_calls` finds |
//! | `lookahead` | what can come next at each item |
//! | `table` | for a small grammar, all of the program's deterministic automaton |
//!
//! No stage lets the kept rules change the order of readings.

pub mod marked;

pub mod explanation;
pub mod operators;

pub mod shape;

pub mod calls;

pub mod labels;

pub mod program;

pub mod product;

mod left_calls;

pub mod left_corner;

pub mod lookahead;

pub mod table;
