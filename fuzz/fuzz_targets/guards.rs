//! A grammar with `-`, `&`, `!` or tokens, and an input: verdicts and trees against their oracles.
#![no_main]
#![allow(dead_code, reason = "the tests use more of these modules")]

#[path = "../../tests/differential/derivation.rs"]
mod derivation;
#[path = "../../tests/differential/expr.rs"]
mod expr;
#[path = "../../tests/differential/guarded.rs"]
mod guarded;
#[path = "../../tests/differential/guards.rs"]
mod guards;
#[path = "../../tests/differential/parse.rs"]
mod parse;
#[path = "../../tests/differential/random.rs"]
mod random;
#[path = "../../tests/differential/reading.rs"]
mod reading;
#[path = "../../tests/differential/spans.rs"]
mod spans;

use random::Maker;

const ALPHABET: &[u8] = b"abc";

// Each part has a seed of its own, so that a mutation keeps the others.
libfuzzer_sys::fuzz_target!(|data: (u8, [u32; 3], &[u8])| {
    let (kind, seeds, input) = data;
    let [mut rules, mut guards, mut tokens] =
        seeds.map(|seed| Maker { rng: fastrand::Rng::with_seed(seed.into()), alphabet: ALPHABET });
    let kinds = [Maker::rules, Maker::guarded, Maker::shapely, Maker::operators];
    let system = guards.with_guards(kinds[usize::from(kind % 4)](&mut rules));
    let system = if kind & 4 == 0 { system } else { tokens.with_tokens(system) };
    if !guarded::is_manageable(&system) {
        return;
    }
    let input = input.iter().take(8).map(|byte| ALPHABET[usize::from(byte % 3)]).collect();
    let mut check = guarded::Guarded::new(&system, ALPHABET);
    let parsers = parse::Parsers::new(&system, &mut tokens.rng);
    for word in random::sentence(&system, 8, &mut rules.rng).into_iter().chain([input]) {
        check.word(&word);
        parsers.word(&word, &mut parse::Tally::default());
    }
});
