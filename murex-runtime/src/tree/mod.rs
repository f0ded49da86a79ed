//! Trees: the first reading of a sentence, and its nodes.
//!
//! Three engines find the reading, and each leaves what it cannot do to the next:
//!
//! | engine | runs | gives up |
//! |---|---|---|
//! | `prepared` | a table that the compiler made of `threads`, two bytes a step | if there is none |
//! | `learned` | the same automaton, worked out as the input meets it | past a bound on its size |
//! | `backtrack` | an ordered search that runs a rule once at each offset | past the limits |
//!
//! Which reading wins may show only at the end of the input. So each engine goes forward and leaves
//! a trail, and then goes back along it and hands the winner's marks to `assemble`, last first.

// Each module uses those above it and none below.
#[allow(missing_docs, reason = "public for the compiler alone")]
pub mod format;

mod assemble;

mod leaves;
#[allow(missing_docs, reason = "public for the compiler alone")]
pub mod threads;

mod tape;
mod tokens;

mod backtrack;
mod explain;
mod learned;
mod prepared;

mod workshop;

mod node;

mod job;
mod outline;

pub mod lexed;

mod parser;

pub use self::assemble::Record;
pub use self::job::{Job, Trees};
pub use self::node::{Children, Named, Node, Tree, moved, rule_number};
pub use self::parser::{Parser, lexed_parser, parser};
#[cfg(feature = "owned")]
pub use self::workshop::Workshop;
