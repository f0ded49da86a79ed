//! How the steps of a parse grow with its input, on random grammars that should be linear.

use fastrand::Rng;
use murex_compiler::build_tree::{self, Cost};
use murex_compiler::{Analysis, Compiler};
use murex_runtime::private::tree::{Engine, last_effort};

use crate::random::{Maker, sentence};

/// `text` with the part between its first two cuts, and that between its last two, so many times.
fn pumped(text: &[u8], [a, b, c, d]: [usize; 4], times: usize) -> Vec<u8> {
    let (left, right) = (text[a..b].repeat(times), text[c..d].repeat(times));
    [&text[..a], &left, &text[b..c], &right, &text[d..]].concat()
}

#[test]
fn unambiguous_deterministic_grammars_have_linear_trees() {
    let [mut unambiguous, mut linear] = [0; 2];
    for seed in crate::seeds(0..900) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet: b"abcd" };
        let kinds = [Maker::rules, Maker::guarded, Maker::shapely];
        let (system, rng) = (kinds[seed as usize % 3](&mut maker), &mut maker.rng);
        let grammar = Compiler::from_body(format!("#![compact] {system}"));
        let compiled = grammar.compile().unwrap();
        let recognizer = compiled.recognizer();
        let Some(text) = sentence(&system, 10, rng).filter(|_| recognizer.is_deterministic())
        else {
            continue;
        };
        let is_known = build_tree::cost(compiled.parsed().for_trees()) == Cost::Linear;
        if !is_known && !is_unambiguous(&grammar) {
            continue;
        }
        let cuts = (0..200).map(|_| {
            let mut cuts = [0; 4].map(|_| rng.u32(..=text.len() as u32) as usize);
            cuts.sort_unstable();
            cuts
        });
        let grows = |&cuts: &[usize; 4]| {
            let [a, b, c, d] = cuts;
            (a < b || c < d)
                && [5, 500, 2000].iter().all(|&n| recognizer.accepts(pumped(&text, cuts, n)))
        };
        for cuts in cuts.filter(grows).take(4) {
            let case = format!("{system} on {} at {cuts:?}", text.escape_ascii());
            let [small, large] = [500, 2000].map(|times| {
                // A new parser has learned nothing.
                let parser = compiled.parser_in(compiled.tree_config().learned());
                parser.parse(&pumped(&text, cuts, times)).expect(&case);
                last_effort()
            });
            assert!(large.steps <= 5 * small.steps + 1000, "{case}: {small:?}, {large:?}");
            assert!(!is_known || large.engine == Engine::Learned, "{case}");
            *if is_known { &mut linear } else { &mut unambiguous } += 1;
        }
    }
    assert!(linear > 200, "{linear} and {unambiguous}");
}

fn is_unambiguous(grammar: &Compiler) -> bool {
    Analysis::new().max_work(100_000).ambiguities(grammar).unwrap().is_unambiguous()
}
