//! A lexer on texts that cross the scanner's blocks and batches, and a stream's slices.

use fastrand::Rng;
use murex::Recognizer;

use crate::expr::{Expr, System};
use crate::lexer::check::{Built, skipped_nodes};
use crate::lexer::grammar::{Change, Grammar, Role, Terminal, Token};
use crate::lexer::nodes::Node;
use crate::lexer::oracle::matches;
use crate::lexer::random::{Dice, Features, LETTERS};
use crate::lexer::scan::Lexer;
use crate::lexer::text::{Count, Greed, Text};

/// Random tokens in any order. Every letter is a token at worst, spaces are skipped in every mode,
/// and there is always a mode to go back to, so that a long text can be a sentence.
fn any_tokens(dice: &mut Dice, features: Features) -> Grammar {
    let mut tokens = dice.tokens(features, 1);
    let mut terminals = dice.terminals(&tokens);
    for Token { modes, changes, .. } in &mut tokens {
        changes.truncate(1);
        changes.retain(|change| matches!(change, Change::Push(_)) || !modes.contains(&0));
    }
    let modes = tokens.iter().flat_map(|token| token.modes.clone()).max().unwrap_or(0);
    let spaces = Text::Repeat(Text::Literal(" ".into()).into(), Count::Some, Greed::Greedy);
    let skipped = Role::Skipped { is_kept: dice.0.bool() };
    for (text, role) in [(Text::Class(LETTERS.into()), Role::Token), (spaces, skipped)] {
        let (modes, changes) = ((0..=modes).collect(), Vec::new());
        tokens.push(Token { text, role, modes, changes, after: 1 });
    }
    terminals.retain(|terminal| *terminal != Terminal::Any);
    terminals.push(Terminal::Any);
    let rule = Expr::Byte((0..terminals.len() as u8).collect()).star();
    let system = System::new(vec![rule], Expr::Var(0));
    Grammar { system, terminals, tokens, is_crowded: features.crowd }
}

/// Words, some with a long run in them. No token has a space, which keeps the plain lexer quick.
fn words(dice: &mut Dice, length: usize, longest_run: usize) -> Vec<u8> {
    let mut text = String::new();
    while text.len() < length {
        let (before, unit, after) = (dice.below(12), 1 + dice.below(2), dice.below(4));
        let run = if dice.one_in(100) { dice.below(longest_run) } else { 0 };
        text += &(dice.letters(before) + &dice.letters(unit).repeat(run) + &dice.letters(after));
        text += &" ".repeat(if dice.one_in(200) { dice.below(900) } else { 1 });
    }
    (text + " ").into_bytes()
}

fn streams(recognizer: Recognizer, text: &[u8], dice: &mut Dice) -> Result<(), murex::Error> {
    let (mut stream, mut rest) = (recognizer.stream(), text);
    let longest = dice.pick(&[4, 300, 3000, 100_000]);
    while !rest.is_empty() {
        let (chunk, later) = rest.split_at(dice.below(longest).min(rest.len()));
        stream.feed(chunk)?;
        rest = later;
    }
    stream.finish()
}

