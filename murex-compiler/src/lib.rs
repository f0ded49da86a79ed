//! The grammar compiler behind `murex`.

mod id;
#[doc(hidden)]
pub mod term;
