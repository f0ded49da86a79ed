//! What was written against the release 234029c must keep working.
//!
//! `docs/` has the code blocks of its manual, `examples/` its programs and `grammars/` its other
//! grammar files. None of them may be edited. The Rust blocks are this crate's doctests, and the
//! command's tests replay the console blocks.
#![cfg(doctest)]

macro_rules! pages {
    ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
}

pages! {
    readme "docs/readme.md"
    abnf "docs/abnf.md"
    calls "docs/calls.md"
    limits "docs/limits.md"
    syntax "docs/syntax.md"
}
