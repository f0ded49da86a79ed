//! The tokens of one ABNF rule to an expression.

use super::lex::{Kind, Token};
use crate::diagnostic::{Abnf, Diagnostic, Limit, Place, Problem, Report, Warning};
use crate::syntax::ast::{Alphabet, Count, Expr, Name};
use crate::syntax::passage::Passage;
use crate::term::ByteSet;

/// Parses `tokens`, which begin with the rule's `=` or `=/`.
///
/// A bracket that is still open at the rule's end is returned, not reported: the damage is
/// confined to this rule, so it matters where the rule is reached, as prose does.
pub fn body(
    passage: &Passage,
    tokens: &[Token],
    alphabet: Alphabet,
    report: &mut Report,
) -> (Expr, Option<(char, Place)>) {
    let mut parser = Parser { passage, tokens, at: 1, alphabet, unclosed: None };
    let body = parser.alternation(0).and_then(|body| match tokens.get(parser.at) {
        Some(token @ Token { kind: Kind::Close(bracket), .. }) => {
            Err(parser.error(Problem::Unopened(*bracket), token))
        }
        _ => Ok(body),
    });
    match body {
        Ok(body) if parser.unclosed.is_none() => (body, None),
        Ok(_) => (Expr::INVALID, parser.unclosed),
        Err(error) => {
            report.push(error);
            (Expr::INVALID, None)
        }
    }
}

struct Parser<'a> {
    passage: &'a Passage,
    tokens: &'a [Token],
    at: usize,
    alphabet: Alphabet,
    unclosed: Option<(char, Place)>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Kind> {
        self.tokens.get(self.at).map(|token| &token.kind)
    }

    fn place(&self, token: &Token) -> Place {
        self.passage.place(token.range.clone())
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
        let text = self.passage.text();
        match &token.kind {
            Kind::Name => {
                let text = text[token.range.clone()].into();
                Ok(Expr::Name(Name { text, place: self.place(token) }))
            }
            Kind::String { text: range, exact } => Ok(string(&text[range.clone()], *exact)),
            Kind::Values(ranges) => {
                let values = ranges.iter().map(|&(first, last)| self.value(first, last, token));
                values.collect::<Result<_, _>>().map(Expr::seq)
            }
            Kind::Prose => Ok(Expr::Prose(self.place(token))),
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
        if first > char::MAX as u32 {
            return Err(self.error(Abnf::BeyondUnicode, token));
        }
        if first > last {
            return Err(self.error(Problem::ReversedRange, token));
        }
        let unmatchable = |warning| Expr::Unmatchable(Box::new(warning), self.place(token));
        Ok(match self.alphabet {
            Alphabet::Bytes => match u8::try_from(first) {
                Ok(first) => Expr::Bytes(ByteSet::range(first, last.min(0xFF) as u8)),
                Err(_) => unmatchable(Warning::ValueAboveByte),
            },
            Alphabet::Unicode => {
                // An end that is a surrogate moves inwards.
                let first = char::from_u32(first).unwrap_or('\u{E000}');
                let last = char::from_u32(last.min(char::MAX as u32)).unwrap_or('\u{D7FF}');
                if first <= last {
                    Expr::char_range(first, last)
                } else {
                    unmatchable(Warning::Surrogate)
                }
            }
        })
    }
}

fn string(text: &str, exact: bool) -> Expr {
    let cases = |byte: u8| match exact {
        true => ByteSet::single(byte),
        false => {
            ByteSet::single(byte.to_ascii_lowercase()) | ByteSet::single(byte.to_ascii_uppercase())
        }
    };
    Expr::seq(text.bytes().map(|byte| Expr::Bytes(cases(byte))).collect())
}
