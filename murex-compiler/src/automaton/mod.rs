//! From a grammar to the paper's pushdown automaton: `simplify`, then `derive`, then `lookahead`.

pub mod simplify;

pub mod derive;

pub mod lookahead;
