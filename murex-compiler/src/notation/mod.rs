//! From text or tokens to rules as they were written, with their places.
//!
//! Each notation is parsed into one `ast`, and `document` finds the ABNF in a whole RFC. Nothing here
//! looks a name up, or knows of automata.
//!
//! A notation for files is a folder with two functions, `claims` and `read`, and a line in `table`.
//! Those of the BNF family leave the parsing to `productions`.

// Each module uses those above it and none below.
pub mod ast;
pub mod case;
pub mod counts;
pub mod encoding;
pub mod passage;
pub mod spelling;

pub mod citation;
pub mod unit;

mod backslash;
pub mod body;
mod productions;

pub mod abnf;
mod antlr;
mod ebnf;
mod regex;
mod textbook;

mod bnf;
mod document;
mod foreign;
mod gbnf;
mod iso;
pub mod native;

pub mod table;
