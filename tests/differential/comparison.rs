//! `diff` against the oracles, on pairs of random grammars that differ by one small change.

use std::fmt::Debug;
use std::ops::Range;

use fastrand::Rng;
use murex_compiler::{Analysis, Compiler, Verdict};

use crate::ambiguity::{STEPS, Tally, any_kind, is_regular, kept, named, nested, regular, words};
use crate::expr::{Expr, System};
use crate::lexer::grammar::{map, parts};
use crate::lexer::nodes::{self, Node};
use crate::lexer::oracle::Oracle;
use crate::lexer::random::{Dice, Features, LETTERS};
use crate::random::Maker;
use crate::reading::{Reader, keeping};
use crate::{guarded, lexer, spans};

fn size(expr: &Expr) -> usize {
    1 + parts(expr).into_iter().map(size).sum::<usize>()
}

/// `expr` with a change at its part of this number. Half of all changes keep the language.
fn changed(expr: &Expr, number: &mut Option<usize>, maker: &mut Maker) -> Expr {
    let is_here = *number == Some(0);
    *number = number.and_then(|number| number.checked_sub(1));
    if !is_here {
        return map(expr, |part| changed(part, number, maker));
    }
    match (expr.clone(), maker.rng.u8(..6)) {
        (Expr::Or(a, b), 0..4) => b.or(*a),
        (Expr::Or(a, _), _) => *a,
        (Expr::Repeat(body, 0, None), 0..3) => Expr::Repeat(body, 1, None).or(Expr::One),
        (Expr::Repeat(body, min, max), _) => Expr::Repeat(body, min, max.xor(Some(min + 2))),
        (Expr::Seq(a, b), 0) => b.then(*a),
        (Expr::Right(inner), _) => *inner,
        (Expr::Byte(_), 0 | 1) => maker.letter(),
        (Expr::Byte(_), 2) => expr.clone().or(maker.letter()),
        (_, 3) => Expr::Repeat(expr.clone().into(), 0, Some(1)),
        _ => expr.clone().or(expr.clone().then(Expr::Repeat(Expr::Zero.into(), 0, None))),
    }
}

fn change(system: &System, maker: &mut Maker) -> System {
    let mut system = system.clone();
    let index = maker.rng.u32(..system.rules.len() as u32) as usize;
    let rule = &mut system.rules[index];
    *rule = changed(rule, &mut Some(maker.rng.u32(..size(rule) as u32) as usize), maker);
    system
}

/// What an oracle says of a text.
struct Judgement {
    /// In letters or tokens.
    length: usize,
    is_sentence: bool,
    /// `None` where any true reading will do.
    tree: Option<Vec<Node>>,
}

type Judge<'a> = &'a mut dyn FnMut(usize, &[u8]) -> Judgement;

/// Gives the verdict on the languages.
fn check(case: &dyn Debug, [old, new]: [Compiler; 2], texts: &[Vec<u8>], judge: Judge) -> Verdict {
    let diff = Analysis::new().max_work(3 * STEPS).trees().diff(&old, &new).unwrap();
    let examples = [&diff.only_old, &diff.only_new, &diff.other_tree];
    let mut answers = |text: &[u8]| {
        let [old, new] = [0, 1].map(|side| judge(side, text));
        let differ = old.tree.as_ref().zip(new.tree.as_ref()).map(|(old, new)| old != new);
        let answers = [
            Some(old.is_sentence && !new.is_sentence),
            Some(new.is_sentence && !old.is_sentence),
            if old.is_sentence && new.is_sentence { differ } else { Some(false) },
        ];
        (answers, [old.length, new.length, old.length], [old.tree, new.tree])
    };
    let mut lengths = [0; 3];
    for (index, example) in examples.into_iter().enumerate() {
        let Some(text) = example.as_ref().filter(|text| text.len() <= spans::MAX_LENGTH) else {
            continue;
        };
        let (holds, length, trees) = answers(text);
        assert_ne!(holds[index], Some(false), "{case:#?}\n{diff}");
        lengths[index] = length[index];
        for (right, found) in trees.iter().zip(&diff.trees).filter(|_| index == 2) {
            assert!(
                right.as_ref().is_none_or(|right| *right == nested(found)),
                "{case:#?}\n{diff}"
            );
        }
    }
    let is_proved = [diff.new_accepts_all(), diff.old_accepts_all(), false];
    let is_open = diff.verdict() != Verdict::Proved && diff.to_string().contains("as far as");
    for text in texts {
        let (holds, length, _) = answers(text);
        for index in (0..3).filter(|&index| holds[index] == Some(true)) {
            let is_excused = match examples[index] {
                Some(example) => example.len() <= text.len() || lengths[index] <= length[index],
                None if is_proved[index] => false,
                None => diff.checked_length.map_or(is_open, |checked| checked < text.len()),
            };
            assert!(is_excused, "{case:#?}\n{diff}\n{index} misses {}", text.escape_ascii());
        }
    }
    match (&diff.only_old, &diff.only_new) {
        (None, None) if is_proved[0] && is_proved[1] => Verdict::Proved,
        (None, None) => Verdict::Unknown,
        _ => Verdict::Found,
    }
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
        let old = make(&mut maker);
        let systems = [change(&old, &mut maker), old];
        if !systems.iter().all(guarded::is_manageable) {
            continue;
        }
        let (kept, names) = kept(systems[0].rules.len(), &mut maker.rng);
        let readers = systems.each_ref().map(Reader::new);
        let mut judge = |side: usize, text: &[u8]| {
            let is_sentence = spans::Spans { system: &systems[side], text }.is_sentence();
            let tree = is_sentence.then(|| readers[side].read(text).ok().flatten()).flatten();
            Judgement {
                length: text.len(),
                is_sentence,
                tree: tree.map(|tree| named(&keeping(&tree, &kept))),
            }
        };
        let bodies = systems.each_ref().map(System::to_string);
        let compilers = bodies.each_ref().map(|body| Compiler::from_body(body).keep(&names));
        tally.count(match check(&(seed, &bodies, &names), compilers.clone(), &texts, &mut judge) {
            Verdict::Unknown if systems.iter().all(is_regular) => {
                compilers[0].diff(&compilers[1]).unwrap().verdict()
            }
            verdict => verdict,
        });
    }
    tally
}

