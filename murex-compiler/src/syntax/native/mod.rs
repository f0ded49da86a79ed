//! The macro's own syntax: options, items, and a start expression.

mod class;
mod cursor;
mod expr;
pub mod from_macro;
pub mod from_text;
mod literal;
mod token;

use self::cursor::Cursor;
use self::expr::Parser;
pub use self::expr::binds_names;
pub use self::token::Token;
use self::token::{Bracket, Kind};
use super::ast::{Alphabet, Definition, Expr, Form, Name, Options, Standing};
use super::passage::Passage;
use crate::diagnostic::{Diagnostic, Native, Place, Report};

#[derive(Default)]
pub struct Body {
    pub options: Options,
    pub keep: Option<Vec<Name>>,
    pub items: Vec<Item>,
    pub start: Option<Expr>,
    /// An item was too broken to tell what it defines.
    pub incomplete: bool,
}

pub enum Item {
    Rule(Definition),
    Import(Import),
}

/// An `include` or an `abnf` item.
#[derive(Clone)]
pub struct Import {
    pub what: Imported,
    pub alphabet: Option<Alphabet>,
    /// The name after `as`.
    pub alias: Option<Name>,
}

#[derive(Clone)]
pub enum Imported {
    File(String, Place),
    Abnf(Passage),
}

/// The `#[…]` before an item.
#[derive(Default)]
struct Attributes {
    alphabet: Option<(Alphabet, Place)>,
    replace: Option<Place>,
}

/// Reports every broken item, and gives the rest. `large_classes` counts over the grammar.
pub fn parse(tokens: Vec<Token>, large_classes: &mut usize, report: &mut Report) -> Body {
    let tokens = without_doc_comments(tokens);
    let mut parser = Parser { cursor: Cursor::new(&tokens), report, large_classes };
    let mut body = Body::default();
    while parser.cursor.peek(0).is_some() && !parser.report.is_full() {
        if parser.cursor.eat(';') {
            continue;
        }
        let before = (parser.cursor, body.items.len());
        if let Err(error) = parser.item(&mut body) {
            parser.report.push(error);
            body.incomplete |= body.items.len() == before.1;
            // From the item's start, where no bracket is open.
            parser.cursor = before.0;
            while parser.cursor.peek(0).is_some() && !parser.cursor.eat(';') {
                parser.cursor.tree();
                // Where a `;` is missing too, what is skipped may define names.
                body.incomplete |= parser.cursor.at_rule()
                    || matches!(parser.cursor.ident(0), Some("include" | "abnf"));
            }
        }
    }
    body
}

/// Rust hands a doc comment to a macro as `#[doc = "…"]` or `#![doc = "…"]`.
fn without_doc_comments(tokens: Vec<Token>) -> Vec<Token> {
    let mut keep = Vec::with_capacity(tokens.len());
    let mut cursor = Cursor::new(&tokens);
    while cursor.peek(0).is_some() {
        let open = 1 + usize::from(cursor.is(1, '!'));
        let is_doc =
            cursor.is(0, '#') && cursor.peek(open) == Some(&Kind::Open(Bracket::Square)) && {
                let wrapped = cursor.peek(open + 1) == Some(&Kind::Open(Bracket::Invisible));
                cursor.ident(open + 1 + usize::from(wrapped)) == Some("doc")
            };
        cursor.advance(if is_doc { open } else { 1 });
        let length = if is_doc { open + cursor.tree().len() } else { 1 };
        keep.resize(keep.len() + length, !is_doc);
    }
    tokens.into_iter().zip(keep).filter_map(|(token, keep)| keep.then_some(token)).collect()
}

/// The names in `(a, b)`, if that is all of `tokens`.
fn names(tokens: &[Token]) -> Option<Vec<Name>> {
    let mut outer = Cursor::new(tokens);
    let list = (outer.peek(0) == Some(&Kind::Open(Bracket::Round))).then(|| outer.group())?;
    let (mut cursor, mut names) = (Cursor::new(&list), Vec::new());
    while let Some(name) = cursor.name() {
        names.push(name);
        if !cursor.eat(',') {
            break;
        }
    }
    (cursor.peek(0).is_none() && outer.peek(0).is_none()).then_some(names)
}

