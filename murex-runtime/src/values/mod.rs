//! What the code of `#[murex::grammar]` calls to fill a user's types from a tree.

mod error;

#[allow(missing_docs, reason = "public for the expansion alone")]
mod part;

pub use self::error::{Displayed, Reason, Undisplayed, ValueError, ValueErrorKind};
pub use self::part::{Fill, Found, Input, Part, boxed, fill};
