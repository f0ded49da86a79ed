//! The lexer: a stage in front of the engines, which then read a code for each token.
//!
//! | module | does |
//! |---|---|
//! | `counted`, `nested` | find where a token that nests ends |
//! | `longest` | finds the longest match at one place, in linear time over all places |
//! | `scanner` | cuts an input into tokens, and turns to `longest` where the DFA alone cannot tell |
//! | `checker` | feeds the codes of those tokens to the engines |
//! | `fault` | words an error in tokens |
//! | `stream`, `search` | input in chunks, and matches inside a text |
//!
//! Nothing here is linked into a program whose grammars have no lexer.

// Each module uses those above it and none below.
mod counted;

pub mod window;

mod nested;

pub mod longest;

pub mod scanner;

pub mod checker;

pub mod fault;

pub mod search;
pub mod stream;
