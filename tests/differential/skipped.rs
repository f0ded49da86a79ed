//! `#[adjacent]`, `#[spaced]` and `#![keep_skipped]` without a lexer. The oracles get the same
//! rules with the skipped text written out before each token.

use fastrand::Rng;

use crate::expr::{Expr, Operator, System};
use crate::lexer::check::{Built, is_manageable};
use crate::lexer::grammar::{map, spell};
use crate::lexer::nodes::{Node, forest, keeping};
use crate::lexer::oracle::matches;
use crate::lexer::random::Dice;
use crate::random::sentence;
use crate::reading::{Reader, Use};
use crate::spans::Spans;

const LETTERS: &[u8] = b"abc";

/// What is skipped. The second is the rule `note`, which has nodes.
const BLANKS: &[u8] = b" #";

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Plain,
    Token,
    Spaced,
}

struct Grammar {
    /// A filter stands for `#[adjacent]`.
    system: System,
    sorts: Vec<Sort>,
}

fn without(expr: Expr, side: Expr) -> Expr {
    Expr::Filter(Operator::Without, expr.into(), side.into())
}

fn gap() -> Expr {
    Expr::Byte(BLANKS.into()).star()
}

fn unspaced(expr: Expr) -> Expr {
    without(expr, Expr::Byte(BLANKS.into()).then(Expr::Byte([LETTERS, BLANKS].concat()).star()))
}

/// `expr` with `#[adjacent]` after some letters. At the start of a token it would speak of the text
/// before that token, which the written-out rules cannot say.
fn after_letters(expr: &Expr, dice: &mut Dice) -> Expr {
    match map(expr, |part| after_letters(part, dice)) {
        Expr::Seq(letter, item) if matches!(*letter, Expr::Byte(_)) && dice.one_in(4) => {
            letter.then(without(*item, Expr::Zero))
        }
        other => other,
    }
}

impl Grammar {
    fn random(dice: &mut Dice) -> Self {
        let mut system = dice.rules(LETTERS);
        let has_tokens = !dice.one_in(3);
        for (index, rule) in system.rules.iter_mut().enumerate() {
            *rule = if has_tokens {
                after_letters(rule, dice)
            } else {
                dice.adjacent(rule, Some(index))
            };
        }
        let sort = |rule| match rule {
            _ if rule == 0 || !has_tokens => Sort::Plain,
            1 => dice.pick(&[Sort::Plain, Sort::Token, Sort::Token]),
            _ => dice.pick(&[Sort::Plain, Sort::Token, Sort::Spaced, Sort::Spaced]),
        };
        Self { sorts: (0..system.rules.len()).map(sort).collect(), system }
    }

    fn body(&self) -> String {
        let rules =
            self.system.rules.iter().zip(&self.sorts).enumerate().map(|(index, (rule, sort))| {
                let attribute = match sort {
                    Sort::Plain => "",
                    Sort::Token => "#[token] ",
                    Sort::Spaced => "#[spaced] ",
                };
                let body =
                    spell(rule, self.sorts.len(), &|letter| format!("{:?}", char::from(letter)));
                format!("{attribute}x{index} = {body}; ")
            });
        format!(
            "#![skip(' ' | note)] #![keep_skipped(note)] {}note = '#';",
            String::from_iter(rules)
        )
    }

    /// The rules as they are between tokens, and then as they are inside one.
    fn written_out(&self) -> System {
        let rules = |inside| self.system.rules.iter().map(move |rule| self.expr(rule, inside));
        System::new(rules(false).chain(rules(true)).collect(), Expr::Var(0).then(gap()))
    }

