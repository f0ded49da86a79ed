//! The procedural macro behind `murex`.
