//! The tokens of W3C's EBNF.

use std::ops::Range;

use crate::diagnostic::{Ebnf, Native, Problem, Reading};
use crate::notation::passage::{is_blank, is_name_part, is_typographic_quote, run};
use crate::notation::productions::layout;
use crate::notation::productions::terminals::value;

pub struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
    /// No token comes before it on its line.
    pub is_first: bool,
}

pub enum Kind {
    /// Where the name is, without its angle brackets.
    Name(Range<usize>),
    Defines,
    /// With its quotes.
    String,
    /// `#xN`
    Value,
    /// With its brackets. It may be a production's number.
    Class,
    /// `[http://…]`: the rule of another document.
    Link,
    Punct(char),
    Terminals,
    Pass,
    Bad(Box<Problem>),
}

/// Leaves out comments and the notes of constraints.
pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    is_first: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, is_first: true }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        loop {
            let rest = &self.text[self.at..];
            let length = ignored(rest, self.is_first);
            if length == 0 {
                break;
            }
            self.is_first |= rest[..length].contains(['\n', '\r']);
            self.at += length;
        }
        let start = self.at;
        let (kind, length) = token(&self.text[start..], start)?;
        self.at += length;
        Some(Token { kind, range: start..self.at, is_first: std::mem::take(&mut self.is_first) })
    }
}

/// The length of the text up to the first `end` after its first byte, or else up to a line end.
fn until(text: &str, end: char) -> Result<usize, usize> {
    let length = 1 + run(&text[1..], |next| next != end && !matches!(next, '\n' | '\r'));
    if text[length..].starts_with(end) { Ok(length + 1) } else { Err(length) }
}

/// The length of the white space, comment or note with which `text` begins.
fn ignored(text: &str, is_first: bool) -> usize {
    let line = || run(text, |next| !matches!(next, '\n' | '\r'));
    match text.as_bytes() {
        _ if let Some(comment) = layout::block_comment(text) => comment.unwrap_or(0),
        _ if is_first && layout::is_comment_line(text) => line(),
        [b'/', b'/', ..] | [b'#'] | [b'#', b' ' | b'\t' | b'\n' | b'\r' | b'#', ..] => line(),
        [b'[', ..] => {
            let inside = text[1..].trim_start_matches(is_blank);
            let (word, after) = inside.split_at(run(inside, |next| next.is_ascii_alphabetic()));
            let is_note = ["WFC", "VC"].iter().any(|note| word.eq_ignore_ascii_case(note));
            let end = || 1 + run(&text[1..], |next| next != '[' && next != ']');
            let end = (is_note && after.starts_with(':')).then(end);
            end.filter(|&end| text[end..].starts_with(']')).map_or(0, |end| end + 1)
        }
        _ => run(text, is_blank),
    }
}

fn is_address(text: &str) -> bool {
    let text = text.trim_start_matches(is_blank);
    text.starts_with("http://") || text.starts_with("https://")
}

/// The token with which `text` begins, and its length. `offset` is where `text` is.
fn token(text: &str, offset: usize) -> Option<(Kind, usize)> {
    let bad = |problem: Problem, length| (Kind::Bad(Box::new(problem)), length);
    let first = text.chars().next()?;
    Some(match first {
        ':' if text.starts_with("::=") => (Kind::Defines, 3),
        '/' if text.starts_with("/*") => bad(Native::UnclosedComment.into(), text.len()),
        '(' if text.starts_with("(*") => bad(Reading::UnclosedComment("*)").into(), text.len()),
        '(' | ')' | '|' | '-' | '?' | '*' | '+' => (Kind::Punct(first), 1),
        '"' | '\'' => match until(text, first) {
            Ok(length) => (Kind::String, length),
            Err(length) => bad(Ebnf::UnclosedString.into(), length),
        },
        '[' => match until(text, ']') {
            // The name of the document may follow as a superscript.
            Ok(length) if is_address(&text[1..]) => {
                (Kind::Link, length + run(&text[length..], is_name_part))
            }
            Ok(length) => (Kind::Class, length),
            Err(length) => bad(Problem::Unclosed('['), length),
        },
        '<' => match until(text, '>') {
            Ok(length) if length > 2 => (Kind::Name(offset + 1..offset + length - 1), length),
            Ok(length) => bad(Ebnf::Stray('<').into(), length),
            Err(length) => bad(Problem::Unclosed('<'), length),
        },
        '#' if let Some(length) = value(text) => (Kind::Value, length),
        '@' => match &text[..1 + run(&text[1..], is_name_part)] {
            word @ "@terminals" => (Kind::Terminals, word.len()),
            word @ "@pass" => (Kind::Pass, word.len()),
            word => bad(Ebnf::UnknownDirective.into(), word.len()),
        },
        _ if is_name_part(first) => {
            let mut length = run(text, is_name_part);
            while let Some(more) = text[length..].strip_prefix(['-', '.'])
                && more.starts_with(is_name_part)
            {
                length += 1 + run(more, is_name_part);
            }
            (Kind::Name(offset..offset + length), length)
        }
        _ if is_typographic_quote(first) => bad(Problem::TypographicQuote(first), first.len_utf8()),
        _ => bad(Ebnf::Stray(first).into(), first.len_utf8()),
    })
}
