//! The right answers for a grammar with a lexer: the other oracles' answers for its tokens.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use murex::ErrorKind;

use super::grammar::{CROWD_LETTER, Grammar, Mode, Role, has, map};
use super::nodes::Node;
use super::random::LETTERS;
use super::scan::{AFTER_SKIPPED, Flaw, Kind, Lexer, OF_CROWD, Outcome, Scan};
use super::text::Text;
use crate::expr::{Expr, Operator, System};
use crate::oracle::Verdict;
use crate::reading::{Reader, Use};
use crate::spans::Spans;

/// What an error must say. The manual leaves open what is `None`.
#[derive(Debug, PartialEq)]
pub struct Fault {
    pub offset: usize,
    pub kind: Option<ErrorKind>,
    /// The bytes in ascending order, and whether the end may come.
    pub expected: Option<(Vec<u8>, bool)>,
}

/// Texts for each outcome in each mode, by their first bytes.
pub type Samples = BTreeMap<(Mode, Outcome, u8), Vec<u8>>;

pub struct Oracle<'a> {
    pub lexer: Lexer<'a>,
    /// Which tokens there are, and what a text can become, is found by trying so many more letters.
    depth: usize,
    pub samples: Samples,
    /// The rules over kinds of token, and then a rule for each terminal.
    pub system: System,
    /// The same with just the kinds that there are. `Verdict` cannot judge conditions, so they are
    /// left out.
    loose: System,
    pub has_conditions: bool,
    /// No compiler can always tell which tokens hide others, so its errors may count on a hidden one.
    pub may_hide_tokens: bool,
    sentences: HashMap<Vec<u8>, bool>,
    /// For kinds of token: whether they are a sentence, and whether one begins with them.
    derived: HashMap<Vec<Kind>, bool>,
    viable: HashMap<Vec<Kind>, bool>,
}

/// Calls `visit` with the outcome of each match at the start of `text` and up to `depth` more letters.
fn explore(
    lexer: &Lexer,
    mode: Mode,
    text: &[u8],
    depth: usize,
    visit: &mut dyn FnMut(Outcome, &[u8]),
) {
    let mut saw_end = false;
    if let Some(found) = lexer.longest(mode, text, &mut saw_end) {
        visit(found.outcome, &text[..found.length]);
    }
    for letter in LETTERS.iter().filter(|_| saw_end && depth > 0) {
        explore(lexer, mode, &[text, letter.to_string().as_bytes()].concat(), depth - 1, visit);
    }
}

/// Whether the tokens that nest or look ahead take a first byte from others, or lose one to them.
fn may_hide_tokens(grammar: &Grammar, depth: usize) -> bool {
    let starts = |grammar: &Grammar, is_present: &dyn Fn(usize) -> bool| {
        let (mut grammar, mut starts) = (grammar.clone(), BTreeSet::new());
        let absent = grammar.tokens.iter_mut().enumerate().filter(|each| !is_present(each.0));
        absent.for_each(|(_, token)| token.modes.clear());
        let lexer = &Lexer::new(&grammar);
        for mode in modes(&grammar) {
            explore(lexer, mode, b"", depth, &mut |outcome, text| {
                starts.insert((mode, outcome, text[0]));
            });
        }
        starts
    };
    let is_inexact = |index: usize| {
        grammar.tokens[index].text.has(|part| matches!(part, Text::Itself | Text::NotAhead(_)))
    };
    let (all, mut no_literals) = (starts(grammar, &|_| true), grammar.clone());
    no_literals.system.rules.fill(Expr::Zero);
    let mut inexact = (0..grammar.tokens.len()).filter(|&index| is_inexact(index));
    !starts(grammar, &|index| !is_inexact(index)).is_subset(&all)
        || inexact.any(|own| !starts(&no_literals, &|index| index == own).is_subset(&all))
}

fn modes(grammar: &Grammar) -> BTreeSet<Mode> {
    grammar.tokens.iter().flat_map(|token| token.modes.iter().copied()).chain([0]).collect()
}

/// Turns rules over terminals into rules over kinds of token.
struct Lowering<'a> {
    grammar: &'a Grammar,
    kinds: Vec<Kind>,
    keeps_conditions: bool,
}