    fn expr(&self, expr: &Expr, inside: bool) -> Expr {
        let count = self.sorts.len();
        match *expr {
            Expr::Byte(_) if !inside => gap().then(expr.clone()),
            Expr::Filter(_, ref item, _) => unspaced(self.expr(item, inside)),
            Expr::Var(rule) => match (self.sorts.get(rule), inside) {
                (None, _) | (Some(Sort::Plain | Sort::Token), true) => Expr::Var(count + rule),
                (Some(Sort::Spaced), true) => unspaced(Expr::Var(rule)),
                (Some(Sort::Plain | Sort::Spaced), false) => Expr::Var(rule),
                // Skipped text belongs to a token that is not empty.
                (Some(Sort::Token), false) => {
                    let blanks = Expr::Byte(BLANKS.into()).then(gap());
                    without(gap().then(Expr::Var(count + rule)), blanks)
                }
            },
            _ => map(expr, |part| self.expr(part, inside)),
        }
    }

    /// The nodes of a reading of the written-out rules, which begin after their skipped text.
    fn nodes(&self, reading: &[Use], text: &[u8]) -> Vec<Node> {
        let convert = |node: &Use| {
            let start = (node.start..node.end).find(|&at| LETTERS.contains(&text[at]));
            let (name, children) = (format!("x{}", node.rule % self.sorts.len()), &node.children);
            let range = start.unwrap_or(node.end)..node.end;
            Node { name, range, children: self.nodes(children, text) }
        };
        reading.iter().map(convert).collect()
    }
}

/// `forest` without its empty nodes, whose side of skipped text depends on the rules around them.
fn solid(forest: &[Node]) -> Vec<Node> {
    let nodes = forest.iter().filter(|node| !node.range.is_empty());
    nodes.map(|node| Node { children: solid(&node.children), ..node.clone() }).collect()
}

#[test]
fn adjacent_items_spaced_rules_and_kept_skipped_text() {
    let (mut spaced, mut refused) = (0, 0);
    for seed in crate::seeds(0..60) {
        let dice = &mut Dice(Rng::with_seed(seed));
        let grammar = Grammar::random(dice);
        let (body, system) = (&grammar.body(), &grammar.written_out());
        if !is_manageable(body) {
            continue;
        }
        let names: Vec<_> = (0..grammar.sorts.len()).map(|rule| format!("x{rule}")).collect();
        let (built, reader) = (Built::new(body, &names, dice), Reader::new(system));
        let is_sentence = |text: &[u8]| Spans { system, text }.is_sentence();
        for round in 0..12 {
            let mut text =
                sentence(&grammar.system, 1 + round / 2, &mut dice.0).unwrap_or_default();
            for _ in 0..1 + round % 2 {
                text.insert(dice.below(text.len() + 1), dice.pick(b" ##"));
            }
            let (text, case) = (&text[..], format!("{body} on \"{}\"", text.escape_ascii()));
            let longest = |start| (start..=text.len()).rfind(|&end| is_sentence(&text[start..end]));
            let right = (is_sentence(text), matches(text.len(), longest));
            for (name, recognizer) in &built.recognizers {
                let found = (recognizer.accepts(text), recognizer.find_iter(text).collect());
                assert_eq!(found, right, "{name}: {case}");
            }
            if !right.0 {
                refused += 1;
                continue;
            }
            spaced += 1;
            let tree = |parser: murex::Parser| {
                let tree = parser.parse(text).unwrap_or_else(|error| panic!("{case}: {error}"));
                solid(&forest(tree.children()))
            };
            // Where any true reading will do, the first parser's is the one for all.
            let whole = match reader.read(text) {
                Ok(reading) => solid(&grammar.nodes(&reading.expect("the oracles agree"), text)),
                Err(_) => keeping(&tree(built.parsers[0].2), &|name| name != "note"),
            };
            for (name, kept, parser) in &built.parsers {
                let mut right = keeping(&whole, &|name| {
                    kept.as_ref().is_none_or(|kept| kept.iter().any(|each| each == name))
                });
                for at in (0..text.len()).filter(|&at| text[at] == b'#') {
                    crate::lexer::nodes::adopt(&mut right, Node::leaf("note".into(), at..at + 1));
                }
                assert_eq!(tree(*parser), right, "{name}, {kept:?}: {case}");
            }
        }
    }
    assert!(spaced > 100 && refused > 40, "{spaced} sentences and {refused} others");
}
