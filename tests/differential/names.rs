//! What a parser's errors name, against the oracle on sets of spans. A rule can begin at a place if
//! the text is still viable with a mark there, in a grammar where that rule may begin with the mark.

use fastrand::Rng;
use murex::Wanted;
use murex_compiler::Compiler;

use crate::expr::{Expr, System};
use crate::oracle::Verdict;
use crate::random::{Maker, sentence};
use crate::reading::{Reader, Use};

const ALPHABET: &[u8] = b"abc";

fn is_viable(system: &System, parts: &[&[u8]]) -> bool {
    Verdict::of(system, &parts.concat()).is_viable()
}

/// The grammar in which `rule` may also stand between `<` and `>`.
fn marking(system: &System, rule: usize) -> System {
    let (mut marked, body) = (system.clone(), system.rules[rule].clone());
    let [open, close] = [b'<', b'>'].map(|mark| Expr::Byte(vec![mark]));
    marked.rules[rule] = body.clone().or(open.then(body).then(close));
    marked
}

/// Whether a use of `rule` can begin with another.
fn is_left_recursive(system: &System, rule: usize) -> bool {
    is_viable(&System { start: Expr::Var(rule), ..marking(system, rule) }, &[b"<<"])
}

#[test]
fn what_is_named_can_begin_and_every_next_byte_is_accounted_for() {
    let [mut rules, mut opened] = [0; 2];
    for seed in crate::seeds(0..800) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet: ALPHABET };
        let system = [Maker::rules, Maker::guarded, Maker::shapely][seed as usize % 3](&mut maker);
        let rng = &mut maker.rng;
        let kept: Vec<_> = (0..system.rules.len()).filter(|_| rng.u8(..4) > 0).collect();
        let grammar = Compiler::from_body(format!("#![compact] {system}"))
            .keep(kept.iter().map(|rule| format!("x{rule}")));
        let parser = grammar.compile().unwrap().parser();
        for text in
            (0..8).filter_map(|length| sentence(&system, 2 + length, rng)).collect::<Vec<_>>()
        {
            let prefix = &text[..rng.usize(..=text.len())];
            let error = parser.parse(&[prefix, b"~"].concat()).unwrap_err();
            let case = format!(
                "{system} keeping {kept:?} after {}: {:?}",
                prefix.escape_ascii(),
                error.wanted()
            );
            let begins = |rule, byte| is_viable(&marking(&system, rule), &[prefix, b"<", &[byte]]);
            let named: Vec<_> = kept
                .iter()
                .copied()
                .filter(|rule| error.wanted().contains(&Wanted::Rule(format!("x{rule}"))))
                .collect();
            assert!(
                named.iter().all(|&rule| ALPHABET.iter().any(|&byte| begins(rule, byte))),
                "{case}"
            );
            assert_eq!(
                named.len(),
                error.wanted().iter().filter(|each| matches!(each, Wanted::Rule(_))).count()
            );
            for &byte in ALPHABET {
                let is_covered = error.wanted().contains(&Wanted::Byte(byte))
                    || named.iter().any(|&rule| begins(rule, byte));
                assert_eq!(is_covered, is_viable(&system, &[prefix, &[byte]]), "{case}");
            }
            assert_eq!(
                error.wanted().contains(&Wanted::End),
                Verdict::of(&system, prefix).is_sentence(),
                "{case}"
            );

            // A node of the sentence's tree is behind some name. But one that begins with itself is
            // known to have begun only when its left operand is complete.
            let mut nodes = Reader::new(&system).read(&text).ok().flatten().unwrap_or_default();
            while let Some(Use { rule, start, end, children }) = nodes.pop() {
                if start == prefix.len() && start < end && kept.contains(&rule) {
                    assert!(!named.is_empty() || is_left_recursive(&system, rule), "{case}");
                }
                nodes.extend(children);
            }

            for open in error.open_rules() {
                let (marked, (before, inside)) = (
                    marking(&system, open.name()[1..].parse().unwrap()),
                    prefix.split_at(open.offset()),
                );
                let goes_on = |&byte: &u8| is_viable(&marked, &[before, b"<", inside, &[byte]]);
                assert!(!inside.is_empty() && ALPHABET.iter().any(goes_on), "{case}: {open:?}");
            }
            assert!(error.open_rules().is_empty() || !error.expected().allows_end(), "{case}");
            (rules, opened) = (rules + named.len(), opened + error.open_rules().len());
        }
    }
    assert!(rules > 1000 && opened > 1000, "{rules} and {opened}");
}