impl Lowering<'_> {
    fn system(&self) -> System {
        let Grammar { system, terminals, is_crowded, .. } = self.grammar;
        let rules = system.rules.iter().map(|rule| self.expr(rule));
        let leaves = (0..terminals.len()).map(|terminal| self.any(1 << terminal, 0));
        let crowd = if *is_crowded { self.any(OF_CROWD, 0) } else { Expr::Zero };
        System::new(rules.chain(leaves).collect(), Expr::Var(0).or(crowd.clone().then(crowd)))
    }

    /// Any token that has one of the bits of `with`, and none of `without`.
    fn any(&self, with: Kind, without: Kind) -> Expr {
        let mut kinds = self.kinds.clone();
        kinds.retain(|kind| kind & with != 0 && kind & without == 0);
        if kinds.is_empty() { Expr::Zero } else { Expr::Byte(kinds) }
    }

    fn expr(&self, expr: &Expr) -> Expr {
        let (count, terminals) = (self.grammar.system.rules.len(), &self.grammar.terminals);
        match expr {
            Expr::Byte(letters) => {
                let leaves = letters.iter().map(|&letter| Expr::Var(count + usize::from(letter)));
                leaves.reduce(Expr::or).expect("a class is not empty")
            }
            Expr::Var(index) if *index >= count => Expr::Var(index + terminals.len()),
            Expr::Filter(_, item, _) if self.keeps_conditions => {
                let spaced = self.any(AFTER_SKIPPED, 0).then(Expr::Byte(self.kinds.clone()).star());
                Expr::Filter(Operator::Without, self.expr(item).into(), spaced.into())
            }
            Expr::Filter(_, item, _) => match &**item {
                Expr::Byte(letters) => self
                    .any(letters.iter().fold(0, |bits, letter| bits | 1 << letter), AFTER_SKIPPED),
                _ => self.expr(item),
            },
            // A right side cannot use the rules for the leaves, and has no nodes anyway.
            Expr::NotAhead(side) if self.keeps_conditions => Expr::NotAhead(self.side(side).into()),
            Expr::NotAhead(_) => Expr::One,
            _ => map(expr, |part| self.expr(part)),
        }
    }

    fn side(&self, side: &Expr) -> Expr {
        let Expr::Byte(letters) = side else { return map(side, |part| self.side(part)) };
        self.any(letters.iter().fold(0, |bits, letter| bits | 1 << letter), 0)
    }
}

impl<'a> Oracle<'a> {
    pub fn new(grammar: &'a Grammar, depth: usize) -> Self {
        let (lexer, mut samples) = (Lexer::new(grammar), Samples::new());
        for mode in modes(grammar) {
            explore(&lexer, mode, b"", depth, &mut |outcome, text| {
                let sample = samples.entry((mode, outcome, text[0])).or_insert(text.into());
                if text.len() < sample.len() {
                    *sample = text.into();
                }
            });
        }
        if grammar.is_crowded {
            let outcome = Outcome::Token(OF_CROWD | lexer.kind(|_, _| false));
            samples.insert((0, outcome, CROWD_LETTER), Vec::new());
        }
        let kinds = samples.keys().flat_map(|&(_, outcome, _)| match outcome {
            Outcome::Token(kind) => vec![kind, kind | AFTER_SKIPPED],
            Outcome::Skipped | Outcome::More => Vec::new(),
        });
        let lower =
            |kinds, keeps_conditions| Lowering { grammar, kinds, keeps_conditions }.system();
        let is_condition = |expr: &Expr| match expr {
            Expr::Filter(_, item, _) => !matches!(**item, Expr::Byte(_)),
            _ => matches!(expr, Expr::NotAhead(_)),
        };
        Self {
            system: lower((0..=Kind::MAX).collect(), true),
            loose: lower(kinds.collect(), false),
            has_conditions: grammar.system.rules.iter().any(|rule| has(rule, &is_condition)),
            may_hide_tokens: may_hide_tokens(grammar, depth),
            sentences: HashMap::new(),
            derived: HashMap::new(),
            viable: HashMap::new(),
            lexer,
            depth,
            samples,
        }
    }

    fn derives(&mut self, kinds: &[Kind]) -> bool {
        let spans = Spans { system: &self.system, text: kinds };
        *self.derived.entry(kinds.into()).or_insert_with(|| spans.is_sentence())
    }

    fn is_viable(&mut self, kinds: &[Kind]) -> bool {
        let entry = self.viable.entry(kinds.into());
        *entry.or_insert_with(|| Verdict::of(&self.loose, kinds).is_viable())
    }

    pub fn is_sentence(&mut self, text: &[u8]) -> bool {
        if !self.sentences.contains_key(text) {
            let scan = self.lexer.scan(text);
            let is_sentence = scan.flaw.is_none() && self.derives(&scan.kinds());
            self.sentences.insert(text.into(), is_sentence);
        }
        self.sentences[text]
    }

