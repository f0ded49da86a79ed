//! Random grammars with a lexer, and texts that are likely to be their sentences.

use fastrand::Rng;

use super::grammar::{Change, Grammar, Role, Terminal, Token, map};
use super::oracle::Samples;
use super::scan::Outcome;
use super::text::{Count, Greed, Text};
use crate::expr::{Expr, Operator, System};
use crate::random::{Maker, sentence};

/// The last has two bytes, so a stream can be cut inside it.
pub const LETTERS: [char; 4] = ['a', 'b', 'c', 'é'];

/// What a grammar has besides regular tokens and skipped text.
#[derive(Clone, Copy, Default)]
pub struct Features {
    /// `-`, `&` and `!` inside tokens.
    pub conditions: bool,
    pub lazy: bool,
    pub nesting: bool,
    pub modes: bool,
    /// `#[more]` and `#[as]`.
    pub commands: bool,
    pub look_ahead: bool,
    pub adjacent: bool,
    pub crowd: bool,
}

impl Features {
    pub fn from_bits(bits: u8) -> Self {
        let [conditions, lazy, nesting, modes, commands, look_ahead, adjacent, crowd] =
            std::array::from_fn(|bit| bits >> bit & 1 != 0);
        Self { conditions, lazy, nesting, modes, commands, look_ahead, adjacent, crowd }
    }
}

