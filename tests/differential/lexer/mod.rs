//! Grammars with `#![lexer]`. A plain lexer cuts a text into tokens, and each token becomes a byte
//! for the oracles of grammars without one. Nothing here is shared with the product.

pub mod check;
pub mod grammar;
pub mod nodes;
pub mod oracle;
pub mod random;
pub mod scan;
pub mod text;
