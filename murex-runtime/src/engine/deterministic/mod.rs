//! The deterministic engine: one state, one explicit stack, a constant cost a byte.

// Each module uses those above it and none below.
mod stack;

mod cursor;

mod runs;
mod sieve;
mod wide;

mod pace;

pub use self::cursor::{Cursor, Stop, Stopped};
pub use self::pace::{GLIDED, glide};
