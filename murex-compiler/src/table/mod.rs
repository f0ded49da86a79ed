//! From the automaton to the recognizer's table: `determinize` and `minimize` make a [`Table`], and
//! `accelerate` makes it fast, with `stride` and `unroll`. `sieve` finds the bytes that it can skip.

pub(crate) mod partition;
mod plain;

pub(crate) mod determinize;
pub(crate) mod minimize;

mod narrow;
pub(crate) mod sieve;
pub(crate) mod stride;
mod unroll;

pub(crate) mod accelerate;

pub use self::plain::*;
