//! Trees: the first reading of a sentence, and its nodes.
//!
//! One machine goes forward through the input. Its automaton follows all readings at once, in order:
//!
//! | module | does |
//! |---|---|
//! | `threads` | works out the automaton's steps |
//! | `prepared` | runs a table of all of them, which the compiler made |
//! | `learned` | where there is no such table, works out and keeps those that the input meets |
//! | `tape` | holds the steps whose reading is not yet decided |
//! | `assemble` | makes nodes of the marks of what is decided |
//! | `explain` | reads off the machine which rules are open at a fault |
//!
//! Where the automaton had too many threads and dropped the one that wins, `backtrack` searches.

// Each module uses those above it and none below.
#[allow(missing_docs, reason = "public for the compiler alone")]
pub mod format;

pub mod assemble;

pub mod leaves;
#[allow(missing_docs, reason = "public for the compiler alone")]
pub mod threads;

pub mod tape;
pub mod tokens;

pub mod run;

pub mod backtrack;
pub mod learned;
mod prepared;

mod explain;

mod workshop;

mod node;

mod job;
mod outline;

pub mod lexed;

mod parser;

pub use self::assemble::Record;
pub use self::job::{Job, LONGEST, Trees};
pub use self::node::{Children, Named, Node, Tree, moved, rule_number};
pub use self::parser::{Parser, lexed_parser, parser};
#[cfg(feature = "owned")]
pub use self::workshop::Workshop;
pub use self::workshop::{Effort, Engine, last_effort};
