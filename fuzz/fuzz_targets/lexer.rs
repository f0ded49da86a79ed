//! A grammar with `#![lexer]` and an input: every call against a plain lexer and the oracles.
#![no_main]
#![allow(dead_code, reason = "the tests use more of these modules")]

#[path = "../../tests/differential/configs.rs"]
mod configs;
#[path = "../../tests/differential/derivation.rs"]
mod derivation;
#[path = "../../tests/differential/expr.rs"]
mod expr;
#[path = "../../tests/differential/lexer/mod.rs"]
mod lexer;
#[path = "../../tests/differential/oracle.rs"]
mod oracle;
#[path = "../../tests/differential/parse.rs"]
mod parse;
#[path = "../../tests/differential/random.rs"]
mod random;
#[path = "../../tests/differential/reading.rs"]
mod reading;
#[path = "../../tests/differential/spans.rs"]
mod spans;
#[path = "../../tests/differential/streamed.rs"]
mod streamed;

use lexer::check::{Check, Tally, is_manageable};
use lexer::random::{Dice, Features, LETTERS};

// The tokens and the rules each have a seed of their own, so that a mutation keeps the other.
libfuzzer_sys::fuzz_target!(|data: (u8, [u32; 3], &[u8])| {
    let (features, seeds, input) = data;
    let [mut tokens, mut rules, dice] =
        seeds.map(|seed| Dice(fastrand::Rng::with_seed(seed.into())));
    let grammar = rules.grammar(&mut tokens, Features::from_bits(features));
    if !is_manageable(&format!("{grammar:#}")) {
        return;
    }
    let input: String = input.iter().take(12).map(|byte| LETTERS[usize::from(byte % 4)]).collect();
    let tally = &mut Tally::default();
    let mut check = Check::new(&grammar, dice, tally);
    check.text(input.as_bytes());
    check.likely_sentences(4);
});
