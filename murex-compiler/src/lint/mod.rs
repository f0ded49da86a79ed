//! Warnings that take a look at the trees of a grammar.

pub mod precedence;
