//! From a grammar to the paper's pushdown automaton: `simplify`, then `derive`, then `lookahead`.

pub mod simplify;

pub mod derive;

mod merge;

pub mod lookahead;
