//! The table format and the engines behind `murex`. Depend on `murex`, which re-exports all that
//! is public here.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Each module uses those above it and none below.
#[allow(missing_docs, reason = "public for the compiler alone")]
mod format;

mod engine;

mod report;

#[allow(missing_docs, reason = "public for the compiler alone")]
mod lexer;

mod recognize;

mod tree;

mod each;
mod recover;

#[cfg(feature = "owned")]
mod owned;
mod values;

#[cfg(feature = "std")]
pub use crate::each::Each;
pub use crate::each::Nodes;
pub use crate::engine::limits::Limits;
#[cfg(feature = "owned")]
pub use crate::owned::{OwnedParser, OwnedRecognizer};
pub use crate::recognize::recognizer::Recognizer;
pub use crate::recognize::search::{Matches, TryMatches};
pub use crate::recognize::stream::Stream;
pub use crate::report::{Error, ErrorKind, Expected, OpenRule, Repair, Wanted};
pub use crate::tree::{Children, Named, Node, Parser, Tree, Trees};
pub use crate::values::{Parse, Spanned, ValueError, ValueErrorKind, Values};

/// What the compiler, the command and the macro's expansion need. No part of it is promised.
#[doc(hidden)]
pub mod private {
    pub use crate::engine::limits::{Cause, Halt};
    pub use crate::format::byte_set::ByteSet;
    pub use crate::format::layout::Aligned;
    pub use crate::format::{
        Action, AsciiSet, Automaton, Frame, Grouping, Link, Loop, Mesh, Move, Outcome, Param, Row,
        SLOT, Section, State, StateRecord, SymbolRecord, Tables, Vectors, Writer, fingerprint,
    };
    #[cfg(feature = "owned")]
    pub use crate::owned::{owned_parser, owned_recognizer};
    pub use crate::recognize::recognizer::{lexed_recognizer, recognizer, searcher};
    pub use crate::recognize::search::Searcher;
    pub use crate::recognize::stage::Progress;
    pub use crate::recognize::stream::checked;
    pub use crate::report::{Inside, Keyword, Opening, Words, exceeded, message, on_line, words};

    /// The same for lexers.
    pub mod lexer {
        pub use crate::format::lexer::{
            Change, Code, Exit, Kind, KindRecord, Lexer, Mode, Param, Section, State, StateRecord,
            Writer,
        };
        pub use crate::lexer::scanner::Token;
        #[cfg(feature = "owned")]
        pub use crate::owned::owned_tokens;
        pub use crate::recognize::recognizer::tokens;
    }

    /// The same for recovery.
    pub mod recovery {
        pub use crate::format::recovery::{Param, Recovery, Section, Writer, attach};
    }

    /// The same for parsers.
    pub mod tree {
        pub use crate::tree::format::NOTHING as NO_TABLES;
        pub use crate::tree::format::{
            Choice, Detour, Item, ItemId, Link, Lookahead, Mark, MarkList, Matching, NameId,
            Packed, Param, Program, Section, Step, Tables, Writer,
        };
        pub use crate::tree::threads::{Frame, Lists, Outcome, State, Threads};
        pub use crate::tree::{
            Effort, Engine, last_effort, lexed_parser, moved, parser, rule_number,
        };

        /// Stands in for a grammar that did not compile.
        pub const NOTHING: crate::Parser = parser(super::NOTHING, &NO_TABLES);
    }

    /// The same for typed values.
    pub mod values {
        pub use crate::values::{
            Cover, Fill, Found, Inner, Input, Part, boxed, fill, fill_from, reason,
        };
    }

    /// The empty language, which stands in for a grammar that did not compile.
    pub const NOTHING: crate::Recognizer = recognizer(&crate::format::NOTHING);
}
