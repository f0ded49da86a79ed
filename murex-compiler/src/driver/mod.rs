//! The stages joined, for the macros and for other callers.

pub mod stages;
pub mod tree_stages;

pub mod compiled;

pub mod expand;
pub mod request;
