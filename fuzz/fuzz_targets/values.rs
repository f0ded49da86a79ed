//! The attribute's reader of Rust items, and its check of them. A `~` ends the grammar.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (body, item) = text.split_once('~').unwrap_or(("a = b c?; b = 'b'; c = a*;", text));
    // The attribute reads files, which would make a run depend on the machine.
    if let (Ok(tokens), Ok(item), false) = (body.parse(), item.parse(), body.contains("include")) {
        let expansion = murex_compiler::expand_grammar(tokens, item).to_string();
        // rustc refuses this literal itself, so the attribute adds no error of its own.
        let is_refused = expansion.contains("compile_error") || body.contains("'''");
        assert!(expansion.contains("fn parse") || is_refused);
    }
});
