//! `ambiguities` against all readings of all short inputs, on random grammars.

use std::collections::HashMap;
use std::fmt::Debug;
use std::ops::Range;

use fastrand::Rng;
use murex_compiler::build::Config;
use murex_compiler::{Ambiguities, Analysis, Compiler, Verdict};

use crate::expr::{Expr, System};
use crate::lexer::grammar::{CROWD_LETTER, map, parts};
use crate::lexer::nodes::{self, Node};
use crate::lexer::oracle::Oracle;
use crate::lexer::random::{Dice, Features, LETTERS};
use crate::random::Maker;
use crate::reading::every::{Every, Trees};
use crate::reading::{Reader, Use};
use crate::{guarded, lexer, spans};

/// Enough for small grammars, and little enough that those without an answer are soon over.
pub const STEPS: u64 = 30_000;

/// How many grammars had each verdict.
#[derive(Debug, Default)]
pub struct Tally {
    pub found: usize,
    pub proved: usize,
    pub unknown: usize,
}

impl Tally {
    pub fn count(&mut self, verdict: Verdict) {
        *match verdict {
            Verdict::Found => &mut self.found,
            Verdict::Proved => &mut self.proved,
            Verdict::Unknown => &mut self.unknown,
        } += 1;
    }

    /// Fails unless both answers are common, and at most so many in a hundred have none.
    pub fn expect(&self, unknown: usize) {
        let all = self.found + self.proved + self.unknown;
        println!("{self:?}");
        assert!(
            self.found.min(self.proved) * 20 > all && self.unknown * 100 <= unknown * all,
            "{self:?}"
        );
    }
}

/// Every text of up to `length` of these letters, the shortest first.
pub fn words(letters: &[impl AsRef<[u8]>], length: usize) -> Vec<Vec<u8>> {
    let (mut all, mut done) = (vec![Vec::new()], 0);
    for _ in 0..length {
        for index in std::mem::replace(&mut done, all.len())..done {
            let word = all[index].clone();
            all.extend(letters.iter().map(|letter| [&word[..], letter.as_ref()].concat()));
        }
    }
    all
}

pub fn nested(nodes: &[murex_compiler::Node]) -> Vec<Node> {
    let depth = nodes.first().map_or(0, |first| first.depth);
    let node = |nodes: &[murex_compiler::Node]| Node {
        name: nodes[0].rule.to_string(),
        range: nodes[0].range.clone(),
        children: nested(&nodes[1..]),
    };
    nodes.chunk_by(|_, next| next.depth > depth).map(node).collect()
}

pub fn named(forest: &[Use]) -> Vec<Node> {
    let node = |each: &Use| Node {
        name: format!("x{}", each.rule),
        range: each.start..each.end,
        children: named(&each.children),
    };
    forest.iter().map(node).collect()
}

/// Mostly all rules, and otherwise some.
pub fn kept(count: usize, rng: &mut Rng) -> (Vec<bool>, Vec<String>) {
    let keeps_all = rng.bool();
    let kept: Vec<_> = (0..count).map(|_| keeps_all || rng.bool()).collect();
    let names = (0..count).filter(|&rule| kept[rule]).map(|rule| format!("x{rule}")).collect();
    (kept, names)
}

/// What the oracle says of a text: its length in letters or tokens, and its trees. `None` if that
/// length is no less than the one given.
type Judge<'a> = &'a mut dyn FnMut(&[u8], usize) -> Option<(usize, Trees<Node>)>;

/// The longest finding that is put to the oracle, in letters or tokens.
const LONGEST: usize = 9;

