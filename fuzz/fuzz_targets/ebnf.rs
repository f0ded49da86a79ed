//! W3C's EBNF.
#![no_main]

use murex_compiler::Compiler;

libfuzzer_sys::fuzz_target!(|text: &str| {
    murex_fuzz::compile(Compiler::from_body(format!("ebnf({text:?});")));
});
