//! The table format and the engines behind `murex`.
#![no_std]

mod byte_set;

/// What the compiler and the macro's expansion need. No part of it is promised.
#[doc(hidden)]
pub mod private {
    pub use crate::byte_set::ByteSet;
}