fn check(case: &dyn Debug, compiler: &Compiler, texts: &[Vec<u8>], judge: Judge) -> Ambiguities {
    let report = Analysis::new().max_work(STEPS).ambiguities(compiler).unwrap();
    let mut shortest = usize::MAX;
    let parser = (!report.findings.is_empty()).then(|| {
        let compiled = compiler.parse().unwrap().build(&Config::general_only()).unwrap();
        compiled.parser_in(compiled.tree_config().learned())
    });
    for finding in &report.findings {
        let trees = finding.trees.each_ref().map(|tree| nested(tree));
        let parsed = parser.unwrap().parse(&finding.input).unwrap();
        assert_eq!(trees[0], nodes::forest(parsed.children()), "{case:?}\n{report}");
        assert_ne!(trees[0], trees[1], "{case:?}\n{report}");
        let Some((length, all)) = judge(&finding.input, LONGEST + 1) else { continue };
        let is_true = trees.iter().all(|tree| all.found.contains(tree));
        assert!(is_true || !all.are_all, "{case:?}\n{report}\n{trees:?}\n{all:?}");
        shortest = shortest.min(length);
    }
    for text in texts {
        let Some((_, trees)) = judge(text, shortest) else { continue };
        let is_open = report.to_string().contains("as far as");
        let is_beyond = report.checked_length.map_or(is_open, |checked| checked < text.len());
        let is_excused = trees.found.len() < 2 || is_beyond;
        assert!(is_excused, "{case:?}\n{report}\nmisses {}: {trees:?}", text.escape_ascii());
    }
    report
}

fn random(
    usual: Range<u64>,
    alphabet: &[u8],
    length: usize,
    make: fn(&mut Maker) -> System,
) -> Tally {
    let (mut tally, texts) = (Tally::default(), words(&Vec::from_iter(alphabet.chunks(1)), length));
    for seed in crate::seeds(usual) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet };
        let system = make(&mut maker);
        let ((kept, names), reader) =
            (kept(system.rules.len(), &mut maker.rng), Reader::new(&system));
        let every = Every::new(&reader, &kept).filter(|_| guarded::is_manageable(&system));
        let Some(every) = every else { continue };
        let mut judge = |text: &[u8], bound| {
            (text.len() < bound).then_some(())?;
            let Trees { found, are_all } =
                match (spans::Spans { system: &system, text }).is_sentence() {
                    true => every.trees(text),
                    false => Trees { found: Vec::new(), are_all: true },
                };
            Some((
                text.len(),
                Trees { found: found.iter().map(|tree| named(tree)).collect(), are_all },
            ))
        };
        let compiler = Compiler::from_body(system.to_string()).keep(&names);
        let report = check(&(seed, system.to_string(), &names), &compiler, &texts, &mut judge);
        tally.count(match report.verdict() {
            Verdict::Unknown if is_regular(&system) => compiler.ambiguities().unwrap().verdict(),
            verdict => verdict,
        });
    }
    tally
}

/// Whether each rule uses later ones alone. Such a grammar gets all the steps that it needs.
pub fn is_regular(system: &System) -> bool {
    fn recurses(expr: &Expr, own: usize) -> bool {
        match *expr {
            Expr::NotAhead(_) => false,
            Expr::Mu(_) => true,
            Expr::Var(other) => other <= own,
            _ => parts(expr).into_iter().any(|part| recurses(part, own)),
        }
    }
    !system.rules.iter().enumerate().any(|(own, rule)| recurses(rule, own))
}

/// Rules that use later ones alone.
pub fn regular(maker: &mut Maker) -> System {
    fn forward(expr: &Expr, own: usize) -> Expr {
        match *expr {
            Expr::Var(other) if other <= own => Expr::One,
            _ => map(expr, |part| forward(part, own)),
        }
    }
    let mut system = maker.guarded();
    system.rules.iter_mut().enumerate().for_each(|(own, rule)| *rule = forward(rule, own));
    system
}

pub fn any_kind(maker: &mut Maker) -> System {
    let kinds = [Maker::rules, Maker::guarded, Maker::shapely, Maker::operators];
    kinds[maker.rng.u8(..4) as usize](maker)
}

#[test]
fn any_rules() {
    random(0..700, b"ab", 4, |maker| maker.rules()).expect(10);
}

#[test]
fn rules_without_left_recursion() {
    random(0..500, b"ab", 5, |maker| maker.guarded()).expect(10);
}

