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

mod id;
#[doc(hidden)]
pub mod term;

// The front end.
mod diagnostic;
mod syntax;

// The back end. `build` runs its stages in order.
#[doc(hidden)]
pub mod build;
mod components;
#[doc(hidden)]
pub mod derive;
#[allow(missing_docs, reason = "public through `build`")]
mod determinize;
mod encode;
mod lookahead;
mod minimize;
mod simplify;
#[allow(missing_docs, reason = "public through `build`")]
mod stride;
#[doc(hidden)]
pub mod table;
mod unroll;

// Both ends joined, for the macro and for other callers.
mod compiled;
mod compiler;
mod emit;
mod expand;

pub use murex_runtime::Recognizer;

pub use crate::compiled::Compiled;
pub use crate::compiler::Compiler;
pub use crate::diagnostic::{Diagnostic, Error};
#[doc(hidden)]
pub use crate::expand::expand;
pub use crate::syntax::Alphabet;
#[doc(hidden)]
pub use crate::syntax::Parsed;
