//! Expressions in the macro's own syntax.
//!
//! A mistake whose extent is clear is reported on the spot and parsing goes on. Any other is
//! returned, and ends the item.

use super::class;
use super::cursor::{Cursor, name};
use super::token::{Bracket, Kind};
use crate::diagnostic::{
    Diagnostic, Lexing, Limit, Native, Place, Problem, Report, Tokens, Warning,
};
use crate::notation::ast::{Associativity, Count, Expr, Label, Name, Operator};
use crate::notation::passage::Passage;
use crate::notation::{case, regex, textbook};

pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub report: &'a mut Report,
    pub large_classes: &'a mut usize,
}

/// Whether `word`, where it is no rule, is likely a broken form that was meant to bind names.
pub fn binds_names(word: &str) -> bool {
    matches!(word, "mu" | "include" | "abnf" | "ebnf") || word.starts_with(textbook::is_mu)
}

/// Keeps a name in parentheses apart from a bare one, which may be half of a name with a hyphen.
fn operand(expr: Expr, start: Cursor) -> Expr {
    if start.ident(0).is_none() && expr.name().is_some() { Expr::Seq(vec![expr]) } else { expr }
}

fn begins_atom(cursor: Cursor) -> bool {
    match cursor.peek(0) {
        // In a text, a quote on its own begins a string in the wrong quotes.
        Some(Kind::Punct(sign)) => *sign == '\'',
        None | Some(Kind::Close(_) | Kind::Open(Bracket::Curly)) => false,
        Some(_) => !cursor.at_rule(),
    }
}

fn any_case(literal: &Kind) -> Expr {
    let bytes = |bytes: &[u8]| Expr::seq(bytes.iter().copied().map(case::any_byte_case).collect());
    match literal {
        Kind::Str(text) => case::any_case(text.as_bytes()),
        Kind::Char(character) => case::any_case(character.to_string().as_bytes()),
        Kind::ByteStr(text) => bytes(text),
        Kind::Byte(byte) => bytes(&[*byte]),
        _ => Expr::INVALID,
    }
}

