//! From the automaton to the recognizer's table: `determinize` and `minimize` make a [`Table`], and
//! `unroll` and `stride` make it fast.

pub(crate) mod partition;
mod plain;

pub(crate) mod determinize;
pub(crate) mod minimize;

mod narrow;
pub(crate) mod stride;
pub(crate) mod unroll;

pub use self::plain::*;
