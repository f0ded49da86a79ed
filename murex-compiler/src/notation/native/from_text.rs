//! Text to flat tokens, by Rust's lexical rules.
//!
//! `proc-macro2` could do this, but inside a macro it hands the text to rustc, which gives every
//! token the span of the call and so loses lines and columns.

use std::ops::Range;
use std::sync::Arc;

use rustc_literal_escaper::EscapeError;

use super::literal::{self, Fault};
use super::token::{Bracket, Kind, Token};
use crate::diagnostic::{Diagnostic, Native, Problem, Report, Source};
use crate::notation::passage::{is_blank, is_name_part, is_typographic_quote, run};

/// The most strings that are tried as the one that lacks a quote.
const MOST_SUSPECTS: usize = 8;

/// Fails on a mistake after which the rest cannot be trusted, and reports the others.
/// `guessed` says that the text's encoding was a guess.
pub fn lex(
    source: &Arc<Source>,
    guessed: bool,
    report: &mut Report,
) -> Result<Vec<Token>, Diagnostic> {
    if let Some(line) = missing_quote(source) {
        return Err(Diagnostic::new(Native::MissingQuote, source.place(line)));
    }
    let mut lexer = Lexer { source, guessed, report, start: 0, at: 0 };
    let mut tokens = Vec::new();
    let mut open = Vec::new();
    while let Some(first) = lexer.skip_blanks()? {
        let kind = lexer.token(first)?;
        let place = source.place(lexer.start..lexer.at);
        match kind {
            Kind::Open(bracket) => open.push((bracket, first, place.clone())),
            Kind::Close(bracket) => match open.pop() {
                Some((opened, ..)) if opened == bracket => {}
                Some((_, opener, at)) => {
                    return Err(Diagnostic::new(Problem::Unclosed(opener), at));
                }
                None => return Err(Diagnostic::new(Problem::Unopened(first), place)),
            },
            _ => {}
        }
        tokens.push(Token { kind, place });
    }
    match open.pop() {
        Some((_, opener, at)) => Err(Diagnostic::new(Problem::Unclosed(opener), at)),
        None => Ok(tokens),
    }
}

/// A string may run over lines, so after a missing quote all is inside out. This gives the first line
/// of such a string, if the text has mistakes, and has none once the string ends with that line.
fn missing_quote(source: &Arc<Source>) -> Option<Range<usize>> {
    // Whether the tokens from `at` on are sound, and the first line of each string that has several,
    // unless it holds rules.
    let scan = |at| {
        let (report, mut lines) = (&mut Report::default(), Vec::new());
        let mut lexer = Lexer { source, guessed: false, report, start: at, at };
        while let Ok(Some(first)) = lexer.skip_blanks() {
            let is_token = lexer.token(first).is_ok();
            let text = &source.text[lexer.start..lexer.at];
            let length =
                text.find('\n').filter(|_| text.starts_with('"') || text.starts_with("b\""));
            let before = source.text[..lexer.start].trim_end().strip_suffix('(');
            let length = length.filter(|_| !before.is_some_and(|call| call.ends_with("bnf")));
            lines.extend(length.map(|length| lexer.start..lexer.start + length));
            if !is_token || lexer.report.errors() > 0 {
                return (false, lines);
            }
        }
        (true, lines)
    };
    let (false, lines) = scan(0) else { return None };
    lines.into_iter().take(MOST_SUSPECTS).find(|line| scan(line.end).0)
}

