//! A grammar and an input, in every configuration, against the oracle of the differential tests.
#![no_main]
#![allow(dead_code, reason = "the tests use more of these modules")]

#[path = "../../tests/differential/check.rs"]
mod check;
#[path = "../../tests/differential/configs.rs"]
mod configs;
mod decode;
#[path = "../../tests/differential/expr.rs"]
mod expr;
#[path = "../../tests/differential/oracle.rs"]
mod oracle;
#[path = "../../tests/differential/random.rs"]
mod random;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((system, input)) = decode::case(data, 24) else { return };
    let mut rng = fastrand::Rng::with_seed(0);
    let sentence = random::sentence(&system, 20, &mut rng);
    let mut check = check::Check::new(&system, decode::ALPHABET, configs::recognizers(&system));
    for word in sentence.into_iter().chain([input]) {
        check.word(&word, &mut rng);
    }
});
