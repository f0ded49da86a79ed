//! The stages joined, for the macros and for other callers.

pub mod stages;
pub mod tree_stages;

mod lints;
mod proof;

pub mod compiled;
mod crate_name;

pub mod expand;
pub mod request;

#[cfg(feature = "analysis")]
pub mod analysis;
pub mod values;
