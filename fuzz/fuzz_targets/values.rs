//! The attribute's reader of Rust items, and its check of them. A `~` ends the grammar.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (body, item) = text.split_once('~').unwrap_or(("a = b c?; b = 'b'; c = a*;", text));
    // The attribute reads files, which would make a run depend on the machine.
    if let (Ok(tokens), Ok(item), false) = (body.parse(), item.parse(), body.contains("include")) {
        let expansion = murex_compiler::expand_grammar(tokens, item).to_string();
        assert!(expansion.contains("fn parse") || expansion.contains("compile_error"));
    }
});
