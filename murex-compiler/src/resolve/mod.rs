//! From one source to all the rules of a grammar, and what each name in them means.
//!
//! `load` follows includes, `names` says which rule each name means, and `check` looks at every
//! expression.

// Each module uses those above it and none below.
pub mod loaded;
pub mod store;

mod bare_words;
pub mod load;
pub mod names;

mod comments;

pub mod check;
