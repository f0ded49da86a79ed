//! A grammar and an input, in every configuration of the parser, against the oracle for trees.
#![no_main]
#![allow(dead_code, reason = "the tests use more of these modules")]

mod decode;
#[path = "../../tests/differential/derivation.rs"]
mod derivation;
#[path = "../../tests/differential/expr.rs"]
mod expr;
#[path = "../../tests/differential/parse.rs"]
mod parse;
#[path = "../../tests/differential/random.rs"]
mod random;
#[path = "../../tests/differential/reading.rs"]
mod reading;
#[path = "../../tests/differential/spans.rs"]
mod spans;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((system, input)) = decode::case(data, 8) else { return };
    let mut rng = fastrand::Rng::with_seed(0);
    let parsers = parse::Parsers::new(&system, &mut rng);
    let sentences = [4, 9].map(|length| random::sentence(&system, length, &mut rng));
    for word in sentences.into_iter().flatten().chain([input]) {
        parsers.word(&word, &mut parse::Tally::default());
    }
});
