//! Peers that give the parts of their input.

pub mod arithmetic;
pub mod json;
pub mod language;
pub mod sql;
pub mod uri;
pub mod with_tree_sitter;
