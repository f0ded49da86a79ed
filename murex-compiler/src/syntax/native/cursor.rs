//! A position in the flat tokens.

use super::token::{Bracket, Kind, Token};
use crate::diagnostic::Place;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    tokens: &'a [Token],
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        Self { tokens, at: 0 }
    }

    /// The token `ahead` places from here.
    pub fn peek(&self, ahead: usize) -> Option<&'a Kind> {
        self.tokens.get(self.at + ahead).map(|token| &token.kind)
    }

    pub fn is(&self, ahead: usize, punct: char) -> bool {
        matches!(self.peek(ahead), Some(Kind::Punct(found)) if *found == punct)
    }

    pub fn ident(&self, ahead: usize) -> Option<&'a str> {
        match self.peek(ahead)? {
            Kind::Ident(name) => Some(name),
            _ => None,
        }
    }

    pub fn advance(&mut self, count: usize) {
        self.at += count;
    }

    pub fn eat(&mut self, punct: char) -> bool {
        let found = self.is(0, punct);
        self.at += usize::from(found);
        found
    }

    /// The place of the token `ahead` places from here, or of the last one if there is none.
    pub fn place(&self, ahead: usize) -> Place {
        let token = self.tokens.get(self.at + ahead).or(self.tokens.last());
        token.map_or(Place::Whole, |token| token.place.clone())
    }

    /// The place of the token that was passed last, or of the first one.
    pub fn previous(&self) -> Place {
        Self { at: self.at.saturating_sub(1), ..*self }.place(0)
    }

    /// Passes one token, or a whole group, and gives what was passed.
    pub fn tree(&mut self) -> &'a [Token] {
        let (start, mut depth) = (self.at, 0_usize);
        while let Some(kind) = self.peek(0) {
            self.at += 1;
            match kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 {
                break;
            }
        }
        &self.tokens[start..self.at]
    }

    /// Passes the group that opens here, and gives its visible contents.
    pub fn group(&mut self) -> Vec<Token> {
        let [_, contents @ .., _] = self.tree() else { return Vec::new() };
        let visible = |token: &&Token| {
            !matches!(token.kind, Kind::Open(Bracket::Invisible) | Kind::Close(Bracket::Invisible))
        };
        contents.iter().filter(visible).cloned().collect()
    }

    /// The string in `("…")`, if that begins `ahead` places from here.
    pub fn argument(&self, ahead: usize) -> Option<(&'a str, Place)> {
        let close = ahead + 2 + usize::from(self.is(ahead + 2, ','));
        match (self.peek(ahead)?, self.peek(ahead + 1)?, self.peek(close)?) {
            (Kind::Open(Bracket::Round), Kind::Str(text), Kind::Close(_)) => {
                Some((text, self.place(ahead + 1)))
            }
            _ => None,
        }
    }

    /// Whether `#[word]` begins here.
    pub fn at_attribute(&self, word: &str) -> bool {
        self.is(0, '#')
            && self.peek(1) == Some(&Kind::Open(Bracket::Square))
            && self.ident(2) == Some(word)
            && matches!(self.peek(3), Some(Kind::Close(_)))
    }

    /// Whether `name =` begins here.
    pub fn at_rule(&self) -> bool {
        self.ident(0).is_some() && self.is(1, '=')
    }
}
