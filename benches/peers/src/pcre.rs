//! PCRE2, set up for speed.

use pcre2::bytes::{Regex, RegexBuilder};

use crate::Contestant;

pub const NAME: &str = "PCRE2 JIT";

/// Address space that the JIT's stack may grow into. Only the pages in use are touched.
const JIT_STACK: usize = 256 << 20;

/// Compiles to machine code or panics, so that the interpreter is never measured by accident.
///
/// The pattern works on bytes: unlike murex, it does not check that the input is UTF-8.
pub fn compile(pattern: &str) -> Regex {
    RegexBuilder::new()
        .jit(true)
        .max_jit_stack_size(Some(JIT_STACK))
        .build(pattern)
        .expect("the pattern is valid and PCRE2 has a JIT for this target")
}

/// A recognizer from a pattern that is anchored at both ends.
pub fn recognizer(pattern: &str) -> Contestant {
    let regex = compile(pattern);
    // Match data of our own saves a visit to the crate's pool on each call.
    let mut locations = regex.capture_locations();
    Contestant::recognizer(NAME, move |input| {
        let found = regex.captures_read(&mut locations, input.as_bytes());
        found.expect("PCRE2 stays within its limits").is_some()
    })
}
