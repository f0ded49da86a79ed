//! Trees of an input that is not whole: of its start, and of its parts as they arrive.

// Each module uses those above it and none below.
mod prefix;

mod decided;

mod machine;

mod nodes;

#[cfg(feature = "std")]
mod reader;

mod calls;

pub use self::nodes::Nodes;
#[cfg(feature = "std")]
pub use self::reader::{Each, Source};
