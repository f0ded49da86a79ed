//! All that the command reads.

pub mod grammar;
pub mod input;
