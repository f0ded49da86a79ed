//! Random grammars with a lexer against their oracle, on short texts.

use std::ops::Range;

use fastrand::Rng;

use crate::lexer::check::{Check, Tally, is_manageable};
use crate::lexer::random::{Dice, Features};

fn random(usual: Range<u64>, features: impl Fn(u64) -> Features) {
    let (mut tally, seeds) = (Tally::default(), crate::seeds(usual));
    for seed in seeds.clone() {
        let mut dice = Dice(Rng::with_seed(seed));
        let lexical = &mut Dice(dice.0.fork());
        let grammar = dice.grammar(lexical, features(seed));
        if !is_manageable(&format!("{grammar:#}")) {
            continue;
        }
        let mut check = Check::new(&grammar, dice, &mut tally);
        check.short_texts("", 3);
        check.likely_sentences(30);
    }
    let count = seeds.count();
    assert!(tally.sentences > count && tally.faults > count, "{tally:?}");
}

#[test]
fn regular_tokens() {
    random(0..80, |_| Features::default());
}

#[test]
fn conditions_inside_tokens() {
    random(1000..1050, |_| Features { conditions: true, ..Features::default() });
}

#[test]
fn lazy_repetition() {
    random(2000..2040, |_| Features { lazy: true, ..Features::default() });
}

#[test]
fn tokens_that_nest() {
    random(3000..3066, |seed| Features {
        nesting: true,
        conditions: seed % 3 == 1,
        lazy: seed % 3 == 2,
        ..Features::default()
    });
}

#[test]
fn modes_and_commands() {
    random(4000..4075, |seed| Features {
        modes: seed % 3 != 0,
        commands: seed % 3 != 1,
        ..Features::default()
    });
}

#[test]
fn look_ahead_and_adjacent_tokens() {
    random(5000..5060, |seed| Features {
        look_ahead: seed % 3 == 0,
        adjacent: seed % 6 != 0,
        ..Features::default()
    });
}

#[test]
fn hundreds_of_kinds() {
    random(6000..6004, |seed| Features {
        crowd: true,
        look_ahead: seed % 4 == 0,
        adjacent: seed % 4 == 1,
        ..Features::default()
    });
}

#[test]
fn features_together() {
    random(7000..7056, |seed| Features::from_bits((seed * 37 % 128) as u8));
}
