//! The plain lexer: at each offset it tries every candidate, and takes the longest match.

use std::ops::Range;

use super::grammar::{Change, Grammar, Mode, Role, Terminal};
use super::text::Text;

/// A token as the rules see it: a bit for each terminal that it counts as, and these two.
pub type Kind = u8;
pub const OF_CROWD: Kind = 1 << 6;
pub const AFTER_SKIPPED: Kind = 1 << 7;

/// What the longest match at some place is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Token(Kind),
    Skipped,
    More,
}

#[derive(Clone, Copy)]
pub struct Match {
    pub length: usize,
    pub outcome: Outcome,
    /// The index in [`Grammar::tokens`] of what has matched.
    pub rule: Option<usize>,
}

pub struct Lexeme {
    pub kind: Kind,
    pub range: Range<usize>,
    /// The token rule that it counts as.
    pub rule: Option<usize>,
    /// The mode in which it begins.
    pub mode: Mode,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    NoToken,
    /// No whole token comes after a `#[more]`.
    Unjoined,
    Pop,
}

pub struct Scan {
    pub lexemes: Vec<Lexeme>,
    /// The skipped text that has nodes, with its rules.
    pub kept: Vec<(usize, Range<usize>)>,
    /// Where the tokens and the skipped text end, the mode there, and why they end early.
    pub end: usize,
    pub mode: Mode,
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Copy)]
enum Source {
    Terminal(usize),
    Token(usize),
}

pub struct Lexer<'a> {
    pub grammar: &'a Grammar,
    /// The literals and classes, by their terminals.
    plain: Vec<(usize, &'a Text)>,
    /// The other candidates, in the order of their definitions.
    ordered: Vec<(Source, &'a Text)>,
}

impl<'a> Lexer<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let (mut plain, mut ordered) = (Vec::new(), Vec::new());
        for (index, token) in grammar.tokens.iter().enumerate() {
            let place = (token.role != Role::Anonymous).then_some(token.after);
            ordered.push((place, Source::Token(index), &token.text));
        }
        for (index, terminal) in grammar.terminals.iter().enumerate() {
            match (terminal, grammar.first_use(index)) {
                (Terminal::Plain(text), Some(_)) if grammar.rules_of(terminal).is_empty() => {
                    plain.push((index, text));
                }
                (Terminal::Pattern(text), place @ Some(_)) => {
                    ordered.push((place, Source::Terminal(index), text));
                }
                _ => {}
            }
        }
        ordered.sort_by_key(|&(place, ..)| place);
        Self { grammar, plain, ordered: ordered.iter().map(|each| (each.1, each.2)).collect() }
    }

    /// The kind of a token that counts as these terminals, and so as `_`.
    pub fn kind(&self, counts_as: impl Fn(usize, &Terminal) -> bool) -> Kind {
        let all = self.grammar.terminals.iter().enumerate();
        let own = all.filter(|&(index, each)| *each == Terminal::Any || counts_as(index, each));
        own.map(|(index, _)| 1 << index).sum()
    }

    /// The match at the start of `input`. Sets `saw_end` if more input could change it.
    pub fn longest(&self, mode: Mode, input: &[u8], saw_end: &mut bool) -> Option<Match> {
        let tokens = &self.grammar.tokens;
        let mut length_of = |source, text: &Text| {
            let is_candidate = match source {
                Source::Terminal(_) => mode == 0,
                Source::Token(index) => tokens[index].modes.contains(&mode),
            };
            if is_candidate { text.longest(input, saw_end) } else { 0 }
        };
        let plain: Vec<_> =
            self.plain.iter().map(|&(i, text)| (i, length_of(Source::Terminal(i), text))).collect();
        let others: Vec<_> =
            self.ordered.iter().map(|&(source, text)| (source, length_of(source, text))).collect();
        let lengths = plain.iter().map(|each| each.1).chain(others.iter().map(|each| each.1));
        let length = lengths.max().filter(|&length| length > 0)?;

        if plain.iter().any(|each| each.1 == length) {
            let kind = self.kind(|index, _| plain.contains(&(index, length)));
            return Some(Match { length, outcome: Outcome::Token(kind), rule: None });
        }
        let as_rule = |rule| {
            Outcome::Token(self.kind(|_, terminal| self.grammar.rules_of(terminal).contains(&rule)))
        };
        let (outcome, rule) = match others.iter().find(|each| each.1 == length)?.0 {
            Source::Terminal(own) => (Outcome::Token(self.kind(|index, _| index == own)), None),
            Source::Token(own) => match tokens[own].role {
                Role::Token => (as_rule(own), Some(own)),
                Role::As(other) => (as_rule(other), Some(own)),
                Role::More => (Outcome::More, Some(own)),
                Role::Skipped { .. } | Role::Anonymous => (Outcome::Skipped, Some(own)),
            },
        };
        Some(Match { length, outcome, rule })
    }

    pub fn scan(&self, input: &[u8]) -> Scan {
        let mut scan = Scan { lexemes: Vec::new(), kept: Vec::new(), end: 0, mode: 0, flaw: None };
        let (mut at, mut mode, mut earlier_modes) = (0, 0, Vec::new());
        while scan.end < input.len() {
            let Some(found) = self.longest(mode, &input[at..], &mut false) else {
                let flaw = if at == scan.end { Flaw::NoToken } else { Flaw::Unjoined };
                return Scan { flaw: Some(flaw), ..scan };
            };
            let token = found.rule.map(|rule| &self.grammar.tokens[rule]);
            for change in token.iter().flat_map(|token| &token.changes) {
                match *change {
                    Change::Push(next) => earlier_modes.push(std::mem::replace(&mut mode, next)),
                    Change::Switch(next) => mode = next,
                    Change::Pop => match earlier_modes.pop() {
                        Some(earlier) => mode = earlier,
                        None => return Scan { flaw: Some(Flaw::Pop), ..scan },
                    },
                }
            }
            at += found.length;
            let (range, role) = (scan.end..at, token.map(|token| token.role));
            match found.outcome {
                Outcome::More => continue,
                Outcome::Skipped if role == Some(Role::Skipped { is_kept: true }) => {
                    scan.kept.extend(found.rule.map(|rule| (rule, range)));
                }
                Outcome::Skipped => {}
                Outcome::Token(kind) => {
                    let rule =
                        if let Some(Role::As(other)) = role { Some(other) } else { found.rule };
                    let kind = kind | scan.gap(scan.lexemes.len(), range.start);
                    scan.lexemes.push(Lexeme { kind, range, rule, mode: scan.mode });
                }
            }
            (scan.end, scan.mode) = (at, mode);
        }
        scan
    }
}

impl Scan {
    pub fn kinds(&self) -> Vec<Kind> {
        self.lexemes.iter().map(|lexeme| lexeme.kind).collect()
    }

    /// [`AFTER_SKIPPED`], if there is text between the first `count` tokens and `offset`.
    pub fn gap(&self, count: usize, offset: usize) -> Kind {
        let end = self.lexemes[..count].last().map_or(0, |lexeme| lexeme.range.end);
        if end < offset { AFTER_SKIPPED } else { 0 }
    }
}
