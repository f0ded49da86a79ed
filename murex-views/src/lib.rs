//! What people look at in a grammar: diagrams, sentences, and explanations of tables and faults.
//!
//! The `murex` command and the playground both show these, and no macro builds them. The crate
//! pins the compiler, whose insides it reads, and changes with the two programs that it serves.

// Each module uses those above it and none below.
pub mod escape;
mod grammar;
mod terminals;

// Of a grammar as written.
pub mod convert;
pub mod paper;
pub mod rules;
pub mod sentences;

pub mod diagram;

// Of its tables.
pub mod dot;
pub mod summary;

// Of an input.
pub mod fault;
pub mod search;

pub use crate::grammar::Grammar;
