//! Saying where an input went wrong and what could have come next. All of it is worked out after
//! the fact, from the machine as the last good byte left it.

mod characters;
mod error;
mod expected;
mod position;

pub use self::error::{Error, ErrorKind, exceeded};
pub use self::expected::Expected;
pub use self::position::Position;
