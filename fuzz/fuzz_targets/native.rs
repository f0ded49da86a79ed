//! The macro's own syntax, patterns included, as the text of a `.murex` file.
#![no_main]

use murex_compiler::Compiler;

libfuzzer_sys::fuzz_target!(|text: &str| murex_fuzz::compile(Compiler::from_body(text)));
