//! The grammar compiler behind `murex`.

mod id;
#[doc(hidden)]
pub mod term;

// The back end, in the order of the data.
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
