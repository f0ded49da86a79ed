//! Trees of random grammars against their oracle.

use std::ops::Range;

use fastrand::Rng;

use crate::expr::System;
use crate::guarded::is_manageable;
use crate::parse::{Parsers, Tally};
use crate::random::{Maker, sentence};

fn random(
    usual: Range<u64>,
    alphabet: &[u8],
    length: usize,
    make: fn(&mut Maker) -> System,
) -> Tally {
    let mut tally = Tally::default();
    for seed in crate::seeds(usual) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet };
        let system = make(&mut maker);
        if !is_manageable(&system) {
            continue;
        }
        let parsers = Parsers::new(&system, &mut maker.rng);
        let mut words = vec![Vec::new()];
        while let Some(word) = words.pop() {
            parsers.word(&word, &mut tally);
            if word.len() < length {
                words.extend(alphabet.iter().map(|&byte| [&word[..], &[byte]].concat()));
            }
        }
        for length in [5, 6, 7, 8, 9, 11] {
            let word = sentence(&system, length, &mut maker.rng);
            let mut word = word.unwrap_or_default();
            for _ in system.lexis.skip.iter().flat_map(|_| 0..2) {
                word.insert(maker.rng.usize(..=word.len()), alphabet[alphabet.len() - 1]);
            }
            parsers.word(&word, &mut tally);
        }
    }
    tally.check_paths();
    tally
}

#[test]
fn trees_of_any_rules() {
    let tally = random(0..1500, b"ab", 4, |maker| maker.rules());
    assert!(tally.ordered > 3000 && tally.unordered > 3000, "{tally:?}");
}

#[test]
fn trees_of_rules_without_left_recursion() {
    let tally = random(0..1000, b"ab", 4, |maker| maker.guarded());
    assert!(tally.ordered > 5000, "{tally:?}");
}

#[test]
fn trees_of_brackets_and_lists() {
    let tally = random(0..600, b"abcd", 2, |maker| maker.shapely());
    assert!(tally.ordered > 2000 && tally.unordered > 200, "{tally:?}");
}

#[test]
fn trees_of_operators() {
    let tally = random(0..1000, b"abcde", 1, |maker| maker.operators());
    assert!(tally.ordered > 4000, "{tally:?}");
}

fn any_kind(maker: &mut Maker) -> System {
    [Maker::rules, Maker::guarded, Maker::guarded, Maker::operators][maker.rng.usize(..4)](maker)
}

#[test]
fn trees_with_differences_and_look_ahead() {
    let tally = random(0..100, b"ab", 4, |maker| {
        let system = any_kind(maker);
        maker.with_guards(system)
    });
    assert!(tally.ordered > 500 && tally.unordered > 100, "{tally:?}");
}

#[test]
fn trees_of_tokens() {
    let tally = random(0..60, b"abc", 3, |maker| {
        let system = any_kind(maker);
        let system = if maker.rng.bool() { maker.with_guards(system) } else { system };
        maker.with_tokens(system)
    });
    assert!(tally.ordered > 400, "{tally:?}");
}
