//! From the grammar as written to the parser's tables.
//!
//! | stage | does |
//! |---|---|
//! | `operators` | reads a rule that begins with itself as a chain of operators, and puts in marks |
//! | `labels` | makes marks of the labels in any other left recursion |
//! | `explanation` | in its place, for errors: makes a named call of each kept rule and literal |
//! | `shape` | cuts out what the program should call: brackets, and the bodies of counts |
//! | `calls` | sorts calls: which are jumps, which nest, which are left-recursive |
//! | `program` | the grammar as items for a backtracking matcher |
//! | `product` | takes `-`, `&`, `!` and `#![word]` out of the program |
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

pub mod lookahead;

pub mod table;
