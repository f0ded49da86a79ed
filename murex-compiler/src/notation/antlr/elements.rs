//! The alternatives of a rule, and their elements.

use super::parse::Parser;
use super::quoted::Quoted;
use super::scan::Outcome;
use super::syntax::{Alternative, Atom, Element, Set, Suffix, is_token};
use crate::diagnostic::{Antlr, Diagnostic, Limit, Problem};
use crate::notation::ast::Name;

impl<'a> Parser<'a> {
    /// They stand in `depth` subrules.
    pub fn alternatives(&mut self, depth: usize) -> Outcome<Vec<Alternative>> {
        self.separated("|", |parser| parser.alternative(depth))
    }

    fn alternative(&mut self, depth: usize) -> Outcome<Alternative> {
        let is_right = self.element_options()?;
        let mut elements = Vec::new();
        while !self.ends_alternative() {
            if self.scanner.sees("{") {
                self.action_or_predicate()?;
            } else {
                elements.push(self.element(depth)?);
            }
        }
        let mut label = None;
        if self.scanner.eat("#") {
            if self.in_lexer || depth > 0 {
                return Err(Diagnostic::new(Antlr::MisplacedLabel, self.scanner.previous()));
            }
            label = Some(self.scanner.name()?);
        }
        Ok(Alternative { elements, label, is_right })
    }

    /// The next rule ends it too, so that a missing `;` is reported as that.
    fn ends_alternative(&self) -> bool {
        let Self { scanner, .. } = self;
        ["|", ")", ";", "#", "->"].iter().any(|sign| scanner.sees(sign))
            || scanner.rest().is_empty()
            || matches!(scanner.word(), "fragment" | "mode")
            || scanner.sees_name() && scanner.after_word().starts_with(':')
    }

    fn action_or_predicate(&mut self) -> Outcome<()> {
        let place = self.scanner.code()?;
        if self.scanner.eat("?") {
            self.predicates.push(place.to(&self.scanner.previous()));
        } else {
            self.first_action.get_or_insert(place);
        }
        self.element_options().map(drop)
    }

    /// Passes `<…>`, if it comes, and says whether it has `assoc=right`.
    fn element_options(&mut self) -> Outcome<bool> {
        if !self.scanner.eat("<") || self.scanner.eat(">") {
            return Ok(false);
        }
        let rights = self.separated(",", |parser| {
            let name = parser.value()?;
            let value = parser.scanner.eat("=").then(|| parser.value()).transpose()?;
            match value.filter(|_| &*name.text == "assoc") {
                Some(Name { text, place }) if !matches!(&*text, "left" | "right") => {
                    Err(Diagnostic::new(Antlr::Expected("`left` or `right`"), place))
                }
                value => Ok(value.is_some_and(|value| &*value.text == "right")),
            }
        })?;
        self.scanner.expect(">").map(|()| rights.contains(&true))
    }

    fn element(&mut self, depth: usize) -> Outcome<Element> {
        let mut label = None;
        let after = self.scanner.after_word();
        if self.scanner.sees_name() && (after.starts_with('=') || after.starts_with("+=")) {
            label = Some(self.scanner.name()?);
            _ = self.scanner.eat("+=") || self.scanner.eat("=");
        }
        let element = self.bare(|parser| parser.atom(depth))?;
        Ok(Element { label, suffix: self.suffix(), ..element })
    }

    /// An element with no label and no suffix.
    fn bare(&mut self, atom: impl FnOnce(&mut Self) -> Outcome<Atom>) -> Outcome<Element> {
        let mark = self.scanner.mark();
        let atom = atom(self)?;
        let place = self.scanner.since(mark);
        // ANTLR heeds `assoc` before an alternative alone.
        self.element_options()?;
        Ok(Element { atom, place, label: None, suffix: None })
    }

    fn suffix(&mut self) -> Option<Suffix> {
        let mark = self.scanner.mark();
        let signs = [("?", 0, Some(1)), ("*", 0, None), ("+", 1, None)];
        let (_, min, max) = signs.into_iter().find(|(sign, ..)| self.scanner.eat(sign))?;
        let is_greedy = !self.scanner.eat("?");
        Some(Suffix { min, max, is_greedy, place: self.scanner.since(mark) })
    }

    fn atom(&mut self, depth: usize) -> Outcome<Atom> {
        if self.scanner.eat("(") {
            self.block(depth)
        } else if self.scanner.eat(".") {
            Ok(Atom::Wildcard)
        } else if !self.scanner.eat("~") {
            self.terminal()
        } else if self.scanner.eat("(") {
            let members = self.separated("|", |parser| parser.bare(Self::terminal))?;
            if !self.scanner.eat(")") {
                return Err(self.scanner.unexpected(Antlr::NotASet));
            }
            Ok(Atom::Not(members))
        } else {
            Ok(Atom::Not(vec![self.bare(Self::terminal)?]))
        }
    }

    /// Reads on from `(`.
    fn block(&mut self, depth: usize) -> Outcome<Atom> {
        let open = self.scanner.previous();
        if depth >= Limit::Nesting.value() {
            return Err(Diagnostic::new(Limit::Nesting, open));
        }
        if self.scanner.eat_section("options") {
            self.options()?;
        }
        while self.named_action()? {}
        self.scanner.eat(":");
        let alternatives = self.alternatives(depth + 1)?;
        if self.scanner.eat("->") {
            let problem =
                if self.in_lexer { Antlr::MisplacedCommand } else { Antlr::CommandInParser };
            return Err(Diagnostic::new(problem, self.scanner.previous()));
        }
        match self.scanner.eat(")") {
            true => Ok(Atom::Block(alternatives)),
            false => Err(Diagnostic::new(Problem::Unclosed('('), open)),
        }
    }

    /// A name, a literal, a range or a set.
    fn terminal(&mut self) -> Outcome<Atom> {
        let mark = self.scanner.mark();
        if self.scanner.sees_name() {
            let name = self.scanner.name()?;
            if !self.in_lexer && !is_token(&name) && self.scanner.sees("[") {
                self.scanner.code()?;
            }
            return Ok(Atom::Reference(name));
        }
        if self.scanner.sees("[") {
            return self.quoted()?.set(self.large_classes).map(Atom::Set);
        }
        let first = self.literal()?;
        if !self.scanner.eat("..") {
            return Ok(Atom::Literal(first));
        }
        let problem = match (&first[..], &self.literal()?[..]) {
            (&[first], &[last]) if first <= last => return Ok(Atom::Set(Set::range(first, last))),
            ([_], [_]) => Problem::ReversedRange,
            _ => Antlr::LongLiteralInSet.into(),
        };
        Err(Diagnostic::new(problem, self.scanner.since(mark)))
    }

    fn literal(&mut self) -> Outcome<Vec<u32>> {
        match self.scanner.sees("'") {
            true => self.quoted()?.literal(),
            false => Err(self.scanner.unexpected(Antlr::Expected("an element of a rule"))),
        }
    }

    fn quoted(&mut self) -> Outcome<Quoted<'a>> {
        let range = self.scanner.quoted()?;
        Ok(Quoted { passage: self.scanner.passage, range, guessed: self.guessed })
    }
}
