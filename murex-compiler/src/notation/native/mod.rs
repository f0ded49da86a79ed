//! The macro's own syntax: options, items, and a start expression.

mod attributes;
mod class;
mod cursor;
mod expr;
pub mod from_macro;
pub mod from_text;
mod literal;
mod token;

use std::path::Path;

use self::attributes::Attributes;
use self::cursor::Cursor;
use self::expr::Parser;
pub use self::expr::binds_names;
pub use self::token::Token;
use self::token::{Bracket, Kind};
use super::ast::{Definition, Expr, Form, Standing};
use super::body::{Body, Import, Imported, Input, Item, has_extension};
use super::passage::Passage;
use crate::diagnostic::{
    Antlr, Diagnostic, Lexing, Native, Notation, Place, Problem, Reading, Report, Tokens,
};

/// Whether a file is in this notation.
pub fn claims(path: &Path, _: &str) -> bool {
    has_extension(path, "murex")
}

/// Reads a whole source.
pub fn read(input: Input) -> Body {
    match from_text::lex(input.passage.source(), input.guessed, input.report) {
        Ok(tokens) => parse(tokens, input.large_classes, input.report),
        Err(error) => {
            input.report.push(error);
            Body { incomplete: true, ..Body::default() }
        }
    }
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
                    || matches!(parser.cursor.ident(0), Some("include" | "abnf" | "ebnf"));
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

impl Parser<'_> {
    fn item(&mut self, body: &mut Body) -> Result<(), Diagnostic> {
        let attributes = self.attributes(body);
        if !self.cursor.at_rule() {
            self.misplaced(&attributes.replace, Native::MisplacedReplace.into());
            self.misplaced(&attributes.token, Tokens::MisplacedToken.into());
            self.misplaced(&attributes.tightest_first, Antlr::MisplacedTightestFirst.into());
            self.misplaced(&attributes.spaced, Lexing::MisplacedSpaced.into());
            let description = attributes.description.as_ref().map(|(_, place)| place.clone());
            self.misplaced(&description, Native::MisplacedDescription.into());
            self.misplaced(&attributes.commands.place, Lexing::MisplacedCommand.into());
        }
        let import = self.import(&attributes, body)?;
        if !matches!(import, Some(Import { what: Imported::File(..) | Imported::Abnf(_), .. })) {
            let place = attributes.alphabet.as_ref().map(|(_, place)| place.clone());
            self.misplaced(&place, Native::MisplacedAttribute.into());
            self.misplaced(&attributes.empty_elements, Reading::MisplacedEmptyElements.into());
        }
        if !matches!(import, Some(Import { what: Imported::File(..), .. })) {
            self.misplaced(&attributes.ignore_code, Antlr::MisplacedIgnoreCode.into());
        }
        if let Some(import) = import {
            let is_inline = !matches!(import.what, Imported::File(..));
            if is_inline && matches!(import.notation, Some(Notation::Antlr | Notation::Murex)) {
                let place = attributes.notation.as_ref().map(|(_, place)| place.clone());
                self.misplaced(&place, Reading::NeedsFile.into());
                body.incomplete = true;
                self.semicolon();
                return Ok(());
            }
            body.items.push(Item::Import(import));
            self.semicolon();
            return Ok(());
        }
        let place = attributes.notation.as_ref().map(|(_, place)| place.clone());
        self.misplaced(&place, Reading::MisplacedNotation.into());
        self.misplaced(&attributes.ignore_case, Tokens::MisplacedIgnoreCase.into());
        match self.cursor.ident(0) {
            Some(word) if self.cursor.at_rule() && word != "_" => self.rule(&attributes, body),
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

    fn misplaced(&mut self, attribute: &Option<Place>, problem: Problem) {
        if let Some(place) = attribute {
            self.report.add(problem, place.clone());
        }
    }

    /// A rule with a broken body is still defined, so that its uses are not errors too.
    fn rule(&mut self, attributes: &Attributes, body: &mut Body) -> Result<(), Diagnostic> {
        let (replaces, is_token) = (attributes.replace.is_some(), attributes.token.is_some());
        let start = self.cursor;
        let Some(name) = self.cursor.name() else { return Ok(()) };
        if name.split().0.is_some() && !replaces {
            return Err(Diagnostic::new(Native::QualifiedRule, name.place));
        }
        self.cursor.advance(1);
        let ((expr, alternatives), result) = match self.alternatives(0) {
            Ok(expr) => {
                self.semicolon();
                (expr, Ok(()))
            }
            Err(error) => ((Expr::INVALID, Vec::new()), Err(error)),
        };
        let standing = if replaces { Standing::Replacement } else { Standing::Ordinary };
        let rule = Definition::new(name, Form::Native, expr, self.cursor.text_since(start));
        let description = attributes.description.as_ref().map(|(words, _)| words.clone());
        let rule = Definition { alternatives, description, ..rule };
        let (commands, spaced) = (attributes.commands.clone(), attributes.spaced.clone());
        let rule = Definition { is_tightest_first: attributes.tightest_first.is_some(), ..rule };
        body.items.push(Item::Rule(Definition { standing, is_token, commands, spaced, ..rule }));
        result
    }

    fn semicolon(&mut self) {
        if !self.cursor.eat(';') {
            let is_inline = self.cursor.at_rule() && self.cursor.begins_line() == Some(false);
            let problem = if is_inline {
                Native::SecondEquals { has_items: true }
            } else {
                Native::MissingSemicolon
            };
            self.report.add(problem, self.cursor.previous());
        }
    }

    /// Reads `include "…"`, `abnf("…")` or `ebnf("…")`. Where a rule has that name, the start
    /// expression may begin with it, and the `;` tells the two apart.
    fn import(
        &mut self,
        attributes: &Attributes,
        body: &Body,
    ) -> Result<Option<Import>, Diagnostic> {
        let form = match self.cursor.ident(0) {
            _ if self.cursor.at_rule() || self.cursor.path() > 1 => return Ok(None),
            Some("include") => "include",
            Some("abnf") => "abnf",
            Some("ebnf") => "ebnf",
            _ => return Ok(None),
        };
        let item = match (form, self.cursor.peek(1), self.cursor.argument(1)) {
            ("include", Some(Kind::Str(path)), _) => {
                Some(Imported::File(path.clone(), self.cursor.place(1)))
            }
            ("abnf", _, Some((text, place))) => {
                Some(Imported::Abnf(Passage::literal(text, &place, "<abnf>")))
            }
            ("ebnf", _, Some((text, place))) => {
                Some(Imported::Ebnf(Passage::literal(text, &place, "<ebnf>")))
            }
            // A rule of that name may come from an include.
            ("ebnf", ..) if self.cursor.peek(1) != Some(&Kind::Open(Bracket::Round)) => {
                return Ok(None);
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
        let alphabet = attributes.alphabet.as_ref().map(|(alphabet, _)| *alphabet);
        let ignores_case = attributes.ignore_case.is_some();
        let (ignores_code, alias) = (attributes.ignore_code.is_some(), alias.flatten());
        let has_empty_elements = attributes.empty_elements.is_some();
        let notation = attributes.notation.as_ref().map(|(notation, _)| *notation);
        Ok(item.map(|what| Import {
            what,
            alphabet,
            ignores_case,
            ignores_code,
            has_empty_elements,
            notation,
            alias,
        }))
    }
}
