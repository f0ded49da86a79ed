//! The tokens of one ABNF rule to an expression.

use super::lex::{Kind, Token, is_name_part};
use super::lists;
use crate::diagnostic::{Abnf, Diagnostic, Limit, Place, Problem, Warning};
use crate::notation::ast::{
    Alphabet, Count, Definition, Expr, Flaw, Form, Name, Prose, characters,
};
use crate::notation::case::any_case;
use crate::notation::citation::{self, References};
use crate::notation::passage::{Passage, is_blank, on_one_line, run};
use crate::term::ByteSet;

/// How the rules of one source are read.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub passage: &'a Passage,
    pub references: &'a References,
    pub alphabet: Alphabet,
    pub has_empty_elements: bool,
}

impl Reader<'_> {
    pub fn name(&self, token: &Token) -> Name {
        let text = self.passage.text()[token.range.clone()].into();
        Name { text, place: self.passage.place(token.range.clone()) }
    }

    /// Parses `tokens`, which begin with the rule's `=` or `=/`.
    pub fn body(&self, tokens: &[Token]) -> Result<Expr, Flaw> {
        let mut parser = Parser { reader: *self, tokens, at: 1, unclosed: None };
        if let Kind::Bad(problem) = &tokens[0].kind {
            return Err(Flaw::Unreadable(parser.error(Problem::clone(problem), &tokens[0])));
        }
        let body = parser.alternation(0).map_err(Flaw::Unreadable)?;
        if let Some(token @ Token { kind: Kind::Close(bracket), .. }) = tokens.get(parser.at) {
            return Err(Flaw::Unreadable(parser.error(Problem::Unopened(*bracket), token)));
        }
        let body = if self.has_empty_elements { lists::with_empty_elements(body) } else { body };
        parser.unclosed.map_or(Ok(body), |(bracket, place)| Err(Flaw::Unclosed(bracket, place)))
    }

    /// The rule that is written as `tokens`.
    pub fn definition(
        &self,
        name: Name,
        form: Form,
        tokens: &[Token],
        body: Result<Expr, Flaw>,
    ) -> Definition {
        let text = on_one_line(self.passage.text(), tokens.iter().map(|token| token.range.clone()));
        match body {
            Ok(body) => Definition::new(name, form, body, text),
            Err(flaw) => {
                Definition { flaw: Some(flaw), ..Definition::new(name, form, Expr::INVALID, text) }
            }
        }
    }

    fn prose(&self, token: &Token) -> Prose {
        let text = self.passage.text()[token.range.start + 1..token.range.end]
            .trim_start_matches(is_blank);
        let (name, rest) = text.split_at(run(text, is_name_part));
        let is_alias = !name.is_empty() && rest.trim_start_matches(is_blank).starts_with(',');
        Prose {
            place: self.passage.place(token.range.clone()),
            alias: is_alias.then(|| name.into()),
            citations: citation::all(if is_alias { rest } else { text }, self.references),
        }
    }
}

