//! What the code of `#[murex::grammar]` calls to fill a user's types from a tree.

#[allow(missing_docs, reason = "public for the expansion alone")]
pub mod reason;

mod error;

#[allow(missing_docs, reason = "public for the expansion alone")]
mod part;

#[allow(missing_docs, reason = "`Inner` is public for the expansion alone")]
mod each;

mod public;

pub use self::each::{Inner, Values};
pub use self::error::{ValueError, ValueErrorKind};
pub use self::part::{Cover, Fill, Found, Input, Part, boxed, fill, fill_from};
pub use self::public::{Parse, Spanned};
