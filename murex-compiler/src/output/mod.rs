//! Tables as bytes (`encode`, `encode_tree`), and those as Rust tokens (`emit`, `emit_values`).

pub mod emit;
pub mod emit_values;
pub mod encode;
pub mod encode_lexer;
pub mod encode_recovery;
pub mod encode_tree;
