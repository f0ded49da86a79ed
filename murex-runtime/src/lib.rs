//! The table format and the engines behind `murex`. Depend on `murex`, which re-exports all that
//! is public here.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Each module uses those above it and none below.
#[allow(missing_docs, reason = "public for the compiler alone")]
mod byte_set;
#[allow(missing_docs, reason = "public for the compiler alone")]
mod layout;

#[allow(missing_docs, reason = "public for the compiler alone")]
mod format;
mod limits;

mod deterministic;
mod handle;

mod general;

mod machine;

mod report;

mod search;
mod stream;

mod calls;

mod recognizer;

mod tree;

#[cfg(feature = "owned")]
mod owned;
mod values;

pub use crate::limits::Limits;
#[cfg(feature = "owned")]
pub use crate::owned::{OwnedParser, OwnedRecognizer};
pub use crate::recognizer::Recognizer;
pub use crate::report::{Error, ErrorKind, Expected, OpenRule, Wanted};
pub use crate::search::{Matches, TryMatches};
pub use crate::stream::Stream;
pub use crate::tree::{Children, Named, Node, Parser, Tree, Trees};
pub use crate::values::{ValueError, ValueErrorKind};

/// What the compiler, the command and the macro's expansion need. No part of it is promised.
#[doc(hidden)]
pub mod private {
    pub use crate::byte_set::ByteSet;
    pub use crate::format::{
        Action, AsciiSet, Automaton, Frame, Grouping, Link, Loop, Mesh, Move, Outcome, Param, Row,
        SLOT, Section, State, StateRecord, SymbolRecord, Tables, Vectors, Writer, fingerprint,
    };
    pub use crate::layout::Aligned;
    pub use crate::limits::{Cause, Halt};
    #[cfg(feature = "owned")]
    pub use crate::owned::{owned_parser, owned_recognizer};
    pub use crate::recognizer::{recognizer, searcher};
    pub use crate::report::{Opening, exceeded, wanted_words};
    pub use crate::search::{Progress, Searcher};

    /// The same for parsers.
    pub mod tree {
        pub use crate::tree::format::NOTHING as NO_TABLES;
        pub use crate::tree::format::{
            Detour, Item, ItemId, Link, Lookahead, Mark, MarkList, Matching, Packed, Param,
            Program, Section, Step, Tables, Writer,
        };
        pub use crate::tree::threads::{Frame, Lists, Outcome, Policy, State, Threads};
        pub use crate::tree::{moved, parser, rule_number};

        /// Stands in for a grammar that did not compile.
        pub const NOTHING: crate::Parser = parser(super::NOTHING, &NO_TABLES);
    }

    /// The same for typed values.
    pub mod values {
        pub use crate::values::{
            Displayed, Fill, Found, Input, Part, Reason, Undisplayed, boxed, fill,
        };
    }

    /// The empty language, which stands in for a grammar that did not compile.
    pub const NOTHING: crate::Recognizer = recognizer(&crate::format::NOTHING);
}