struct Lexer<'a> {
    source: &'a Arc<Source>,
    guessed: bool,
    report: &'a mut Report,
    /// Where the current token begins.
    start: usize,
    at: usize,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    fn take(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let taken = &self.rest()[..run(self.rest(), test)];
        self.at += taken.len();
        taken
    }

    /// An error on the current token, as far as it has been read.
    fn error(&self, problem: impl Into<Problem>) -> Diagnostic {
        Diagnostic::new(problem, self.source.place(self.start..self.at))
    }

    /// Skips white space and comments, and gives the next character.
    fn skip_blanks(&mut self) -> Result<Option<char>, Diagnostic> {
        let mut comments = 0_usize;
        loop {
            if comments == 0 {
                self.take(is_blank);
                self.start = self.at;
            }
            match (self.source.text.as_bytes()[self.at..].first_chunk(), comments) {
                (Some(b"//"), 0) => _ = self.take(|next| !matches!(next, '\n' | '\r')),
                (Some(b"/*"), _) => (self.at, comments) = (self.at + 2, comments + 1),
                (_, 0) => return Ok(self.rest().chars().next()),
                (Some(b"*/"), _) => (self.at, comments) = (self.at + 2, comments - 1),
                (Some(_), _) => self.at += 1,
                (None, _) => {
                    self.at = self.start + 2;
                    return Err(self.error(Native::UnclosedComment));
                }
            }
        }
    }

    fn token(&mut self, first: char) -> Result<Kind, Diagnostic> {
        if first.is_ascii_digit() {
            return Ok(Kind::number(self.take(is_name_part)));
        }
        let word = self.take(is_name_part);
        let hashes = run(self.rest(), |next| next == '#' && matches!(word, "r" | "br" | "cr"));
        match (word, self.rest()[hashes..].chars().next()) {
            ("" | "b", Some('\'')) | ("" | "b" | "c" | "r" | "br" | "cr", Some('"')) => {
                return self.literal(word, hashes);
            }
            ("r", Some(next)) if hashes == 1 && is_name_part(next) => {
                self.at += 1;
                self.take(is_name_part);
            }
            _ => {}
        }
        if !word.is_empty() {
            return Ok(Kind::Ident(self.source.text[self.start..self.at].into()));
        }
        self.at += first.len_utf8();
        Ok(match first {
            '(' => Kind::Open(Bracket::Round),
            '[' => Kind::Open(Bracket::Square),
            '{' => Kind::Open(Bracket::Curly),
            ')' => Kind::Close(Bracket::Round),
            ']' => Kind::Close(Bracket::Square),
            '}' => Kind::Close(Bracket::Curly),
            _ if is_typographic_quote(first) => {
                return Err(self.error(Problem::TypographicQuote(first)));
            }
            _ if first.is_control() => return Err(self.error(Native::Stray(first))),
            _ => Kind::Punct(first),
        })
    }

    /// Reads from just after a literal's prefix.
    fn literal(&mut self, prefix: &str, hashes: usize) -> Result<Kind, Diagnostic> {
        let single = self.rest().starts_with('\'');
        self.at += hashes + 1;
        let closer = if single { "'".to_owned() } else { format!("\"{}", "#".repeat(hashes)) };
        let length = match prefix.ends_with('r') {
            true => self.rest().find(&closer),
            false => unescaped(self.rest(), closer.as_bytes()[0]),
        };
        let Some(length) = length else {
            return Err(self.error(if single {
                Native::SingleQuotes
            } else {
                Native::UnclosedString
            }));
        };
        let (offset, content) = (self.at, &self.rest()[..length]);
        self.at += length + closer.len();
        if self.guessed && !content.is_ascii() {
            self.report.push(self.error(Native::LegacyEncoding));
            return Ok(Kind::Invalid);
        }

        match literal::value(prefix, single, content) {
            Ok(kind) => {
                let (kind, problem) = literal::suffixed(kind, self.take(is_name_part));
                if let Some(problem) = problem {
                    self.report.push(self.error(problem));
                }
                Ok(kind)
            }
            Err(Fault::Foreign) => {
                self.report.push(self.error(Native::ForeignLiteral));
                Ok(Kind::Invalid)
            }
            // The quotes may have been paired wrongly, and then all that follows is inside out.
            Err(Fault::Malformed(_, EscapeError::ZeroChars | EscapeError::MoreThanOneChar)) => {
                Err(self.error(Native::SingleQuotes))
            }
            Err(Fault::Malformed(range, _)) => {
                let place = self.source.place(offset + range.start..offset + range.end);
                self.report.add(Native::BadEscape, place);
                Ok(Kind::Invalid)
            }
        }
    }
}

/// The offset of the first `quote` that no backslash escapes.
fn unescaped(text: &str, quote: u8) -> Option<usize> {
    let mut at = 0;
    loop {
        match *text.as_bytes().get(at)? {
            b'\\' => at += 2,
            byte if byte == quote => return Some(at),
            _ => at += 1,
        }
    }
}
