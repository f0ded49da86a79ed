//! GBNF.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| murex_fuzz::compile(murex_compiler::Compiler::from_gbnf(
    text
)));
