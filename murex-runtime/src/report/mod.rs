//! Saying where an input went wrong and what could have come next. All of it is worked out after
//! the fact, from the machine as the last good byte left it.

mod characters;
mod context;
mod descriptions;
mod error;
mod expected;
mod listing;
mod position;
mod repair;
mod shortlist;
mod skipped;

pub use self::context::{Context, Inside, Keyword, OpenRule, Phrase, Wanted, Words};
pub use self::descriptions::Descriptions;
pub use self::error::{Error, ErrorKind, exceeded, message, on_line, words};
pub use self::expected::Expected;
pub use self::position::{Position, is_word};
pub use self::repair::Repair;
pub use self::shortlist::{Choice, Shortlist};
pub use self::skipped::{Opening, openings};
