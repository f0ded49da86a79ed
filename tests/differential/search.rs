//! Searches through long repetitive texts: their answers, and how their steps grow.

use std::ops::Range;

use fastrand::Rng;
use murex::Recognizer;
use murex_runtime::private::{Progress, searcher};

use crate::expr::System;
use crate::plain_search::plainly;
use crate::random::{Maker, sentence};
use crate::{configs, seeds};

/// Pieces of which every other one is repeated, as in `u vⁿ w xⁿ y`.
struct Pump([Vec<u8>; 5]);

impl Pump {
    /// The pieces of a sentence, with one of them perhaps spoilt.
    fn new(system: &System, alphabet: &[u8], rng: &mut Rng) -> Self {
        let letters = |rng: &mut Rng, most| -> Vec<_> {
            (0..rng.usize(..=most)).filter_map(|_| rng.choice(alphabet).copied()).collect()
        };
        let word = sentence(system, 10, rng).unwrap_or_default();
        let mut cuts = [0, 0, 0, 0, 0, word.len()];
        cuts[1..5].fill_with(|| rng.usize(..=word.len()));
        cuts.sort_unstable();
        let mut pieces = [0, 1, 2, 3, 4].map(|piece| word[cuts[piece]..cuts[piece + 1]].to_vec());
        pieces[rng.usize(..5)] = letters(rng, 3);
        Self(pieces)
    }

    fn text(&self, padding: usize, length: usize) -> Vec<u8> {
        let [u, v, w, x, y] = &self.0;
        let count = length / (v.len() + x.len()).max(1);
        [&b"~".repeat(padding), u, &v.repeat(count), w, &x.repeat(count), y]
            .map(|p| &p[..])
            .concat()
    }
}

/// The matches and the steps, for a text that arrives in slices with these ends.
fn search(recognizer: Recognizer, text: &[u8], ends: &[usize]) -> (Vec<Range<usize>>, u64) {
    let (mut searcher, mut matches, mut before) = (searcher(recognizer), Vec::new(), 0);
    for (end, is_whole) in ends.iter().map(|&end| (end, false)).chain([(text.len(), true)]) {
        let mut from = 0;
        let decided = loop {
            match searcher.find(&text[before..end], from, is_whole).unwrap() {
                Progress::Match(found) => {
                    matches.push(before + found.start..before + found.end);
                    from = found.end;
                }
                Progress::Pending(start) => break start,
            }
        };
        searcher.slide(decided);
        before += decided;
    }
    (matches, searcher.steps())
}

fn grammars(usual: Range<u64>) -> impl Iterator<Item = (System, &'static [u8], Rng)> {
    seeds(usual).map(|seed| {
        let alphabet: &[u8] = if seed % 3 == 0 { b"abcde" } else { b"abc" };
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet };
        let system =
            [Maker::shapely, Maker::rules, Maker::expression][seed as usize % 3](&mut maker);
        (system, alphabet, maker.rng)
    })
}

#[test]
fn long_texts_whole_and_in_slices() {
    for (system, alphabet, mut rng) in grammars(0..600) {
        let recognizer = configs::usual(&system);
        let (rounds, length) = if recognizer.is_deterministic() { (8, 120) } else { (1, 30) };
        for _ in 0..rounds {
            let mut part = || Pump::new(&system, alphabet, &mut rng).text(0, length);
            let text = [part(), part()].concat();
            let expected = plainly(recognizer, &text);
            let mut ends = [(); 3].map(|()| rng.usize(..=text.len()));
            ends.sort_unstable();
            for ends in [&[][..], &ends] {
                let found = search(recognizer, &text, ends).0;
                assert_eq!(found, expected, "{system} on {} cut at {ends:?}", text.escape_ascii());
            }
        }
    }
}

/// The ratio of the steps cannot tell by itself, since a search changes its method with the length.
/// A quadratic one would take a thousand steps a byte of the longer text.
#[test]
fn steps_grow_linearly_on_deterministic_grammars() {
    let mut hard = 0;
    for (system, alphabet, mut rng) in grammars(0..450) {
        let recognizer = configs::usual(&system);
        for _ in 0..if recognizer.is_deterministic() { 3 } else { 0 } {
            let pump = Pump::new(&system, alphabet, &mut rng);
            // Wide steps read four bytes, and runs are skipped in blocks of 32.
            for padding in 0..32 {
                let [short, long] = [1000, 8000].map(|length| {
                    let text = pump.text(padding, length);
                    search(recognizer, &text, &[]).1 as f64 / (text.len() + 100) as f64
                });
                let text = pump.text(padding, 12);
                assert!(long <= 1.5 * short + 10.0, "{system} on {}", text.escape_ascii());
                hard += usize::from(long > 4.0);
            }
        }
    }
    assert!(hard > 500, "just {hard} searches were hard");
}
