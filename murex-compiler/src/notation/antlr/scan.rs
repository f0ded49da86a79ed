//! The words and signs of a `.g4` file.
//!
//! The parser asks for them one at a time, since `[` begins a set in a lexer rule and arguments in a
//! parser rule.

use std::ops::Range;

use crate::diagnostic::{Antlr, Diagnostic, Place, Problem};
use crate::notation::ast::Name;
use crate::notation::passage::{
    Passage, is_blank, is_name_part, is_typographic_quote, on_one_line, run,
};

pub type Outcome<T> = Result<T, Diagnostic>;

pub struct Scanner<'a> {
    pub passage: &'a Passage,
    /// Never at white space, or at a comment that is closed.
    at: usize,
    /// The extent of each token that has been passed.
    passed: Vec<Range<usize>>,
}

/// The length of the comment with which `text` begins, if it begins with one that is closed.
fn comment(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(rest) => Some(rest.find("*/")? + "/**/".len()),
        None => text.starts_with("//").then(|| run(text, |next| next != '\n')),
    }
}

/// The length of the white space and comments with which `text` begins.
fn blanks(text: &str) -> usize {
    let mut at = run(text, is_blank);
    while let Some(length) = comment(&text[at..]) {
        at += length;
        at += run(&text[at..], is_blank);
    }
    at
}

/// The length of `text` up to and with the next `close` that no backslash escapes, on this line.
fn quoted(text: &str, close: u8) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1).take_while(|&(_, byte)| byte != b'\n');
    loop {
        match bytes.next()? {
            (_, b'\\') => _ = bytes.next(),
            (at, byte) if byte == close => return Some(at + 1),
            _ => {}
        }
    }
}

impl<'a> Scanner<'a> {
    pub fn new(passage: &'a Passage) -> Self {
        Self { passage, at: blanks(passage.text()), passed: Vec::new() }
    }

    pub fn rest(&self) -> &'a str {
        &self.passage.text()[self.at..]
    }

    /// Passes a token of this length, and gives its extent.
    fn pass(&mut self, length: usize) -> Range<usize> {
        let range = self.at..self.at + length;
        self.passed.push(range.clone());
        self.at = range.end + blanks(&self.rest()[length..]);
        range
    }

    /// How many tokens have been passed.
    pub fn mark(&self) -> usize {
        self.passed.len()
    }

    /// The place of the tokens that were passed after `mark`, of which there must be one.
    pub fn since(&self, mark: usize) -> Place {
        self.passage.place(self.passed[mark].start..self.passed[self.mark() - 1].end)
    }

    pub fn text_since(&self, mark: usize) -> String {
        on_one_line(self.passage.text(), self.passed[mark..].iter().cloned())
    }

    /// The place of the token that was passed last.
    pub fn previous(&self) -> Place {
        self.passage.place(self.passed.last().cloned().unwrap_or_default())
    }

    /// The place of the next word or character, or at the end, of the last token.
    pub fn here(&self) -> Place {
        let Some(next) = self.rest().chars().next() else { return self.previous() };
        self.passage.place(self.at..self.at + self.word().len().max(next.len_utf8()))
    }

    pub fn sees(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        self.sees(sign) && !self.pass(sign.len()).is_empty()
    }

    pub fn expect(&mut self, sign: &'static str) -> Outcome<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.unexpected(Antlr::Missing(sign))) }
    }

    /// `problem` at the next token, unless that is wrong wherever it stands.
    pub fn unexpected(&self, problem: Antlr) -> Diagnostic {
        let problem = match self.rest().chars().next() {
            _ if self.sees("/*") => Antlr::Unterminated("comment").into(),
            Some(quote) if is_typographic_quote(quote) => Problem::TypographicQuote(quote),
            Some('"') => Antlr::DoubleQuotes.into(),
            _ => problem.into(),
        };
        Diagnostic::new(problem, self.here())
    }

    /// The name or number that comes next, which is empty if none does.
    pub fn word(&self) -> &'a str {
        &self.rest()[..run(self.rest(), is_name_part)]
    }

    /// What comes after that.
    pub fn after_word(&self) -> &'a str {
        let rest = &self.rest()[self.word().len()..];
        &rest[blanks(rest)..]
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(word)
    }

    /// Passes `word {`. Without the brace, `options` and the like are names.
    pub fn eat_section(&mut self, word: &str) -> bool {
        self.word() == word && self.after_word().starts_with('{') && self.eat(word) && self.eat("{")
    }

    pub fn sees_name(&self) -> bool {
        self.rest().starts_with(char::is_alphabetic)
    }

    pub fn name(&mut self) -> Outcome<Name> {
        match self.sees_name() {
            true => self.name_or_number(),
            false => Err(self.unexpected(Antlr::Expected("a name"))),
        }
    }

    pub fn name_or_number(&mut self) -> Outcome<Name> {
        let word = self.word();
        if word.is_empty() {
            return Err(self.unexpected(Antlr::Expected("a name or a number")));
        }
        self.pass(word.len());
        Ok(Name { text: word.into(), place: self.previous() })
    }

    /// Passes the literal or the set that begins here, and gives the extent of its inside.
    pub fn quoted(&mut self) -> Outcome<Range<usize>> {
        let (close, what) = if self.sees("[") { (b']', "set") } else { (b'\'', "string literal") };
        let unterminated = || Diagnostic::new(Antlr::Unterminated(what), self.here());
        let range = self.pass(quoted(self.rest(), close).ok_or_else(unterminated)?);
        Ok(range.start + 1..range.end - 1)
    }

    /// Passes the code in braces or brackets that begins here. Those in its strings and comments do
    /// not count.
    pub fn code(&mut self) -> Outcome<Place> {
        let (open, close, what) =
            if self.sees("[") { ('[', ']', "argument list") } else { ('{', '}', "action") };
        let (text, mut at, mut depth) = (self.rest(), 0, 0);
        // A quote that nothing closes, as in Rust's `&'a str`, is not looked for again on its line.
        let mut unquoted = 0;
        while let Some(next) = text[at..].chars().next() {
            let rest = &text[at..];
            at += match next {
                '\\' => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
                '"' | '\'' if at >= unquoted => quoted(rest, next as u8).unwrap_or_else(|| {
                    unquoted = at + run(rest, |next| next != '\n');
                    1
                }),
                '/' if rest.starts_with("/*") => comment(rest).unwrap_or(rest.len()),
                '/' if open == '{' => comment(rest).unwrap_or(1),
                _ => next.len_utf8(),
            };
            depth += usize::from(next == open);
            depth -= usize::from(next == close);
            if depth == 0 {
                self.pass(at);
                return Ok(self.previous());
            }
        }
        Err(Diagnostic::new(Antlr::Unterminated(what), self.here()))
    }
}
