//! From text or tokens to rules as they were written, with their places.
//!
//! Each notation is parsed into one `ast`, and `document` finds the ABNF in a whole RFC. Nothing here
//! looks a name up, or knows of automata.

// Each module uses those above it and none below.
pub mod ast;
pub mod case;
pub mod citation;
pub mod counts;
pub mod encoding;
pub mod passage;
pub mod unit;

pub mod abnf;
pub mod ebnf;
mod regex;
mod textbook;

pub mod document;
pub mod native;
