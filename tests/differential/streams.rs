//! Streams and prefixes of random grammars without a lexer. `lexer::check` has those with one.

use fastrand::Rng;
use murex_compiler::Compiler;
use murex_compiler::build::Config;

use crate::guarded::is_manageable;
use crate::oracle::Verdict;
use crate::parse::configs;
use crate::random::{Maker, sentence};
use crate::streamed::{assert_prefixes, assert_streams};

const ALPHABET: &[u8] = b"abcde";

#[test]
fn a_stream_has_the_nodes_of_the_whole_tree_and_a_prefix_its_final_answer() {
    let (mut sentences, mut decided) = (0, 0);
    for seed in crate::seeds(0..700) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet: ALPHABET };
        let kinds = [Maker::rules, Maker::guarded, Maker::shapely, Maker::operators];
        let mut system = kinds[seed as usize % 4](&mut maker);
        let is_plain = seed % 13 != 0;
        if !is_plain {
            system = maker.with_tokens(system);
        }
        if !is_manageable(&system) {
            continue;
        }
        let rng = &mut maker.rng;
        let rules =
            (0..system.rules.len()).filter(|_| rng.u8(..4) > 0).map(|rule| format!("x{rule}"));
        let rules: Vec<_> = rules.collect();
        let parsed = Compiler::from_body(system.to_string()).keep(&rules).parse().unwrap();
        let compiled = parsed.build(&Config::general_only()).unwrap();
        let parsers = configs().map(|(_, config)| compiled.parser_in(config));
        for length in [0, 2, 4, 6, 9, 14, 20, 40] {
            let mut text = sentence(&system, length, rng).unwrap_or_default();
            for _ in 0..if is_plain { rng.u8(..4) / 3 } else { 2 } {
                text.insert(rng.u32(..=text.len() as u32) as usize, ALPHABET[4]);
            }
            let case = format!("{system} keeping {rules:?} on {}", text.escape_ascii());
            for parser in parsers {
                assert_streams(parser, rules.iter().map(String::as_str), &text, &case);
            }
            sentences += usize::from(parsers[0].recognizer().accepts(&text));
            if length > 6 || !is_plain {
                continue;
            }
            let is_sentence = |end| Verdict::of(&system, &text[..end]).is_sentence();
            let lengths: Vec<_> = (0..=text.len()).map(is_sentence).collect();
            let goes_on = |end: usize| {
                ALPHABET.iter().any(|&byte| {
                    Verdict::of(&system, &[&text[..end], &[byte]].concat()).is_viable()
                })
            };
            let first = assert_prefixes(parsers[0], &text, &lengths, &case);
            assert_eq!(first, (0..=text.len()).find(|&end| !goes_on(end)), "{case}");
            decided += usize::from(first.is_some());
        }
    }
    assert!(sentences > 2000 && decided > 200, "{sentences} and {decided}");
}
