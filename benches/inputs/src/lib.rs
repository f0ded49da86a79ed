//! Seeded generators of the benchmark's inputs. A call gives the same text on every run.

pub mod arithmetic;
pub mod brackets;
pub mod c;
pub mod dhall;
mod dice;
pub mod imap;
pub mod json;
pub mod keywords;
pub mod language;
pub mod mail;
pub mod mistakes;
pub mod palindrome;
pub mod records;
pub mod sdp;
pub mod sip;
pub mod sql;
pub mod toml;
pub mod turtle;
pub mod uri;
mod vocabulary;
pub mod xml;