    /// The error for a text that is no sentence. With conditions, the true one may come earlier.
    pub fn fault(&mut self, text: &[u8]) -> Option<Fault> {
        if !self.is_viable(&[]) {
            return None;
        }
        let scan = self.lexer.scan(text);
        let kinds = scan.kinds();
        let good = (0..kinds.len()).take_while(|&last| self.is_viable(&kinds[..=last])).count();
        let (offset, mode, flaw) = match scan.lexemes.get(good) {
            Some(lexeme) => (lexeme.range.start, lexeme.mode, None),
            None => (scan.end, scan.mode, scan.flaw),
        };
        let (before, gap) = (&kinds[..good], scan.gap(good, offset));
        let mut firsts: Vec<_> = self.samples.keys().filter(|key| key.0 == mode).copied().collect();
        let (mut could_be, mut ends_in_look_ahead) = (BTreeSet::new(), false);
        if flaw == Some(Flaw::NoToken) {
            explore(&self.lexer, mode, &text[offset..], self.depth, &mut |outcome, token| {
                could_be.insert(outcome);
                ends_in_look_ahead |= offset + token.len() < text.len();
            });
        }
        let mut is_wanted = |outcome| match outcome {
            Outcome::Token(kind) => self.is_viable(&[before, &[kind | gap]].concat()),
            Outcome::Skipped | Outcome::More => false,
        };
        let is_incomplete = offset == text.len()
            || could_be.iter().any(|&outcome| outcome == Outcome::Skipped || is_wanted(outcome));
        let kind = if is_incomplete { ErrorKind::Incomplete } else { ErrorKind::Unexpected };
        firsts.retain(|&(_, outcome, _)| is_wanted(outcome));
        let bytes: BTreeSet<_> = firsts.iter().map(|&(.., byte)| byte).collect();
        let expected = (bytes.into_iter().collect(), self.derives(before));

        // Which token a `#[more]` begins is not known until it ends.
        let mut tokens = self.lexer.grammar.tokens.iter();
        let may_join = tokens.any(|token| token.role == Role::More && token.modes.contains(&mode));
        let is_open = may_join && flaw.is_some() && !is_incomplete;
        let is_open = is_open || ends_in_look_ahead;
        let (kind, expected) = ((!is_open).then_some(kind), (!may_join).then_some(expected));
        Some(Fault { offset, kind, expected })
    }

    /// The tree of a sentence with all nodes but those of skipped text, and each empty node before
    /// the next token. Where any true reading will do, it is the one that was `found`, if that is true.
    pub fn tree(&self, scan: &Scan, found: &[Node]) -> Option<Vec<Node>> {
        let (reader, kinds) = (Reader::new(&self.system), scan.kinds());
        let reading = match reader.read(&kinds) {
            Ok(reading) => reading.expect("the oracles agree"),
            Err(_) => self.true_reading(scan, found)?,
        };
        Some(self.nodes(scan, &reading))
    }

    pub fn nodes(&self, scan: &Scan, forest: &[Use]) -> Vec<Node> {
        let convert = |node: &Use| {
            let first = scan.lexemes.get(node.start);
            let start = first.map_or(scan.end, |lexeme| lexeme.range.start);
            let end =
                scan.lexemes[node.start..node.end].last().map_or(start, |last| last.range.end);
            let name = match node.rule {
                rule if rule < self.lexer.grammar.system.rules.len() => format!("x{rule}"),
                _ => format!("t{}", first?.rule?),
            };
            Some(Node { name, range: start..end, children: self.nodes(scan, &node.children) })
        };
        forest.iter().filter_map(convert).collect()
    }

    /// `found` in tokens, if it is a derivation. A leaf does not show its terminal, so this is
    /// judged without the leaves.
    fn true_reading(&self, scan: &Scan, found: &[Node]) -> Option<Vec<Use>> {
        let count = self.lexer.grammar.system.rules.len();
        let reading = uses(scan, found, count);
        fn inline(expr: &Expr, rules: &[Expr], leaves: &Range<usize>) -> Expr {
            match *expr {
                Expr::Var(rule) if leaves.contains(&rule) => rules[rule].clone(),
                _ => map(expr, |part| inline(part, rules, leaves)),
            }
        }
        let System { rules, start, .. } = &self.system;
        let bare = rules.iter().map(|rule| inline(rule, rules, &(count..rules.len())));
        let bare = System::new(bare.collect(), start.clone());
        let inner = crate::reading::keeping(&reading, &[vec![true; count], vec![false]].concat());
        crate::derivation::derives(&Reader::new(&bare), &inner, &scan.kinds()).then_some(reading)
    }
}

/// `forest` with its offsets in tokens, each leaf as the rule `leaf`, and no skipped text.
fn uses(scan: &Scan, forest: &[Node], leaf: usize) -> Vec<Use> {
    let index = |offset| scan.lexemes.partition_point(|lexeme| lexeme.range.end <= offset);
    let convert = |node: &Node| {
        let (start, end) = (index(node.range.start), index(node.range.end));
        let rule = node.name.strip_prefix('x').map_or(leaf, |rule| rule.parse().unwrap());
        let children = uses(scan, &node.children, leaf);
        (rule != leaf || start < end).then_some(Use { rule, start, end, children })
    };
    forest.iter().filter_map(convert).collect()
}

/// The leftmost-longest matches, from the end of the `longest` sentence at each start.
pub fn matches(
    length: usize,
    mut longest: impl FnMut(usize) -> Option<usize>,
) -> Vec<Range<usize>> {
    let (mut found, mut start) = (Vec::new(), 0);
    while start < length {
        let end = longest(start).filter(|&end| end > start);
        found.extend(end.map(|end| start..end));
        start = end.unwrap_or(start + 1);
    }
    found
}
