//! The libraries that murex is measured against, each in its fastest form for the job.
//!
//! They live apart from murex so that a change to it does not rebuild them. Nothing is lost by
//! that: a [`Contestant`] wraps the whole loop over a batch of inputs, so a peer's generic code is
//! instantiated and inlined here just as it is in a user's crate.

pub mod arithmetic;
mod contestant;
pub mod general;
pub mod json;
pub mod lexers;
mod pcre;
pub mod search;
pub mod streams;
pub mod trees;
pub mod uri;
pub mod w3c;

pub use contestant::{Contestant, digest};
