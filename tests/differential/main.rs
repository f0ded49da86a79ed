//! The product against an oracle, on small and random grammars, in every configuration.
//!
//! `MUREX_SEEDS=FROM..TO` tries other seeds than the usual ones.

mod ambiguity;
mod captures;
mod chains;
mod check;
mod comparison;
mod configs;
mod conflicts;
mod counts;
mod derivation;
mod expr;
mod growth;
mod guarded;
mod guards;
mod labels;
mod levels;
mod lexer;
mod lexing;
mod long;
mod long_lexing;
mod names;
mod oracle;
mod parse;
mod plain_search;
mod random;
mod reading;
mod recovery;
mod repairs;
mod sample;
mod search;
mod skipped;
mod spans;
mod streamed;
mod streams;
mod texts;
mod trees;

use std::ops::Range;

use fastrand::Rng;

use crate::check::Check;
use crate::expr::System;
use crate::guarded::{Guarded, is_manageable};
use crate::random::Maker;

fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(range) = std::env::var("MUREX_SEEDS") else { return usual };
    let (from, to) = range.split_once("..").expect("MUREX_SEEDS is FROM..TO");
    from.parse().unwrap()..to.parse().unwrap()
}

fn random(usual: Range<u64>, alphabet: &[u8], length: usize, make: fn(&mut Maker) -> System) {
    let mut deterministic = [0; 2];
    for seed in seeds(usual) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet };
        let system = make(&mut maker);
        let recognizers = configs::recognizers(&system);
        deterministic[usize::from(recognizers[0].1.is_deterministic())] += 1;
        let mut check = Check::new(&system, alphabet, recognizers);
        check.short_words(length, &mut maker.rng);
        if seed % 4 == 0 {
            check.long_words(&mut maker.rng);
        }
    }
    assert!(deterministic[0] > 0 && deterministic[1] > 0, "the grammars are all of one kind");
}

#[test]
fn every_small_expression() {
    let mut rng = Rng::with_seed(0);
    for start in (1..=5).flat_map(|size| random::all_of_size(size, 0)) {
        let system = System::new(Vec::new(), start);
        Check::new(&system, b"ab", configs::recognizers(&system)).short_words(4, &mut rng);
    }
}

#[test]
fn random_expressions() {
    random(0..1000, b"ab", 5, |maker| maker.expression());
}

#[test]
fn random_rule_systems() {
    random(0..1000, b"ab", 5, |maker| maker.rules());
}

#[test]
fn random_brackets_and_operators() {
    random(0..400, b"abcde", 3, |maker| maker.shapely());
}

fn random_guards(usual: Range<u64>, decorate: fn(&mut Maker, System) -> System) {
    let (alphabet, mut sentences, mut viable, mut refused) = (b"abc", 0, [0; 2], 0);
    for seed in seeds(usual) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet };
        let kinds = [Maker::expression, Maker::rules, Maker::shapely, Maker::operators];
        let system = kinds[seed as usize % kinds.len()](&mut maker);
        let system = decorate(&mut maker, system);
        if !is_manageable(&system) {
            refused += 1;
            continue;
        }
        let (mut check, mut words) = (Guarded::new(&system, alphabet), vec![Vec::new()]);
        while let Some(word) = words.pop() {
            check.word(&word);
            let longer = alphabet.iter().filter(|_| word.len() < 4);
            words.extend(longer.map(|&byte| [&word[..], &[byte]].concat()));
        }
        for length in [6, 8] {
            check.word(&random::sentence(&system, length, &mut maker.rng).unwrap_or_default());
        }
        sentences += check.sentences;
        viable = [0, 1].map(|proven| viable[proven] + check.viable[proven]);
    }
    assert!(refused * 100 < sentences, "{refused} grammars were left out");
    assert!(sentences > 1000 && viable[0] < viable[1] / 50, "{sentences} {viable:?}");
}

#[test]
fn random_differences_and_look_ahead() {
    random_guards(0..200, |maker, system| maker.with_guards(system));
}

#[test]
fn random_loops_that_linger() {
    let (alphabet, mut sentences) = (b"abc", 0);
    for seed in seeds(0..30) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet };
        let system = maker.lingering();
        let mut check = Guarded::new(&system, alphabet);
        for length in (0..40).map(|index| index % 9) {
            let word: Vec<_> = (0..length).map(|_| maker.rng.u8(b'a'..=b'c')).collect();
            check.word(&word);
        }
        sentences += check.sentences;
    }
    assert!(sentences > 30, "{sentences}");
}

#[test]
fn random_tokens() {
    random_guards(0..120, |maker, system| {
        let system = if maker.rng.bool() { maker.with_guards(system) } else { system };
        maker.with_tokens(system)
    });
}