#[test]
fn brackets_and_lists() {
    random(0..400, b"abcd", 3, |maker| maker.shapely()).expect(10);
}

#[test]
fn operators() {
    random(0..400, b"abc", 5, |maker| maker.operators()).expect(10);
}

#[test]
fn regular_grammars_always_get_an_answer() {
    random(0..500, b"ab", 5, regular).expect(0);
    random(0..300, b"abc", 4, |maker| {
        let system = regular(maker);
        maker.with_guards(system)
    })
    .expect(0);
}

#[test]
fn conditions() {
    let make = |maker: &mut Maker| {
        let system = any_kind(maker);
        maker.with_guards(system)
    };
    random(0..400, b"abc", 4, make).expect(10);
}

#[test]
fn skipped_text_and_words() {
    let make = |maker: &mut Maker| {
        let system = any_kind(maker);
        maker.with_tokens(system)
    };
    random(0..400, b"abc", 4, make).expect(15);
}

#[test]
fn lexers() {
    let (mut tally, texts) = (Tally::default(), words(&LETTERS.map(String::from), 4));
    for seed in crate::seeds(0..400) {
        let mut dice = Dice(Rng::with_seed(seed));
        let lexical = &mut Dice(dice.0.fork());
        // Half have regular tokens alone, and few the crowd of keywords, which is slow to build.
        let bits = if seed % 2 == 0 { 0 } else { dice.0.u8(..) & dice.0.u8(..) };
        let grammar =
            dice.grammar(lexical, Features { crowd: seed % 32 == 1, ..Features::from_bits(bits) });
        if !lexer::check::is_manageable(&format!("{grammar:#}")) {
            continue;
        }
        let oracle = Oracle::new(&grammar, 0);
        let (reader, kept) = (Reader::new(&oracle.system), vec![true; oracle.system.rules.len()]);
        let Some(every) = Every::new(&reader, &kept) else { continue };
        let mut known = HashMap::new();
        let mut judge = |text: &[u8], bound| {
            let scan = oracle.lexer.scan(text);
            (scan.lexemes.len() < bound && !text.contains(&CROWD_LETTER)).then_some(())?;
            let all = known.entry(scan.kinds()).or_insert_with_key(|kinds| every.trees(kinds));
            let mut found = Vec::new();
            for forest in all.found.iter().filter(|_| scan.flaw.is_none()) {
                let mut tree = oracle.nodes(&scan, forest);
                nodes::confine(&mut tree, text.len());
                let skipped = lexer::check::skipped_nodes(&scan);
                skipped.into_iter().for_each(|node| nodes::adopt(&mut tree, node));
                found.extend((!found.contains(&tree)).then_some(tree));
            }
            Some((scan.lexemes.len(), Trees { found, are_all: all.are_all }))
        };
        let compiler = Compiler::from_body(grammar.to_string());
        let report = check(&(seed, grammar.to_string()), &compiler, &texts, &mut judge);
        tally.count(report.verdict());
    }
    tally.expect(25);
}

#[test]
fn alternatives_that_never_win_are_in_no_first_reading() {
    let (texts, mut count) = (words(&["a", "b"], 5), 0);
    for seed in crate::seeds(0..300) {
        let mut system = regular(&mut Maker { rng: Rng::with_seed(seed), alphabet: b"ab" });
        system.start = (0..system.rules.len()).map(Expr::Var).reduce(Expr::or).unwrap();
        let compiler = Compiler::from_body(system.to_string());
        let report = Analysis::new().max_work(STEPS).ambiguities(&compiler).unwrap();
        let reader = Reader::new(&system);
        for each in report.never_win.iter().filter(|each| each.rule.is_empty()) {
            assert_eq!(each.name, Some(format!("x{}", each.alternative - 1)));
            let mut trees = texts.iter().filter_map(|text| reader.read(text).unwrap());
            assert!(trees.all(|tree| tree[0].rule + 1 != each.alternative), "{system}: {each}");
            count += 1;
        }
    }
    assert!(count > 30, "{count}");
}
