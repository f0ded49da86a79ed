//! Tables as bytes (`encode`), and those as Rust tokens (`emit`).

pub mod emit;
pub mod encode;
