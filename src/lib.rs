//! Regular expressions with recursion.
#![no_std]

pub use murex_runtime::{Error, ErrorKind, Expected, Limits, Matches, Recognizer, Stream};

/// Compiles a grammar to a [`Recognizer`], as a constant expression.
///
/// ```
/// use murex::{Recognizer, murex};
///
/// static SUM: Recognizer = murex! {
///     sum    = sum '+' sum | '(' sum ')' | number;
///     number = ('0'..='9')+;
/// };
/// assert!(SUM.accepts("1+(20+3)"));
/// ```
// The procedural macro cannot know what the caller has named this crate, and `$crate` does.
#[macro_export]
macro_rules! murex {
    ($($grammar:tt)*) => {
        $crate::__private::compile!($crate; $($grammar)*)
    };
}

/// What the macro's expansion refers to. No part of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use murex_macros::*;
    pub use murex_runtime::private::{Aligned, NOTHING, Tables, recognizer};
}