#[test]
fn long_texts_of_random_tokens() {
    for seed in crate::seeds(0..20) {
        let dice = &mut Dice(Rng::with_seed(seed));
        let features = Features { crowd: seed % 16 == 5, ..Features::from_bits(dice.0.u8(..32)) };
        let grammar = &any_tokens(dice, features);
        let (built, lexer) = (Built::of(grammar, dice), Lexer::new(grammar));
        let nests = grammar.tokens.iter().any(|token| token.text.nests());
        let length = if seed % 20 == 0 { 70_000 } else { 4000 };
        let mut text = words(dice, length, if nests { 20 } else { 200 });
        let case = &format!("{grammar:#} with the seed {seed}");

        let scan = lexer.scan(&text);
        let leaves = (scan.lexemes.iter())
            .filter_map(|each| Some(Node::leaf(format!("t{}", each.rule?), each.range.clone())));
        let ends = scan.lexemes.first().zip(scan.lexemes.last());
        let range = ends.map_or(scan.end..scan.end, |(a, z)| a.range.start..z.range.end);
        let whole = Node { name: "x0".into(), range, children: leaves.collect() };
        built.assert_trees(&text, &[whole], &skipped_nodes(&scan), case);

        for _ in 0..2 {
            let scan = lexer.scan(&text);
            let longest = |start: usize| {
                let limit = (start..text.len()).find(|&at| text[at] == b'~').unwrap_or(text.len());
                (start..=limit).rfind(|&end| lexer.scan(&text[start..end]).flaw.is_none())
            };
            let matches = matches(text.len(), longest);
            let validated = built.recognizers[0].1.validate(&text);
            let offset = validated.as_ref().err().map(murex::Error::offset);
            assert_eq!(offset, scan.flaw.map(|_| scan.end), "{case}");
            for &(name, recognizer) in &built.recognizers {
                assert_eq!(recognizer.accepts(&text), offset.is_none(), "{name}: {case}");
                assert_eq!(recognizer.validate(&text), validated, "{name}: {case}");
                assert_eq!(streams(recognizer, &text, dice), validated, "{name}: {case}");
                let found: Vec<_> = recognizer.find_iter(&text).collect();
                assert_eq!(found, matches, "{name}: {case}");
            }
            let place = text.len() - dice.below(text.len() / 4);
            text.insert((0..place).rfind(|&at| text[at].is_ascii()).unwrap_or(0), b'~');
        }
    }
}

/// Each keyword opens a bracket that just one other closes, so all are told apart.
#[test]
fn a_thousand_kinds_of_bracket() {
    let dice = &mut Dice(Rng::with_seed(0));
    for count in [127, 128, 500] {
        let pairs: Vec<_> = (0..count).map(|pair| format!("\"o{pair}\" s \"c{pair}\"")).collect();
        let body = format!("#![lexer] #![skip(' ')] s = pair*; pair = {};", pairs.join(" | "));
        let built = Built::new(&body, &["pair".into()], dice);
        let (mut text, mut open, mut nodes, mut closers) = (String::new(), vec![], vec![], vec![]);
        while text.len() < 8000 || !open.is_empty() {
            if text.len() < 8000 && (open.is_empty() || open.len() < 9 && dice.0.bool()) {
                let pair = dice.below(count);
                open.push((pair, text.len(), std::mem::take(&mut nodes)));
                text += &format!("o{pair}");
            } else if let Some((pair, start, before)) = open.pop() {
                closers.push((pair, text.len()));
                text += &format!("c{pair}");
                let children = std::mem::replace(&mut nodes, before);
                nodes.push(Node { name: "pair".into(), range: start..text.len(), children });
            }
            text += &" ".repeat(dice.below(2));
        }
        for (name, kept, parser) in &built.parsers {
            let tree = parser.parse(&text).unwrap_or_else(|error| panic!("{name}: {error}"));
            let found = crate::lexer::nodes::forest(tree.children());
            let found = crate::lexer::nodes::keeping(&found, &|name| name == "pair");
            let has_pairs = kept.as_ref().is_none_or(|kept| !kept.is_empty());
            assert_eq!(found, if has_pairs { &nodes[..] } else { &[] }, "{name}, {count} pairs");
        }
        for _ in 0..20 {
            let (pair, offset) = dice.pick(&closers);
            let other = (pair + 1 + dice.below(count - 1)) % count;
            let wrong = format!("{}c{other} {}", &text[..offset], &text[offset..]);
            for &(name, recognizer) in &built.recognizers {
                let error = recognizer.validate(&wrong).unwrap_err();
                assert_eq!(error.offset(), offset, "{name}: c{other} for c{pair} of {count}");
                assert_eq!(streams(recognizer, wrong.as_bytes(), dice), Err(error), "{name}");
            }
        }
    }
}
