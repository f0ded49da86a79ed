//! A grammar and any input, with a lexer and without: what recovery promises, against the oracle.
#![no_main]
#![allow(dead_code, reason = "the tests use more of these modules")]

mod decode;
#[path = "../../tests/differential/expr.rs"]
mod expr;
#[path = "../../tests/differential/repairs.rs"]
mod repairs;
#[path = "../../tests/differential/spans.rs"]
mod spans;

use murex_compiler::Compiler;
use murex_compiler::build::Config;
use murex_compiler::build_tree::TreeConfig;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((system, input)) = decode::case(data, 10) else { return };
    // A letter is a token, and nothing has to stand between two.
    let options = ["", "#![lexer] "][usize::from(data[0] >> 7)];
    let body = &format!("{options}{system}");
    let config = Config { simplify: data[0] & 64 == 0, ..Config::general_only() };
    let compiled = Compiler::from_body(body).parse().unwrap().build(&config).unwrap();
    let parser = compiled.parser_in(TreeConfig::default().learned());
    let is_sentence = &mut |text: &[u8]| match text.len() {
        ..=12 => spans::Spans { system: &system, text }.is_sentence(),
        _ => parser.recognizer().accepts(text),
    };
    let errors = repairs::recovered(parser, &input, is_sentence, body);
    if !errors.is_empty() && repairs::is_one_edit_away(&input, decode::ALPHABET, is_sentence) {
        assert!(repairs::is_one_edit(&errors, &input), "{body} on {input:?}: {errors:?}");
    }
    repairs::recovered(parser, &data[..data.len().min(64)], is_sentence, body);
});
