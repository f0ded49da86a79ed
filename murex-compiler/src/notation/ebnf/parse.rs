//! The tokens of one EBNF rule to an expression.

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

use super::CHAR;
use super::lex::{Kind, Token};
use crate::diagnostic::{Citation, Diagnostic, Ebnf, Limit, Native, Place, Problem, Tokens};
use crate::notation::ast::{Expr, Name, Operator, Prose, complement};
use crate::notation::passage::Passage;
use crate::notation::productions::terminals;

pub struct Parser<'a> {
    pub passage: &'a Passage,
    /// The rules of the source, by name.
    pub rules: &'a FxHashMap<&'a str, &'a [Token]>,
    pub guessed: bool,
    /// `[^…]` is a complement within [`CHAR`].
    pub has_char: bool,
    /// From the token before the expression on.
    pub tokens: &'a [Token],
    pub at: usize,
}

impl Parser<'_> {
    pub fn body(&mut self) -> Result<Expr, Diagnostic> {
        let body = self.union(0)?;
        match self.tokens.get(self.at) {
            Some(token) => Err(self.error(Problem::Unopened(')'), token)),
            None => Ok(body),
        }
    }

    fn place(&self, token: &Token) -> Place {
        self.passage.place(token.range.clone())
    }

    fn error(&self, problem: impl Into<Problem>, token: &Token) -> Diagnostic {
        Diagnostic::new(problem, self.place(token))
    }

    fn punct(&self) -> Option<char> {
        if let Kind::Punct(punct) = self.tokens.get(self.at)?.kind { Some(punct) } else { None }
    }

    fn eat(&mut self, punct: char) -> bool {
        let found = self.punct() == Some(punct);
        self.at += usize::from(found);
        found
    }

    fn ends_sequence(&self) -> bool {
        self.at == self.tokens.len() || matches!(self.punct(), Some('|' | ')'))
    }

    fn union(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let mut alternatives = vec![self.sequence(depth)?];
        while self.eat('|') {
            alternatives.push(self.sequence(depth)?);
        }
        Ok(Expr::union(alternatives))
    }

    fn sequence(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let mut items = vec![self.repeated(depth)?];
        while !self.ends_sequence() && self.punct() != Some('-') {
            items.push(self.repeated(depth)?);
        }
        let (tokens, minus) = (self.tokens, self.at);
        let is_single = items.len() == 1;
        while self.eat('-') {
            items.push(self.repeated(depth)?);
        }
        if self.at == minus {
            return Ok(Expr::seq(items));
        }
        if !is_single || !self.ends_sequence() {
            return Err(self.error(Tokens::WideOperand('-'), &tokens[minus]));
        }
        let place = self.place(&tokens[minus + 1]).to(&self.place(&tokens[self.at - 1]));
        Ok(Expr::Filter(Operator::Difference, items, place))
    }

    fn repeated(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let item = self.item(depth)?;
        let (min, max) = match self.punct() {
            Some('?') => (0, Some(1)),
            Some('*') => (0, None),
            Some('+') => (1, None),
            _ => return Ok(item),
        };
        let place = self.place(&self.tokens[self.at]);
        self.at += 1;
        if let Some('?' | '*' | '+') = self.punct() {
            return Err(self.error(Native::StackedPostfix, &self.tokens[self.at]));
        }
        Ok(item.repeat(min, max, place))
    }

    fn item(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let before = &self.tokens[self.at - 1];
        let Some(token) = self.tokens.get(self.at) else {
            return Err(self.error(Ebnf::ExpectedItem, before));
        };
        self.at += 1;
        let written = &self.passage.text()[token.range.clone()];
        match &token.kind {
            Kind::String | Kind::Class if self.guessed && !written.is_ascii() => {
                Err(self.error(Native::LegacyEncoding, token))
            }
            Kind::Name(name) => Ok(self.name(&self.passage.text()[name.clone()], token)),
            Kind::String => {
                let text = written.as_bytes()[1..written.len() - 1].to_vec();
                Ok(Expr::Literal(text).spelled(self.place(token)))
            }
            Kind::Link => Ok(self.link(written, token)),
            Kind::Value => self.class(written, false, token),
            Kind::Class => match &written[1..written.len() - 1] {
                "" | "^" => Err(self.error(Ebnf::EmptyClass, token)),
                inside => {
                    let negated = inside.strip_prefix('^');
                    self.class(negated.unwrap_or(inside), negated.is_some(), token)
                }
            },
            Kind::Punct('(') if depth >= Limit::Nesting.value() => {
                Err(self.error(Limit::Nesting, token))
            }
            Kind::Punct('(') => {
                let inner = self.union(depth + 1)?;
                self.eat(')')
                    .then_some(inner)
                    .ok_or_else(|| self.error(Problem::Unclosed('('), token))
            }
            Kind::Bad(problem) => Err(self.error(Problem::clone(problem), token)),
            Kind::Defines => Err(self.error(Ebnf::ExpectedRule, before)),
            Kind::Punct(_) | Kind::Terminals | Kind::Pass => {
                Err(self.error(Ebnf::ExpectedItem, before))
            }
        }
    }

    /// `A-B` is a name, unless the source has no such rule, and has `A` and `B`.
    fn name(&self, text: &str, token: &Token) -> Expr {
        let name = |text: &str| Expr::Name(Name { text: text.into(), place: self.place(token) });
        let is_rule = |text| self.rules.contains_key(text);
        if is_rule(text) || !text.split('-').all(is_rule) {
            return name(text);
        }
        Expr::Filter(Operator::Difference, text.split('-').map(name).collect(), self.place(token))
    }

    /// `[http://www.w3.org/TR/REC-xml/#NT-Name]` is the rule `Name` of that document.
    fn link(&self, written: &str, token: &Token) -> Expr {
        let address = written[1..].split(']').next().unwrap_or_default().trim();
        let (page, fragment) = address.split_once('#').unwrap_or((address, ""));
        Expr::Prose(Box::new(Prose {
            place: self.place(token),
            alias: fragment.strip_prefix("NT-").map(Into::into),
            citations: vec![Citation::Address(page.into())],
        }))
    }

    fn class(&self, members: &str, negated: bool, token: &Token) -> Result<Expr, Diagnostic> {
        let set = terminals::set(members, terminals::member);
        let (set, place) = (set.map_err(|problem| self.error(problem, token))?, self.place(token));
        let class = match set {
            Err(warning) if !negated => {
                return Ok(Expr::Unmatchable(Box::new(warning), place.clone()).spelled(place));
            }
            set => set.unwrap_or_else(|_| ClassUnicode::empty()),
        };
        let expr = match negated {
            false => Expr::class(&class),
            true if !self.has_char => Expr::class(&complement(&class)),
            true => {
                let within = Expr::Name(Name { text: CHAR.into(), place: place.clone() });
                let operands = vec![Expr::class(&complement(&class)), within];
                Expr::Filter(Operator::Intersection, operands, place).token()
            }
        };
        Ok(expr.spelled(self.place(token)))
    }
}