impl Parser<'_> {
    fn error(&self, problem: impl Into<Problem>) -> Diagnostic {
        Diagnostic::new(problem, self.cursor.place(0))
    }

    /// Stops at the end, a closing bracket, a `;` or the next rule.
    pub fn union(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        Ok(self.alternatives(depth)?.0)
    }

    /// A [`union`](Self::union), and the place of each of its alternatives.
    pub fn alternatives(&mut self, depth: usize) -> Result<(Expr, Vec<Place>), Diagnostic> {
        let (mut alternatives, mut places) = (Vec::new(), Vec::new());
        loop {
            let start = self.cursor.place(0);
            let level = self.level().map(|how| (how, self.attribute()));
            let factors = self.factors(depth)?;
            if factors.is_empty() {
                return Err(match (self.cursor.is(0, '|'), alternatives.is_empty()) {
                    (true, _) => self.error(Native::EmptyAlternative),
                    (_, false) => Diagnostic::new(Native::EmptyAlternative, self.cursor.previous()),
                    _ if depth == 0
                        && self.cursor.at_rule()
                        && self.cursor.begins_line() != Some(true) =>
                    {
                        Diagnostic::new(
                            Native::SecondEquals { has_items: false },
                            self.cursor.place(self.cursor.path()),
                        )
                    }
                    _ => self.error(Native::ExpectedExpression),
                });
            }
            places.push(start.to(&self.cursor.previous()));
            let alternative = Expr::seq(factors);
            alternatives.push(match level {
                Some((how, place)) => Expr::Level(how, Box::new(alternative), place),
                None => alternative,
            });
            if self.cursor.eat('/') {
                self.report.add(Native::Slash, self.cursor.previous());
            } else if !self.cursor.eat('|') {
                return Ok((Expr::union(alternatives), places));
            }
        }
    }

    /// What the attribute here says of a level of operators.
    fn level(&self) -> Option<Associativity> {
        Associativity::ALL.into_iter().find(|how| self.cursor.at_attribute(how.word()))
    }

    /// Passes the `#[…]` here, and gives its place.
    fn attribute(&mut self) -> Place {
        let start = self.cursor.place(0);
        self.cursor.advance(1);
        self.cursor.tree();
        start.to(&self.cursor.previous())
    }

    /// The items of one alternative. A difference or an intersection is the only one.
    fn factors(&mut self, depth: usize) -> Result<Vec<Expr>, Diagnostic> {
        let (mut factors, start) = (Vec::new(), self.cursor);
        while !self.ends_sequence() {
            if let Some(&Kind::Punct(sign @ ('-' | '&'))) = self.cursor.peek(0)
                && let Some(left) = factors.pop()
            {
                let at = self.cursor.place(0);
                let filter = self.filter(operand(left, start), sign, depth)?;
                if !factors.is_empty() || !self.ends_sequence() {
                    return Err(Diagnostic::new(Tokens::WideOperand(sign), at));
                }
                return Ok(vec![filter]);
            }
            factors.push(self.prefixed(depth)?);
        }
        Ok(factors)
    }

    /// Reads on from the `sign` after `left`.
    fn filter(&mut self, left: Expr, sign: char, depth: usize) -> Result<Expr, Diagnostic> {
        let (mut operands, at, first) = (vec![left], self.cursor.place(0), self.cursor.place(1));
        while self.cursor.eat(sign) {
            if self.ends_sequence() {
                return Err(Diagnostic::new(Native::Stray(sign), self.cursor.previous()));
            }
            let start = self.cursor;
            operands.push(operand(self.prefixed(depth)?, start));
        }
        if self.cursor.is(0, '-') || self.cursor.is(0, '&') {
            return Err(self.error(Tokens::MixedOperators));
        }
        let is_character = |text: &[u8]| String::from_utf8_lossy(text).chars().count() == 1;
        if let ('-', [low, high]) = (sign, &operands[..])
            && let (Expr::Literal(low), Expr::Literal(high)) = (low.unspelled(), high.unspelled())
            && low != high
            && is_character(low)
            && is_character(high)
        {
            self.report.add(Warning::RangeLike, at);
        }
        let operator = if sign == '-' { Operator::Difference } else { Operator::Intersection };
        Ok(Expr::Filter(operator, operands, first.to(&self.cursor.previous())))
    }

    /// An item, with the `!` before it and the repetition after it.
    fn prefixed(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        if let Some(word) = ["adjacent", "lazy"].into_iter().find(|w| self.cursor.at_attribute(w)) {
            return self.attributed(word, depth);
        }
        if !self.cursor.eat('!') {
            return self.repeated(depth);
        }
        if self.ends_sequence() {
            return Err(Diagnostic::new(Native::Stray('!'), self.cursor.previous()));
        }
        if depth >= Limit::Nesting.value() {
            return Err(Diagnostic::new(Limit::Nesting, self.cursor.previous()));
        }
        let first = self.cursor.place(0);
        let side = self.prefixed(depth + 1)?;
        Ok(Expr::NotAhead(Box::new(side), first.to(&self.cursor.previous())))
    }

    /// The item after `#[adjacent]` or `#[lazy]`.
    fn attributed(&mut self, word: &'static str, depth: usize) -> Result<Expr, Diagnostic> {
        let place = self.attribute();
        if self.ends_sequence() {
            return Err(Diagnostic::new(Lexing::NeedsItem(word), place));
        }
        if depth >= Limit::Nesting.value() {
            return Err(Diagnostic::new(Limit::Nesting, place));
        }
        let item = Box::new(self.prefixed(depth + 1)?);
        match &*item {
            _ if word == "adjacent" => Ok(Expr::Adjacent(item, place)),
            Expr::Repeat(_, count)
                if matches!((count.min, count.max), (0 | 1, None) | (0, Some(1))) =>
            {
                Ok(Expr::Lazy(item))
            }
            _ => Err(Diagnostic::new(Lexing::MisplacedLazy, place)),
        }
    }

    fn ends_sequence(&self) -> bool {
        matches!(self.cursor.peek(0), None | Some(Kind::Close(_) | Kind::Punct('|' | '/' | ';')))
            || self.cursor.at_rule()
            || self.cursor.is(0, '#') && self.cursor.ident(2) == Some("describe")
            || ["replace", "token", "ignore_case", "spaced", "pop", "more"]
                .iter()
                .any(|word| self.cursor.at_attribute(word))
    }

    fn nested(&mut self, opener: &Place, depth: usize) -> Result<Expr, Diagnostic> {
        if depth >= Limit::Nesting.value() {
            return Err(Diagnostic::new(Limit::Nesting, opener.clone()));
        }
        self.union(depth + 1)
    }

    /// An item, with its repetition, and with the rest of the list that it begins.
    fn repeated(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let mut item = self.labelled(depth)?;
        let start = self.cursor.place(0);
        if self.list().is_none()
            && let Some((min, max)) = self.postfix()?
        {
            item = item.repeat(min, max, start.to(&self.cursor.previous()));
            if self.list().is_none() {
                self.refuse_postfixes(Native::StackedPostfix, &start)?;
            }
        }
        let Some(min) = self.list() else { return Ok(item) };
        let count = Count { min, max: None, place: self.cursor.place(0).to(&self.cursor.place(1)) };
        self.cursor.advance(2);
        let separator = self.labelled(depth)?;
        self.refuse_postfixes(Native::RepeatedSeparator, &self.cursor.place(0))?;
        Ok(Expr::Separated(Box::new([item, separator]), count))
    }

    fn refuse_postfixes(&mut self, problem: Native, start: &Place) -> Result<(), Diagnostic> {
        if self.postfix()?.is_some() {
            while self.postfix()?.is_some() {}
            self.report.add(problem, start.to(&self.cursor.previous()));
        }
        Ok(())
    }

    /// The fewest items of a list, if `**` or `++` and a separator begin here.
    fn list(&self) -> Option<u32> {
        let is_doubled = |sign| self.cursor.is(0, sign) && self.cursor.is(1, sign);
        let min = if is_doubled('*') { 0 } else { is_doubled('+').then_some(1)? };
        let mut after = self.cursor;
        after.advance(2);
        begins_atom(after).then_some(min)
    }

    /// An atom, with the labels before it. Each turn of `name:item*` has a node.
    fn labelled(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let is_label = self.cursor.is(1, ':') && !self.cursor.is(2, ':');
        let Some(word) = self.cursor.ident(0).filter(|&word| is_label && word != "_") else {
            return self.atom(depth);
        };
        let name = name(word, self.cursor.place(0));
        self.cursor.advance(2);
        if !begins_atom(self.cursor) {
            return Err(Diagnostic::new(Native::BareLabel, name.place.to(&self.cursor.previous())));
        }
        if depth >= Limit::Nesting.value() {
            return Err(Diagnostic::new(Limit::Nesting, name.place));
        }
        Ok(Expr::Label(Label { name, is_usual: true }, Box::new(self.labelled(depth + 1)?)))
    }

    fn postfix(&mut self) -> Result<Option<(u32, Option<u32>)>, Diagnostic> {
        let bounds = match self.cursor.peek(0) {
            Some(Kind::Punct('*')) => (0, None),
            Some(Kind::Punct('+')) => (1, None),
            Some(Kind::Punct('?')) => (0, Some(1)),
            Some(Kind::Open(Bracket::Curly)) => return self.count().map(Some),
            _ => return Ok(None),
        };
        self.cursor.advance(1);
        Ok(Some(bounds))
    }

    fn count(&mut self) -> Result<(u32, Option<u32>), Diagnostic> {
        use Kind::{Number, Punct};
        let start = self.cursor.place(0);
        let kinds: Vec<_> = self.cursor.group().into_iter().map(|token| token.kind).collect();
        match kinds[..] {
            [Number(Some(count))] => Ok((count, Some(count))),
            [Number(Some(min)), Punct(',')] => Ok((min, None)),
            [Number(Some(min)), Punct(','), Number(Some(max))] => Ok((min, Some(max))),
            _ => Err(Diagnostic::new(Native::BadCount, start.to(&self.cursor.previous()))),
        }
    }

    fn atom(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let start = self.cursor.place(0);
        let expr = match self.cursor.peek(0) {
            Some(Kind::Ident(word)) => return self.word(word, depth),
            Some(Kind::Open(Bracket::Round | Bracket::Invisible)) => return self.group(depth),
            Some(Kind::Open(Bracket::Square)) => {
                let class = class::bracketed(&mut self.cursor, self.report)?;
                return Ok(class.spelled(start.to(&self.cursor.previous())));
            }
            Some(Kind::Char(_) | Kind::Byte(_) | Kind::Invalid) => {
                let class = class::single(&mut self.cursor, self.report)?;
                return Ok(class.spelled(start.to(&self.cursor.previous())));
            }
            Some(Kind::Str(text)) => Expr::Literal(text.as_bytes().to_vec()),
            Some(Kind::ByteStr(bytes)) => Expr::Literal(bytes.clone()),
            Some(Kind::AnyCase(literal)) => any_case(literal).token(),
            Some(Kind::Number(_)) => {
                self.report.push(self.error(Native::BareNumber));
                Expr::INVALID
            }
            Some(Kind::Punct('.')) if self.cursor.is(1, '.') => {
                return Err(self.error(Native::RangeEnd));
            }
            _ if let Some(how) = self.level() => {
                return Err(self.error(Native::MisplacedLevel(how.word())));
            }
            Some(Kind::Punct('\'')) => return Err(self.error(Native::SingleQuotes)),
            Some(Kind::Punct('=')) => return Err(self.error(Native::MisplacedEquals)),
            Some(Kind::Punct(other)) => return Err(self.error(Native::Stray(*other))),
            Some(Kind::Open(Bracket::Curly)) => return Err(self.error(Native::Stray('{'))),
            Some(Kind::Close(_)) | None => return Err(self.error(Native::ExpectedExpression)),
        };
        self.cursor.advance(1);
        Ok(expr.spelled(start))
    }

    fn group(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let open = self.cursor.place(0);
        self.cursor.advance(1);
        let inner = self.nested(&open, depth)?;
        match self.cursor.peek(0) {
            Some(Kind::Close(_)) => self.cursor.advance(1),
            Some(Kind::Punct(other)) => return Err(self.error(Native::Stray(*other))),
            _ => return Err(Diagnostic::new(Native::MisplacedEquals, self.cursor.place(1))),
        }
        Ok(inner)
    }

    /// No word is reserved: `mu` needs its variable and dot, `regex` and `textbook` their string.
    fn word(&mut self, word: &str, depth: usize) -> Result<Expr, Diagnostic> {
        if let Some(variable) = self.binder(word) {
            let body = self.nested(&variable.place, depth)?;
            return Ok(Expr::Mu(variable, Box::new(body)));
        }
        if self.cursor.path() > 1
            && let Some(name) = self.cursor.name()
        {
            return Ok(Expr::Name(name));
        }
        let place = self.cursor.place(0);
        self.cursor.advance(1);
        let expr = match (word, self.cursor.argument(0)) {
            ("regex", Some((pattern, place))) => {
                let passage = Passage::literal(pattern, &place, "<regex>");
                regex::parse(&passage, depth, self.large_classes, self.report)
            }
            ("textbook", Some((text, place))) => {
                let passage = Passage::literal(text, &place, "<textbook>");
                textbook::parse(&passage, depth).unwrap_or_else(|error| {
                    self.report.push(error);
                    Expr::INVALID
                })
            }
            ("_", _) => return Ok(Expr::Any.spelled(place)),
            _ => return Ok(Expr::Name(name(word, place))),
        };
        self.cursor.tree();
        // The paper's notation has parts of its own to show.
        Ok(match word {
            "regex" => expr.pattern().spelled(place.to(&self.cursor.previous())),
            _ => expr.token(),
        })
    }

    /// Reads `mu x.`, `μ x.` or `μx.`, the last of which is one identifier to Rust.
    fn binder(&mut self, word: &str) -> Option<Name> {
        let (variable, ahead) = match word.strip_prefix(textbook::is_mu) {
            Some("") => (self.cursor.ident(1)?, 1),
            Some(variable) => (variable, 0),
            None if word == "mu" => (self.cursor.ident(1)?, 1),
            None => return None,
        };
        if variable == "_" || !self.cursor.is(ahead + 1, '.') {
            return None;
        }
        let variable = name(variable, self.cursor.place(ahead));
        self.cursor.advance(ahead + 2);
        Some(variable)
    }
}
