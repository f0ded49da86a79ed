//! Drops the bytes that cannot change the state, before the table sees them.
//!
//! The compiler finds *meshes* in the table: after this, whatever the state was, those bytes are
//! idle. In JSON a space after a space is, and so is the rest of a string after a letter that
//! no keyword, number or escape has:
//!
//! ```text
//! input     {"text":   "sixty days",    "n": 3.141592}
//! dropped        ^  ^^^   ^^^^^^^^  ^^^^    ^      ^^
//! ```
//!
//! No mesh needs the state, so vectors test 64 bytes at once. The table then takes what is left,
//! and comes to the same state and stack. Without vectors it takes the input as it is.

#[cfg_attr(
    not(all(target_arch = "x86_64", feature = "std")),
    allow(dead_code, reason = "no kernel")
)]
mod sift;

#[cfg(all(target_arch = "x86_64", feature = "std"))]
mod survey;
#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[allow(unsafe_code, reason = "a call of code for the instructions that were detected")]
mod x86;
#[cfg(all(target_arch = "x86_64", feature = "std"))]
pub use self::x86::Sifter;

#[cfg(not(all(target_arch = "x86_64", feature = "std")))]
mod absent;
#[cfg(not(all(target_arch = "x86_64", feature = "std")))]
pub use self::absent::Sifter;
pub use self::sift::{BLOCK, MOST, Sifted};
