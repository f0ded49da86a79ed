//! Recovery on random grammars: the repairs give a sentence, the tree is that sentence's, and one
//! edit is found wherever one is enough.

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;
use murex::{ErrorKind, Parser};
use murex_compiler::Compiler;
use murex_compiler::build::Config;
use murex_compiler::build_tree::TreeConfig;

use crate::expr::System;
use crate::guarded::is_manageable;
use crate::lexer::oracle::Oracle;
use crate::lexer::random::{Dice, Features};
use crate::random::{Maker, sentence};
use crate::repairs::{is_one_edit, is_one_edit_away, recovered};
use crate::spans::{MAX_LENGTH, Spans};

/// Without the simplifier, the automaton has left recursion and ambiguity.
fn parser(body: &str, simplify: bool) -> Parser {
    let config = Config { simplify, ..Config::general_only() };
    let compiled = Compiler::from_body(body).parse().unwrap().build(&config).unwrap();
    compiled.parser_in(TreeConfig::default().learned())
}

/// With `has_lexer`, each letter is a token and spaces stand between them.
fn random(usual: Range<u64>, has_lexer: bool, decorate: fn(&mut Maker, System) -> System) {
    let (alphabet, mut singles, mut others) = (b"abcd", 0, 0);
    for seed in crate::seeds(usual) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet };
        let kinds = [Maker::rules, Maker::guarded, Maker::shapely, Maker::operators];
        let system = kinds[seed as usize % kinds.len()](&mut maker);
        let system = &decorate(&mut maker, system);
        if !is_manageable(system) {
            continue;
        }
        let body = format!("{}{system}", if has_lexer { "#![lexer] #![skip(' ')] " } else { "" });
        let (parser, mut verdicts) = (parser(&body, seed % 8 < 4), HashMap::new());
        let mut is_sentence = |whole: &[u8]| {
            let text: Vec<_> = whole.iter().copied().filter(|&byte| byte != b' ').collect();
            *verdicts.entry(text).or_insert_with_key(|text| match text.len() {
                ..=12 => Spans { system, text }.is_sentence(),
                _ => parser.recognizer().accepts(whole),
            })
        };
        for length in [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] {
            let mut word = sentence(system, length, &mut maker.rng).unwrap_or_default();
            for _ in 0..maker.rng.usize(1..=3) {
                let (at, put) = (maker.rng.usize(..=word.len()), alphabet[maker.rng.usize(..4)]);
                let cut = at..word.len().min(at + maker.rng.usize(..2));
                word.splice(cut, maker.rng.bool().then_some(put));
            }
            let spaced = word.iter().flat_map(|&letter| [letter, b' ']).collect();
            let input = if has_lexer { spaced } else { word.clone() };
            let errors = recovered(parser, &input, &mut is_sentence, &body);
            let case = format!("{body} on {}: {errors:?}", input.escape_ascii());
            if errors.iter().any(|error| error.repair().is_none()) {
                let empty = parser.parse("").unwrap_err().expected();
                assert!((0..=255).all(|byte| !empty.contains(byte)), "{case}");
            } else if !errors.is_empty() && is_one_edit_away(&word, alphabet, &mut is_sentence) {
                // With tokens of several letters, one of those may be the edit.
                assert!(
                    is_one_edit(&errors, &input) || errors.len() == 1 && !system.lexis.is_absent(),
                    "{case}"
                );
                singles += 1;
            } else {
                others += errors.len();
            }
        }
    }
    assert!(singles > 100 && others > 30, "{singles} and {others}");
}

#[test]
fn characters_are_repaired() {
    random(0..400, false, |_, system| system);
}

#[test]
fn tokens_are_repaired() {
    random(400..700, true, |_, system| system);
}

#[test]
fn conditions_and_skipped_text_hold_after_a_repair() {
    random(700..800, false, |maker, system| match maker.rng.bool() {
        true => maker.with_guards(system),
        false => maker.with_tokens(system),
    });
}

/// These lexers are perverse: many have sentences of tokens that no text is cut into.
#[test]
fn any_lexer_reads_a_repair_as_it_was_meant() {
    let (mut repaired, mut missed) = (0, 0);
    for seed in crate::seeds(0..150) {
        let mut dice = Dice(Rng::with_seed(seed));
        let lexical = &mut Dice(dice.0.fork());
        let grammar = dice.grammar(
            lexical,
            Features { crowd: false, ..Features::from_bits((seed * 37 % 128) as u8) },
        );
        let body = &grammar.to_string();
        if !crate::lexer::check::is_manageable(body) {
            continue;
        }
        let (parser, mut oracle) = (parser(body, true), Oracle::new(&grammar, 4));
        let mut texts: Vec<_> =
            (0..12).map(|_| dice.likely_sentence(&grammar, &oracle.samples)).collect();
        texts.extend((0..6).map(|count| dice.letters(count).into_bytes()));
        let has_sentence = texts.iter().any(|text| parser.recognizer().accepts(text));
        let mut is_sentence = |text: &[u8]| match text.len() {
            ..=MAX_LENGTH => oracle.is_sentence(text),
            _ => parser.recognizer().accepts(text),
        };
        for text in &texts {
            let Some(last) = recovered(parser, text, &mut is_sentence, body).pop() else {
                continue;
            };
            assert_ne!(last.kind(), ErrorKind::LimitExceeded, "{body} on {}", text.escape_ascii());
            repaired += usize::from(last.repair().is_some());
            if last.repair().is_none() && has_sentence {
                missed += 1;
                println!("no repair: {body} on {}", text.escape_ascii());
            }
        }
    }
    assert!(repaired > 500 && missed == 0, "{repaired} and {missed}");
}
