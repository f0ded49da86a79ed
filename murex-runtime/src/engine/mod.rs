//! Steps through the tables: the two engines, and the machine that goes between them.

// Each module uses those above it and none below.
pub mod handle;
pub mod limits;

pub mod deterministic;

pub mod general;

pub mod machine;

pub mod prefixes;