impl Parser<'_> {
    fn item(&mut self, body: &mut Body) -> Result<(), Diagnostic> {
        let Attributes { alphabet: attribute, replace } = self.attributes(body);
        let alphabet = attribute.as_ref().map(|(alphabet, _)| *alphabet);
        if let Some(place) = replace.as_ref().filter(|_| !self.cursor.at_rule()) {
            self.report.add(Native::MisplacedReplace, place.clone());
        }
        if let Some(import) = self.import(alphabet, body)? {
            body.items.push(Item::Import(import));
            self.semicolon();
            return Ok(());
        }
        if let Some((_, place)) = attribute {
            self.report.add(Native::MisplacedAttribute, place);
        }
        match self.cursor.ident(0) {
            Some(word) if self.cursor.at_rule() && word != "_" => {
                self.rule(replace.is_some(), body)
            }
            Some(_) if self.cursor.at_rule() => {
                Err(Diagnostic::new(Native::MisplacedEquals, self.cursor.place(1)))
            }
            _ if self.cursor.peek(0).is_none() => Ok(()),
            _ => {
                let start = self.cursor.place(0);
                let expr = self.union(0)?;
                if self.cursor.peek(0).is_some() {
                    let place = start.to(&self.cursor.previous());
                    self.report.add(Native::StartNotLast, place);
                }
                body.start = Some(expr);
                Ok(())
            }
        }
    }

    /// A rule with a broken body is still defined, so that its uses are not errors too.
    fn rule(&mut self, replaces: bool, body: &mut Body) -> Result<(), Diagnostic> {
        let start = self.cursor;
        let Some(name) = self.cursor.name() else { return Ok(()) };
        if name.split().0.is_some() && !replaces {
            return Err(Diagnostic::new(Native::QualifiedRule, name.place));
        }
        self.cursor.advance(1);
        let (expr, result) = match self.union(0) {
            Ok(expr) => {
                self.semicolon();
                (expr, Ok(()))
            }
            Err(error) => (Expr::INVALID, Err(error)),
        };
        let standing = if replaces { Standing::Replacement } else { Standing::Ordinary };
        let rule = Definition::new(name, Form::Native, expr, self.cursor.text_since(start));
        body.items.push(Item::Rule(Definition { standing, ..rule }));
        result
    }

    fn semicolon(&mut self) {
        if !self.cursor.eat(';') {
            self.report.add(Native::MissingSemicolon, self.cursor.previous());
        }
    }

    /// Reads `include "…"` or `abnf("…")`. Where a rule has that name, the start expression may
    /// begin with it, and the `;` tells the two apart.
    fn import(
        &mut self,
        alphabet: Option<Alphabet>,
        body: &Body,
    ) -> Result<Option<Import>, Diagnostic> {
        let form = match self.cursor.ident(0) {
            _ if self.cursor.at_rule() || self.cursor.path() > 1 => return Ok(None),
            Some("include") => "include",
            Some("abnf") => "abnf",
            _ => return Ok(None),
        };
        let item = match (form, self.cursor.peek(1), self.cursor.argument(1)) {
            ("include", Some(Kind::Str(path)), _) => {
                Some(Imported::File(path.clone(), self.cursor.place(1)))
            }
            ("abnf", _, Some((text, place))) => {
                Some(Imported::Abnf(Passage::literal(text, &place, "<abnf>")))
            }
            _ => None,
        };
        let mut after = self.cursor;
        after.advance(1);
        after.tree();
        let alias = (after.ident(0) == Some("as") && after.is(2, ';')).then(|| {
            after.advance(1);
            after.name()
        });
        let is_rule = |item: &Item| matches!(item, Item::Rule(rule) if &*rule.name.text == form);
        if !(item.is_some() && after.is(0, ';')) && body.items.iter().any(is_rule) {
            return Ok(None);
        }
        match item {
            Some(_) => self.cursor = after,
            // A rule of that name may come from an include.
            None if self.cursor.peek(1).is_none() => {}
            None => return Err(Diagnostic::new(Native::NeedsString(form), self.cursor.place(0))),
        }
        Ok(item.map(|what| Import { what, alphabet, alias: alias.flatten() }))
    }

    /// Records the `#![…]` options here, and gives the `#[…]` attributes.
    fn attributes(&mut self, body: &mut Body) -> Attributes {
        let mut attributes = Attributes::default();
        loop {
            let inner = self.cursor.is(1, '!');
            let open = 1 + usize::from(inner);
            if !self.cursor.is(0, '#')
                || self.cursor.peek(open) != Some(&Kind::Open(Bracket::Square))
            {
                return attributes;
            }
            let start = self.cursor.place(0);
            self.cursor.advance(open);
            let contents = self.cursor.group();
            let word = Cursor::new(&contents).ident(0).filter(|_| contents.len() == 1);
            let place = start.to(&self.cursor.previous());
            let word = word.or(Cursor::new(&contents).ident(0).filter(|&word| word == "keep"));
            match (inner, word) {
                (true, Some("deterministic" | "compact" | "keep")) if !body.items.is_empty() => {
                    self.report.add(Native::LateOption, place);
                }
                (true, Some("keep")) => match names(&contents[1..]) {
                    Some(names) => body.keep.get_or_insert_default().extend(names),
                    None => self.report.add(Native::NeedsNames("keep"), place),
                },
                (false, Some("replace")) => attributes.replace = Some(place),
                (false, Some("right")) => self.report.add(Native::MisplacedRight, place),
                (true, Some("deterministic")) => body.options.deterministic = Some(place),
                (true, Some("compact")) => body.options.compact = true,
                (true, _) => self.report.add(Native::UnknownOption, place),
                (false, Some(word @ ("bytes" | "unicode"))) => {
                    let alphabet =
                        if word == "bytes" { Alphabet::Bytes } else { Alphabet::Unicode };
                    if attributes.alphabet.is_some_and(|(earlier, _)| earlier != alphabet) {
                        self.report.add(Native::TwoAlphabets, place.clone());
                    }
                    attributes.alphabet = Some((alphabet, place));
                }
                (false, _) => self.report.add(Native::UnknownAttribute, place),
            }
        }
    }
}
