//! All that leaves the process.

// Each module uses those above it and none below.
pub mod excerpt;
pub mod json;
pub mod outline;
mod pipe;
mod progress;

pub mod console;

pub mod failure;
