//! Tables as bytes (`encode`, `encode_tree`), and those as Rust tokens (`emit`).

pub mod emit;
pub mod encode;
pub mod encode_tree;