#[test]
fn any_rules() {
    random(0..400, b"abc", 4, any_kind).expect(15);
}

/// Counts inside counts can make the sets of readings too many, so these have `?`, `*` and `+` alone.
#[test]
fn regular_grammars_always_get_an_answer() {
    fn uncounted(expr: &Expr) -> Expr {
        match map(expr, uncounted) {
            Expr::Repeat(body, min, None) => Expr::Repeat(body, min.min(1), None),
            Expr::Repeat(body, ..) => Expr::Repeat(body, 0, Some(1)),
            other => other,
        }
    }
    let make = |maker: &mut Maker| {
        let system = regular(maker);
        System { rules: system.rules.iter().map(uncounted).collect(), ..system }
    };
    random(0..300, b"ab", 4, make).expect(0);
}

#[test]
fn conditions_skipped_text_and_words() {
    let make = |maker: &mut Maker| match (any_kind(maker), maker.rng.bool()) {
        (system, true) => maker.with_guards(system),
        (system, false) => maker.with_tokens(system),
    };
    random(0..200, b"abc", 4, make).expect(20);
}

/// A third of the changes are to a token, after which the two may cut an input in other places.
#[test]
fn lexers() {
    let (mut tally, texts) = (Tally::default(), words(&LETTERS.map(String::from), 3));
    for seed in crate::seeds(0..150) {
        let mut dice = Dice(Rng::with_seed(seed));
        let bits = if seed % 2 == 0 { 0 } else { dice.0.u8(..) & dice.0.u8(..) };
        let (lexical, features) =
            (&mut Dice(dice.0.fork()), Features { crowd: false, ..Features::from_bits(bits) });
        let old = dice.grammar(lexical, features);
        let mut new = old.clone();
        if seed % 3 == 0 {
            new.tokens[0].text = lexical.tokens(Features::default(), 4).remove(0).text;
        } else {
            let alphabet: Vec<_> = (0..old.terminals.len() as u8).collect();
            new.system =
                change(&old.system, &mut Maker { rng: dice.0.fork(), alphabet: &alphabet });
        }
        let grammars = [old, new];
        let bodies = grammars.each_ref().map(ToString::to_string);
        if !bodies.iter().all(|body| lexer::check::is_manageable(body)) {
            continue;
        }
        let mut oracles = grammars.each_ref().map(|grammar| Oracle::new(grammar, 0));
        let mut judge = |side: usize, text: &[u8]| {
            let is_sentence = oracles[side].is_sentence(text);
            let (oracle, scan) = (&oracles[side], oracles[side].lexer.scan(text));
            let reading =
                is_sentence.then(|| Reader::new(&oracle.system).read(&scan.kinds()).ok().flatten());
            let tree = reading.flatten().map(|forest| {
                let mut tree = oracle.nodes(&scan, &forest);
                nodes::confine(&mut tree, text.len());
                let skipped = lexer::check::skipped_nodes(&scan);
                skipped.into_iter().for_each(|node| nodes::adopt(&mut tree, node));
                tree
            });
            Judgement { length: scan.lexemes.len(), is_sentence, tree }
        };
        let compilers = bodies.each_ref().map(Compiler::from_body);
        tally.count(check(&(seed, &bodies), compilers, &texts, &mut judge));
    }
    tally.expect(35);
}