/// Draws the same on every target.
pub struct Dice(pub Rng);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.u32(..bound as u32) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub fn letters(&mut self, count: usize) -> String {
        (0..count).map(|_| self.pick(&LETTERS)).collect()
    }

    fn literal(&mut self) -> Text {
        let length = self.pick(&[1, 1, 1, 1, 2, 2, 3]);
        Text::Literal(self.letters(length))
    }

    fn class(&mut self) -> Text {
        let mut class = LETTERS.to_vec();
        for _ in 0..self.pick(&[0, 1, 2, 2]) {
            class.remove(self.below(class.len()));
        }
        Text::Class(class)
    }

    fn letter(&mut self) -> Text {
        if self.one_in(3) { self.class() } else { Text::Literal(self.letters(1)) }
    }

    fn repeat(&mut self, body: Text, greed: Greed) -> Text {
        Text::Repeat(body.into(), self.pick(&[Count::Optional, Count::Any, Count::Some]), greed)
    }

    fn regular(&mut self, size: usize) -> Text {
        if size <= 1 {
            return if self.one_in(5) { self.literal() } else { self.letter() };
        }
        let left = 1 + self.below(size - 1);
        match self.below(6) {
            0..3 => Text::Seq(vec![self.regular(left), self.regular(size - left)]),
            3 => Text::Or(vec![self.regular(left), self.regular(size - left)]),
            _ => {
                let body = self.regular(size - 1);
                self.repeat(body, Greed::Greedy)
            }
        }
    }

    fn conditional(&mut self) -> Text {
        let size = 1 + self.below(3);
        let (body, side) = (self.regular(3), Box::new(self.regular(size)));
        let any = |body: Text| Text::Repeat(body.into(), Count::Any, Greed::Greedy);
        match self.below(7) {
            0 | 1 => Text::Without(body.into(), side),
            2 => Text::Within(body.into(), any(*side).into()),
            3 => Text::Seq(vec![Text::NotAhead(side), body]),
            4 => Text::Seq(vec![body, Text::NotAhead(side)]),
            5 => Text::Seq(vec![self.letter(), Text::NotAhead(Text::NotAhead(side).into())]),
            _ => {
                let (open, close) = (self.letter(), self.literal());
                let turn = Text::Seq(vec![Text::NotAhead(close.clone().into()), self.class()]);
                Text::Seq(vec![open, any(turn), close])
            }
        }
    }

    fn lazy(&mut self) -> Text {
        let turn = match self.below(3) {
            0 => Text::Or(vec![self.literal(), self.class()]),
            _ => self.class(),
        };
        let size = 1 + self.below(2);
        let text =
            Text::Seq(vec![self.letter(), self.repeat(turn, Greed::Lazy), self.regular(size)]);
        match self.below(6) {
            0 => Text::Or(vec![text, self.regular(3)]),
            1 => Text::Or(vec![self.regular(3), text]),
            _ => text,
        }
    }

    fn nested(&mut self, features: Features) -> Text {
        let (open, close) = (self.regular(1), self.regular(1));
        let any = |parts, greed| Text::Repeat(Text::Or(parts).into(), Count::Any, greed);
        let inside = match self.below(6) {
            0 => Text::Repeat(Text::Itself.into(), Count::Optional, Greed::Greedy),
            1 | 2 if features.conditions => {
                let brackets = Text::NotAhead(Text::Or(vec![open.clone(), close.clone()]).into());
                any(vec![Text::Itself, Text::Seq(vec![brackets, self.class()])], Greed::Greedy)
            }
            3 | 4 if features.lazy => any(vec![Text::Itself, self.class()], Greed::Lazy),
            _ => any(vec![Text::Itself, self.letter()], Greed::Greedy),
        };
        let text = Text::Seq(vec![open, inside, close]);
        if self.one_in(5) { Text::Or(vec![text, self.letter()]) } else { text }
    }

    fn text(&mut self, features: Features, is_named: bool) -> Text {
        match self.below(10) {
            0..4 if features.nesting && is_named && self.one_in(2) => self.nested(features),
            0..4 if features.conditions => self.conditional(),
            2..7 if features.lazy => self.lazy(),
            7 => self.literal(),
            8 if is_named => Text::Seq(vec![self.letter(), Text::Fragment(self.regular(2).into())]),
            _ => {
                let size = 1 + self.below(4);
                self.regular(size)
            }
        }
    }

    /// Token rules and skipped text, among so many other `rules`.
    pub fn tokens(&mut self, features: Features, rules: usize) -> Vec<Token> {
        let modes = if features.modes { 2 + self.below(2) } else { 1 };
        let (count, mut after) = (2 * modes + self.below(3), 0);
        let mut tokens = Vec::new();
        for index in 0..count {
            // The first of each mode is a plain token.
            let role = match self.below(if index < modes { 1 } else { 10 }) {
                3 => Role::Anonymous,
                4..7 => Role::Skipped { is_kept: self.0.bool() },
                7 if features.commands => Role::More,
                8 | 9 if features.commands => Role::As(self.below(modes)),
                _ => Role::Token,
            };
            let is_named = role != Role::Anonymous;
            let mut text = self.text(features, is_named);
            // Just a plain token is meant by a literal.
            if text.spelled().is_some() && is_named && role != Role::Token {
                text = Text::Repeat(text.into(), Count::Some, Greed::Greedy);
            }
            // In `#![skip]` these would be several candidates.
            while let (Text::Or(parts), false) = (&text, is_named) {
                text = parts[0].clone();
            }
            let mut own = vec![if is_named { index % modes } else { 0 }];
            own.extend(
                Some(self.below(modes)).filter(|m| is_named && *m != own[0] && self.one_in(2)),
            );
            let count = if is_named && features.modes { self.pick(&[0, 0, 1, 1, 1, 2]) } else { 0 };
            let changes = (0..count).map(|_| self.change(modes)).collect();
            after = rules.min(after + self.below(2));
            tokens.push(Token { text, role, modes: own, changes, after });
        }
        tokens
    }

    fn change(&mut self, modes: usize) -> Change {
        let mode = self.below(modes);
        self.pick(&[Change::Push(mode), Change::Push(modes - 1), Change::Switch(mode), Change::Pop])
    }

    /// Up to five, all different.
    pub fn terminals(&mut self, tokens: &[Token]) -> Vec<Terminal> {
        let plain: Vec<_> =
            (0..tokens.len()).filter(|&at| tokens[at].role == Role::Token).collect();
        let mut terminals = Vec::new();
        for _ in 0..2 + self.below(4) {
            let (rule, size) = (self.pick(&plain), 1 + self.below(2));
            let has_pattern = terminals.iter().any(|each| matches!(each, Terminal::Pattern(_)));
            let terminal = match (self.below(16), &tokens[rule].text) {
                (0..3, _) => Terminal::Plain(self.literal()),
                (3, _) => Terminal::Plain(self.class()),
                (4 | 5, _) if !has_pattern => {
                    Terminal::Pattern(Text::Seq(vec![self.regular(size), self.class()]))
                }
                (6, _) => Terminal::Any,
                (7..12, literal @ Text::Literal(_)) => Terminal::Plain(literal.clone()),
                _ => Terminal::Token(rule),
            };
            terminals.extend((!terminals.contains(&terminal)).then_some(terminal));
        }
        terminals
    }

    /// Rules over these letters.
    pub fn rules(&mut self, alphabet: &[u8]) -> System {
        let kinds =
            [Maker::rules, Maker::guarded, Maker::guarded, Maker::shapely, Maker::operators];
        self.pick(&kinds)(&mut Maker { rng: self.0.fork(), alphabet })
    }

    /// `expr` with a filter, which stands for `#[adjacent]`, around some letters. Given the index of
    /// its own `rule`, also around repetitions and later rules, which are no operands of its operators.
    pub fn adjacent(&mut self, expr: &Expr, rule: Option<usize>) -> Expr {
        let item = map(expr, |part| self.adjacent(part, rule));
        let is_chosen = match (&item, rule) {
            (Expr::Byte(_), _) => self.one_in(4),
            (&Expr::Var(other), Some(own)) => other > own && self.one_in(4),
            (Expr::Repeat(..), Some(_)) => self.one_in(5),
            _ => false,
        };
        if is_chosen {
            Expr::Filter(Operator::Without, item.into(), Expr::Zero.into())
        } else {
            item
        }
    }

    fn look_ahead(&mut self, expr: &Expr, alphabet: &[u8]) -> Expr {
        if !matches!(expr, Expr::Byte(_)) || !self.one_in(4) {
            return map(expr, |part| self.look_ahead(part, alphabet));
        }
        let [a, b] = [(); 2].map(|()| Expr::Byte(vec![self.pick(alphabet)]));
        let side = match self.below(6) {
            0 => a.then(b),
            1 => a.star().then(b),
            2 => Expr::NotAhead(a.or(b).into()),
            _ => a,
        };
        let (ahead, expr) = (Expr::NotAhead(side.into()), expr.clone());
        if self.one_in(3) { ahead.then(expr) } else { expr.then(ahead) }
    }

    /// The tokens come from `lexical`, so that a change to one seed keeps the other's part.
    pub fn grammar(&mut self, lexical: &mut Self, features: Features) -> Grammar {
        let mut tokens = lexical.tokens(features, 4);
        let terminals = lexical.terminals(&tokens);
        let alphabet: Vec<_> = (0..terminals.len() as u8).collect();
        let (mut system, is_anywhere) = (self.rules(&alphabet), self.0.bool());
        // Conditions that pile up take long to compile away.
        let is_anywhere = is_anywhere && !features.look_ahead;
        tokens.iter_mut().for_each(|token| token.after = token.after.min(system.rules.len()));
        for (index, rule) in system.rules.iter_mut().enumerate() {
            if features.adjacent {
                *rule = self.adjacent(rule, is_anywhere.then_some(index));
            }
            if features.look_ahead {
                *rule = self.look_ahead(rule, &alphabet);
            }
        }
        Grammar { system, terminals, tokens, is_crowded: features.crowd }
    }

    /// The texts of a sentence's tokens, with some skipped text between them and now and then a fault.
    pub fn likely_sentence(&mut self, grammar: &Grammar, samples: &Samples) -> Vec<u8> {
        let length = 1 + self.below(7);
        let terminals = sentence(&grammar.system, length, &mut self.0.fork()).unwrap_or_default();
        let mut pieces = Vec::new();
        for terminal in terminals.into_iter().map(Some).chain([None]) {
            let (is_spaced, is_joined) = (self.one_in(2), self.one_in(6));
            pieces.extend(self.sample(samples, |outcome| is_spaced && outcome == Outcome::Skipped));
            pieces.extend(self.sample(samples, |outcome| is_joined && outcome == Outcome::More));
            pieces.extend(self.sample(samples, |outcome| match (outcome, terminal) {
                (Outcome::Token(kind), Some(terminal)) => kind >> terminal & 1 != 0,
                _ => false,
            }));
        }
        if self.one_in(3) {
            let (place, count) = (self.below(pieces.len() + 1), self.below(3));
            let fault = if count == 0 { "~".into() } else { self.letters(count) };
            pieces.insert(place, fault.into_bytes());
        }
        pieces.concat()
    }

    fn sample(&mut self, samples: &Samples, fits: impl Fn(Outcome) -> bool) -> Option<Vec<u8>> {
        let texts: Vec<_> =
            samples.iter().filter(|(key, _)| fits(key.1)).map(|each| each.1).collect();
        (!texts.is_empty()).then(|| self.pick(&texts).clone())
    }
}
