//! Saying where an input went wrong and what could have come next. All of it is worked out after
//! the fact, from the machine as the last good byte left it.

mod characters;
mod context;
mod error;
mod expected;
mod listing;
mod position;
mod skipped;

pub use self::context::{Context, Inside, OpenRule, Wanted, Words};
pub use self::error::{Error, ErrorKind, exceeded, words};
pub use self::expected::Expected;
pub use self::listing::list;
pub use self::position::Position;
pub use self::skipped::Opening;
