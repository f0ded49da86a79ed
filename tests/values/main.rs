//! `#[murex::grammar]`: the values that it gives, and its errors at run time.

mod corpus;
mod errors;
mod fields;
mod modules;
mod options;
