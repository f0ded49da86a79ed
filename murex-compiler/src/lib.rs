//! The grammar compiler behind `murex`, for build scripts and for use at run time.
//!
//! Most programs want the `murex!` macro, which calls this crate while they are built. Come here
//! when the grammar is not known until the program runs, or to generate the tables ahead of time.
//!
//! ```
//! use murex_compiler::Compiler;
//!
//! let grammar = "list = \"(\" *(ALPHA / list) \")\"";
//! let recognizer = Compiler::from_abnf(grammar).compile()?.recognizer();
//! assert!(recognizer.accepts("(a(b)c)"));
//! assert!(!recognizer.accepts("(a(b)c"));
//! # Ok::<(), murex_compiler::Error>(())
//! ```

// Each module uses those above it and none below.
mod id;

mod diagnostic;
#[doc(hidden)]
pub mod term;

#[allow(missing_docs, reason = "public for murex-views alone")]
mod automaton;

#[doc(hidden)]
pub mod table;

mod condition;
mod tree;

#[allow(missing_docs, reason = "public for murex-views alone")]
mod lexer;

#[allow(missing_docs, reason = "public for murex-views alone")]
mod notation;

mod resolve;

mod lower;

#[allow(missing_docs, reason = "public for murex-views alone")]
mod front;
mod lint;
mod typed;

mod analysis;

mod output;

#[allow(missing_docs, reason = "public for the tests and murex-views alone")]
mod driver;

pub use murex_runtime::{OwnedParser, OwnedRecognizer, Parser, Recognizer};

#[cfg(feature = "analysis")]
pub use crate::analysis::compare::{Diff, NeverWins};
#[cfg(feature = "analysis")]
pub use crate::analysis::{Cure, Event, Finding, Node, Verdict};
pub use crate::diagnostic::{Diagnostic, Error, Notation};
#[cfg(feature = "analysis")]
pub use crate::driver::analysis::{Ambiguities, Analysis};
pub use crate::driver::compiled::Compiled;
#[doc(hidden)]
pub use crate::driver::expand::{expand, expand_parser};
pub use crate::driver::request::Compiler;
#[doc(hidden)]
pub use crate::driver::values::expand_grammar;
pub use crate::front::Alphabet;
#[doc(hidden)]
pub use crate::front::{Listed, Listing, Parsed, catalog, lexemes};
#[doc(hidden)]
pub use crate::lexer::spell::Speller;
#[doc(hidden)]
pub use crate::notation::{ast, case::caseless_text, encoding};
#[doc(hidden)]
pub use crate::{automaton::derive, driver::stages as build, driver::tree_stages as build_tree};
