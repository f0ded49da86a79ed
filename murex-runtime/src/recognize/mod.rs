//! A recognizer's public calls.

// Each module uses those above it and none below.
pub mod stage;

pub mod lexed;

pub mod hints;
pub mod search;
pub mod stream;

mod calls;

pub mod recognizer;
