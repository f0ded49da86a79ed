//! The paper's notation: `μx. 1 + x·a`.

use super::ast::{Expr, Name};
use super::passage::{Passage, is_blank, run};
use crate::diagnostic::{Diagnostic, Limit, Place, Problem, Textbook};
use crate::term::ByteSet;

/// Parses a closed expression that sits inside `depth` groups.
pub fn parse(passage: &Passage, depth: usize) -> Result<Expr, Diagnostic> {
    let mut parser = Parser { passage, at: 0, depth, bound: Vec::new() };
    let expr = parser.union()?;
    match parser.peek() {
        None => Ok(expr),
        Some(bracket) => Err(parser.error(Problem::Unopened(bracket))),
    }
}

/// Whether this is μ, or the micro sign that keyboards give for it.
pub fn is_mu(character: char) -> bool {
    matches!(character, '\u{3BC}' | '\u{B5}')
}

/// ε is left out: whoever writes it means the empty word, not a terminal.
fn is_letter(character: char) -> bool {
    character.is_alphabetic() && !is_mu(character) && !matches!(character, 'ε' | 'ϵ')
}

struct Parser<'a> {
    passage: &'a Passage,
    at: usize,
    depth: usize,
    bound: Vec<char>,
}

impl Parser<'_> {
    fn rest(&self) -> &str {
        &self.passage.text()[self.at..]
    }

    /// Skips white space.
    fn peek(&mut self) -> Option<char> {
        self.at += run(self.rest(), is_blank);
        self.rest().chars().next()
    }

    fn eat(&mut self, test: impl Fn(char) -> bool) -> Option<char> {
        self.peek().filter(|&next| test(next)).inspect(|next| self.at += next.len_utf8())
    }

    fn here(&mut self) -> Place {
        let length = self.peek().map_or(0, char::len_utf8);
        self.passage.place(self.at..self.at + length)
    }

    fn error(&mut self, problem: impl Into<Problem>) -> Diagnostic {
        Diagnostic::new(problem, self.here())
    }

    /// Stops at the end or at `)`.
    fn union(&mut self) -> Result<Expr, Diagnostic> {
        let mut alternatives = Vec::new();
        loop {
            let mut factors = vec![self.starred()?];
            while !matches!(self.peek(), None | Some('+' | ')')) {
                self.eat(|next| matches!(next, '·' | '⋅'));
                factors.push(self.starred()?);
            }
            alternatives.push(Expr::seq(factors));
            if self.eat(|next| next == '+').is_none() {
                return Ok(Expr::union(alternatives));
            }
        }
    }

    fn nested(&mut self, opener: &Place) -> Result<Expr, Diagnostic> {
        if self.depth >= Limit::Nesting.value() {
            return Err(Diagnostic::new(Limit::Nesting, opener.clone()));
        }
        self.depth += 1;
        let expr = self.union();
        self.depth -= 1;
        expr
    }

    /// `r**` is read as `r*`, so that stars add no depth.
    fn starred(&mut self) -> Result<Expr, Diagnostic> {
        let atom = self.atom()?;
        let place = self.here();
        let stars = std::iter::from_fn(|| self.eat(|next| matches!(next, '*' | '∗'))).count();
        Ok(if stars == 0 { atom } else { atom.repeat(0, None, place) })
    }

    fn atom(&mut self) -> Result<Expr, Diagnostic> {
        let place = self.here();
        if let Some(variable) = self.binder()? {
            let place = place.to(&self.passage.place(self.at..self.at));
            self.bound.push(variable);
            let body = self.nested(&place)?;
            self.bound.pop();
            return Ok(Expr::Mu(Name { text: variable.to_string().into(), place }, Box::new(body)));
        }
        match self.eat(|_| true) {
            Some('0') => Ok(Expr::Bytes(ByteSet::EMPTY)),
            Some('1') => Ok(Expr::Literal(Vec::new())),
            Some('(') => {
                let inner = self.nested(&place)?;
                let closed = self.eat(|next| next == ')');
                closed.map(|_| inner).ok_or(Diagnostic::new(Problem::Unclosed('('), place))
            }
            Some(letter) if self.bound.contains(&letter) => {
                Ok(Expr::Name(Name { text: letter.to_string().into(), place }))
            }
            Some(letter) if is_letter(letter) => Ok(Expr::character(letter)),
            None | Some('+' | ')' | '*' | '·') => {
                Err(Diagnostic::new(Textbook::ExpectedExpression, place))
            }
            Some(other) => Err(Diagnostic::new(Textbook::Stray(other), place)),
        }
    }

    /// Reads `μx.` or `mu x.`. Without the dot, `mu` is two letters.
    fn binder(&mut self) -> Result<Option<char>, Diagnostic> {
        let (start, place) = (self.at, self.here());
        let greek = self.eat(is_mu).is_some();
        if !greek {
            let Some(_) = self.rest().strip_prefix("mu") else { return Ok(None) };
            self.at += "mu".len();
        }
        match (self.eat(is_letter), self.eat(|next| next == '.')) {
            (Some(variable), Some(_)) => Ok(Some(variable)),
            _ if greek => Err(Diagnostic::new(Textbook::Binder, place)),
            _ => {
                self.at = start;
                Ok(None)
            }
        }
    }
}
