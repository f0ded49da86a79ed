//! ANTLR grammars. Form feeds part the text into the files `A.g4`, `B.g4` and `C.g4`.
#![no_main]

use murex_compiler::Compiler;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let files = ["A.g4", "B.g4", "C.g4"].into_iter().zip(text.split('\u{C}'));
    let files = files.map(|(name, text)| (name.into(), text.into())).collect();
    let grammar = Compiler::from_file("A.g4").with_files(files);
    murex_fuzz::compile_as_given(if text.len().is_multiple_of(2) {
        grammar.ignore_code()
    } else {
        grammar
    });
});