struct Parser<'a> {
    reader: Reader<'a>,
    tokens: &'a [Token],
    at: usize,
    unclosed: Option<(char, Place)>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Kind> {
        self.tokens.get(self.at).map(|token| &token.kind)
    }

    fn place(&self, token: &Token) -> Place {
        self.reader.passage.place(token.range.clone())
    }

    fn error(&self, problem: impl Into<Problem>, token: &Token) -> Diagnostic {
        Diagnostic::new(problem, self.place(token))
    }

    /// Stops at the rule's end or at a closing bracket.
    fn alternation(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let mut alternatives = Vec::new();
        loop {
            let mut factors = vec![self.repetition(depth)?];
            while !matches!(self.peek(), None | Some(Kind::Or | Kind::Close(_))) {
                factors.push(self.repetition(depth)?);
            }
            alternatives.push(Expr::seq(factors));
            let Some(Kind::Or) = self.peek() else { return Ok(Expr::union(alternatives)) };
            self.at += 1;
        }
    }

    fn repetition(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let Some(&Kind::Repeat { min, max, list }) = self.peek() else {
            return self.element(depth);
        };
        let (before, token) = (&self.tokens[self.at - 1], &self.tokens[self.at]);
        self.at += 1;
        // `a* b` would otherwise pass for `a *b`.
        let follows_element = before.range.end == token.range.start
            && !(before.kind.defines() || matches!(before.kind, Kind::Or | Kind::Open(_)));
        let detached = self.tokens.get(self.at).is_none_or(|next| {
            next.range.start != token.range.end || matches!(next.kind, Kind::Or | Kind::Close(_))
        });
        if follows_element && detached {
            return Err(self.error(Abnf::PostfixRepeat, token));
        }
        let count = Count { min, max, place: self.place(token) };
        let element = Box::new(self.element(depth)?);
        Ok(if list { Expr::List(element, count) } else { Expr::Repeat(element, count) })
    }

    fn element(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let before = &self.tokens[self.at - 1];
        let Some(token) = self.tokens.get(self.at) else {
            return Err(self.error(Abnf::ExpectedElement, before));
        };
        self.at += 1;
        let text = self.reader.passage.text();
        match &token.kind {
            Kind::Name => Ok(Expr::Name(self.reader.name(token))),
            Kind::String { text: range, exact } => {
                Ok(string(&text[range.clone()], *exact).spelled(self.place(token)))
            }
            Kind::Values(ranges) => {
                let values = ranges.iter().map(|&(first, last)| self.value(first, last, token));
                Ok(Expr::seq(values.collect::<Result<_, _>>()?).token().spelled(self.place(token)))
            }
            Kind::Prose => Ok(Expr::Prose(Box::new(self.reader.prose(token)))),
            Kind::Open(bracket) => self.group(*bracket, token, depth),
            Kind::Bad(problem) => Err(self.error(Problem::clone(problem), token)),
            Kind::Equals | Kind::EqualsSlash => Err(self.error(Abnf::MisplacedEquals, token)),
            Kind::Or | Kind::Close(_) | Kind::Repeat { .. } => {
                Err(self.error(Abnf::ExpectedElement, before))
            }
        }
    }

    fn group(&mut self, bracket: char, open: &Token, depth: usize) -> Result<Expr, Diagnostic> {
        if depth >= Limit::Nesting.value() {
            return Err(self.error(Limit::Nesting, open));
        }
        let inner = self.alternation(depth + 1)?;
        match (bracket, self.peek()) {
            ('(', Some(Kind::Close(')'))) | ('[', Some(Kind::Close(']'))) => self.at += 1,
            (_, None) => self.unclosed = Some((bracket, self.place(open))),
            _ => return Err(self.error(Problem::Unclosed(bracket), open)),
        }
        Ok(if bracket == '[' { inner.repeat(0, Some(1), self.place(open)) } else { inner })
    }

    /// The members of the alphabet from `first` to `last`.
    fn value(&self, first: u32, last: u32, token: &Token) -> Result<Expr, Diagnostic> {
        if first > last {
            return Err(self.error(Problem::ReversedRange, token));
        }
        let unmatchable = |warning| Expr::Unmatchable(Box::new(warning), self.place(token));
        Ok(match self.reader.alphabet {
            Alphabet::Bytes => match u8::try_from(first) {
                Ok(first) => Expr::Bytes(ByteSet::range(first, last.min(0xFF) as u8)),
                Err(_) if first > char::MAX as u32 => unmatchable(Warning::BeyondUnicode),
                Err(_) => unmatchable(Warning::ValueAboveByte),
            },
            Alphabet::Unicode => characters(first, last)
                .map_or_else(unmatchable, |(first, last)| Expr::char_range(first, last)),
        })
    }
}

fn string(text: &str, exact: bool) -> Expr {
    if exact { Expr::Literal(text.into()) } else { any_case(text.as_bytes()).token() }
}
