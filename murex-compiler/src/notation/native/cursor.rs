//! A position in the flat tokens.

use super::token::{Bracket, Kind, Token};
use crate::diagnostic::Place;
use crate::notation::ast::Name;
use crate::notation::passage::on_one_line;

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

    /// How many tokens the `name` or `source::name` has that begins here.
    pub fn path(&self) -> usize {
        let is_qualified = self.is(1, ':') && self.is(2, ':') && self.ident(3).is_some();
        self.ident(0).map_or(0, |_| if is_qualified { 4 } else { 1 })
    }

    /// Passes the `name` or `source::name` that begins here.
    pub fn name(&mut self) -> Option<Name> {
        let (first, length) = (name(self.ident(0)?, self.place(0)), self.path());
        let last = name(self.ident(length - 1)?, self.place(length - 1));
        self.advance(length);
        let joined = || format!("{}::{}", first.text, last.text).into();
        Some(if length == 1 {
            last
        } else {
            Name { text: joined(), place: first.place.to(&last.place) }
        })
    }

    /// Whether `name =` begins here.
    pub fn at_rule(&self) -> bool {
        self.ident(0).is_some() && self.is(self.path(), '=')
    }

    /// Whether a line ends just before this token, if the tokens come from a text.
    pub fn begins_line(&self) -> Option<bool> {
        let (Place::Text(source, before), Place::Text(_, own)) = (self.previous(), self.place(0))
        else {
            return None;
        };
        Some(source.text.get(before.end..own.start)?.contains('\n'))
    }

    /// The text of the tokens from `start` to here, if they come from a text.
    pub fn text_since(&self, start: Self) -> String {
        let range = |token: &Token| match &token.place {
            Place::Text(_, range) => Some(range.clone()),
            Place::Whole | Place::Tokens(_) => None,
        };
        let Place::Text(source, _) = start.place(0) else { return String::new() };
        on_one_line(&source.text, self.tokens.iter().take(self.at).skip(start.at).filter_map(range))
    }
}

/// The name that an identifier stands for.
pub fn name(ident: &str, place: Place) -> Name {
    Name { text: ident.strip_prefix("r#").unwrap_or(ident).into(), place }
}
