//! Finds where a grammar is ambiguous, and what two grammars differ in.
//!
//! Both are undecidable, and both are mostly easy. Each question becomes a search, shortest input
//! first, that ends in an example, in a proof, or where its steps run out. The real parser confirms
//! each example.
//!
//! | module | has |
//! |---|---|
//! | `network`, `measures` | the grammar as paths with marks, and the shortest ways through it |
//! | `stacks`, `search` | A* for pushdown systems |
//! | `pairs`, `replay`, `trees` | two readings side by side, and their trees |
//! | `lr` | a proof for grammars whose readings disagree on the brackets |
//! | `tokens` | the letters of a lexer, and texts for them |
//! | `finding`, `cure`, `ambiguity` | what is reported, and the search for it |
//! | `compare` | one language inside another: `diff`, and alternatives that never win |

// Each module uses those above it and none below.
mod network;

mod measures;

mod stacks;

mod lr;
mod search;
mod tokens;

mod pairs;

mod replay;

mod trees;

mod finding;

mod cure;
mod work;

mod ambiguity;

#[cfg(feature = "analysis")]
pub mod compare;

pub use self::ambiguity::{Survey, ambiguities};
#[cfg(feature = "analysis")]
pub use self::finding::{Cure, Finding, Verdict};
#[cfg(feature = "analysis")]
pub use self::trees::Node;
pub use self::work::{Event, Subject, Work};
