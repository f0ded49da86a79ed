//! What stands inside a string literal or a set.

use std::ops::Range;

use regex_syntax::hir::ClassUnicode;

use super::scan::Outcome;
use super::syntax::{CodePoints, Set};
use super::unicode::property;
use crate::diagnostic::{Antlr, Diagnostic, Limit, Native, Problem};
use crate::notation::ast::complement;
use crate::notation::passage::{Passage, run};

/// Reads the characters and escapes at `range`.
pub struct Quoted<'a> {
    pub passage: &'a Passage,
    pub range: Range<usize>,
    /// The text's encoding was a guess.
    pub guessed: bool,
}

impl Quoted<'_> {
    pub fn literal(mut self) -> Outcome<CodePoints> {
        self.refuse_empty()?;
        let mut points = Vec::new();
        while !self.range.is_empty() {
            match (points.last_mut(), self.code_point("'")?) {
                (Some(high @ 0xD800..0xDC00), low @ 0xDC00..0xE000) => {
                    *high = 0x10000 + ((*high - 0xD800) << 10) + (low - 0xDC00);
                }
                (_, point) => points.push(point),
            }
        }
        Ok(points)
    }

    /// `large_classes` counts over the grammar.
    pub fn set(mut self, large_classes: &mut usize) -> Outcome<Set> {
        self.refuse_empty()?;
        let mut set = Set { ranges: Vec::new(), properties: ClassUnicode::empty() };
        while !self.range.is_empty() {
            let start = self.range.start;
            if self.sees_property() {
                set.properties.union(&self.property()?);
                *large_classes += 1;
                if *large_classes > Limit::LargeClasses.value() {
                    return Err(self.error(Limit::LargeClasses, start));
                }
                if self.eat_dash() {
                    return Err(self.error(Antlr::PropertyInRange, start));
                }
                continue;
            }
            let first = self.code_point("]-")?;
            let last = match self.eat_dash() {
                true if self.sees_property() => {
                    return Err(self.error(Antlr::PropertyInRange, start));
                }
                true => self.code_point("]-")?,
                false => first,
            };
            if last < first {
                return Err(self.error(Problem::ReversedRange, start));
            }
            set.ranges.push((first, last));
        }
        Ok(set)
    }

    fn rest(&self) -> &str {
        &self.passage.text()[self.range.clone()]
    }

    /// An error at what has been read since `start`.
    fn error(&self, problem: impl Into<Problem>, start: usize) -> Diagnostic {
        Diagnostic::new(problem, self.passage.place(start..self.range.start))
    }

    fn refuse_empty(&self) -> Outcome<()> {
        let place = self.passage.place(self.range.start - 1..self.range.end + 1);
        if self.range.is_empty() { Err(Diagnostic::new(Antlr::Empty, place)) } else { Ok(()) }
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|next| self.range.start += next.len_utf8())
    }

    /// At the end of a set, `-` is itself.
    fn eat_dash(&mut self) -> bool {
        self.range.len() > 1 && self.rest().starts_with('-') && self.next().is_some()
    }

    /// Passes `{…}`, and gives the inside.
    fn braced(&mut self) -> Option<String> {
        let inside = self.rest().strip_prefix('{')?.split_once('}')?.0.to_owned();
        self.range.start += inside.len() + "{}".len();
        Some(inside)
    }

    /// Reads one character or escape. A backslash may also stand before the `escapable` ones.
    fn code_point(&mut self, escapable: &str) -> Outcome<u32> {
        let start = self.range.start;
        let character = match self.next() {
            Some('\\') => match self.next() {
                Some('n') => Some('\n'),
                Some('r') => Some('\r'),
                Some('t') => Some('\t'),
                Some('b') => Some('\u{8}'),
                Some('f') => Some('\u{C}'),
                Some('u') => {
                    return self.number().ok_or_else(|| self.error(Antlr::InvalidEscape, start));
                }
                other => other.filter(|&other| other == '\\' || escapable.contains(other)),
            },
            Some(other) if self.guessed && !other.is_ascii() => {
                return Err(self.error(Native::LegacyEncoding, start));
            }
            other => other,
        };
        character.map(u32::from).ok_or_else(|| self.error(Antlr::InvalidEscape, start))
    }

    /// Reads what follows `\u`.
    fn number(&mut self) -> Option<u32> {
        let is_digit = |next: char| next.is_ascii_hexdigit();
        let digits = self.braced().or_else(|| {
            let digits = self.rest().get(..4).filter(|four| run(four, is_digit) == 4)?.to_owned();
            self.range.start += digits.len();
            Some(digits)
        });
        let number = u32::from_str_radix(&digits.filter(|all| all.chars().all(is_digit))?, 16);
        number.ok().filter(|&number| number <= char::MAX.into())
    }

    fn sees_property(&self) -> bool {
        self.rest().starts_with("\\p") || self.rest().starts_with("\\P")
    }

    fn property(&mut self) -> Outcome<ClassUnicode> {
        let (start, is_negated) = (self.range.start, self.rest().starts_with("\\P"));
        self.range.start += "\\p".len();
        let name = self.braced().ok_or_else(|| self.error(Antlr::InvalidEscape, start))?;
        let class = property(&name).ok_or_else(|| self.error(Antlr::UnknownProperty, start))?;
        Ok(if is_negated { complement(&class) } else { class })
    }
}
