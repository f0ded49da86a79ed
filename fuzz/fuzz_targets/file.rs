//! A file whose notation has to be found from its name and its content.
#![no_main]

use murex_compiler::Compiler;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let name = ["a.txt", "a.bnf", "a.ebnf", "a.abnf"][text.len() % 4];
    let grammar = Compiler::from_file(name).with_files(vec![(name.into(), text.into())]);
    murex_fuzz::compile_as_given(if text.len().is_multiple_of(3) {
        grammar.empty_elements()
    } else {
        grammar
    });
});
