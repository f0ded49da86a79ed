//! ABNF text to tokens, without comments and without the page furniture of an RFC.

use std::ops::Range;

use super::furniture;
use crate::diagnostic::{Abnf, Problem};
use crate::notation::passage::{is_blank, is_typographic_quote, run};

pub struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
    /// The column of a token that begins its line.
    pub indent: Option<usize>,
}

pub enum Kind {
    Name,
    Equals,
    EqualsSlash,
    /// `/`, or `|`.
    Or,
    Open(char),
    Close(char),
    /// `2*5`, `3`, or with `list`, `1#`.
    Repeat {
        min: u32,
        max: Option<u32>,
        list: bool,
    },
    /// The text between the quotes.
    String {
        text: Range<usize>,
        exact: bool,
    },
    /// A sequence of ranges, so that `%x41-5A` and `%x0D.0A` are one kind.
    Values(Vec<(u32, u32)>),
    Prose,
    /// Left for the parser to report, which gives one error a rule.
    Bad(Box<Problem>),
}

impl Kind {
    pub fn defines(&self) -> bool {
        matches!(self, Self::Equals | Self::EqualsSlash)
    }

    /// Whether a rule can end here.
    pub fn ends_element(&self) -> bool {
        matches!(
            self,
            Self::Name | Self::Close(_) | Self::String { .. } | Self::Values(_) | Self::Prose
        )
    }
}

fn bad(problem: impl Into<Problem>) -> Kind {
    Kind::Bad(Box::new(problem.into()))
}

pub fn tokens(text: &str) -> Vec<Token> {
    // U+2028 and U+2029 end no comment, except in a text that has nothing else between its rules.
    let begins_rule = |line: &str| furniture::begins_rule(line.trim_start_matches(is_blank));
    let separated =
        !text.contains(['\n', '\r']) && text.split(is_line_end).skip(1).any(begins_rule);
    scan(text, 0, if separated { is_line_end } else { is_newline })
}

/// The tokens of some whole lines of a document.
pub fn tokens_in(text: &str, lines: Range<usize>) -> Vec<Token> {
    scan(&text[..lines.end], lines.start, is_newline)
}

fn scan(text: &str, mut at: usize, ends_comment: fn(char) -> bool) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut indent = Some(0);
    while let Some(next) = text[at..].chars().next() {
        let rest = &text[at..];
        if is_line_end(next) {
            indent = Some(0);
            at += next.len_utf8();
        } else if is_blank(next) {
            indent = indent.map(|column| next_column(column, next));
            at += next.len_utf8();
        } else if next == ';' {
            at += run(rest, |next| !ends_comment(next));
        } else if let Some(length) = indent.and_then(|_| furniture::length(line(rest))) {
            // What follows on the line is not looked at as furniture again.
            at += length + run(&rest[length..], |next| is_blank(next) && !is_line_end(next));
            indent = indent.filter(|_| !text[at..].starts_with('<'));
        } else {
            let (kind, part) = token(rest, at, next);
            let end = at + part.end;
            let skip = if matches!(kind, Kind::Bad(_)) { line(&text[end..]).len() } else { 0 };
            tokens.push(Token { kind, range: at + part.start..end, indent: indent.take() });
            at = end + skip;
        }
    }
    tokens
}

/// The column after a blank that stands in `column`.
pub fn next_column(column: usize, blank: char) -> usize {
    if blank == '\t' { column / 8 * 8 + 8 } else { column + 1 }
}

fn is_newline(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

fn line(text: &str) -> &str {
    &text[..run(text, |character| !is_line_end(character))]
}

pub fn is_name_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_')
}

/// The token at the start of `rest`, which is at `offset`, and its extent in `rest`.
fn token(rest: &str, offset: usize, first: char) -> (Kind, Range<usize>) {
    let (kind, length) = match rest.as_bytes() {
        [b'=', b'/' | b'|', ..] => (Kind::EqualsSlash, 2),
        [b'=', ..] => (Kind::Equals, 1),
        [b':', b':', b'=', ..] => (bad(Abnf::BnfEquals), 3),
        [b':', b'=', ..] => (bad(Abnf::BnfEquals), 2),
        [b'/' | b'|', ..] => (Kind::Or, 1),
        [b'(' | b'[', ..] => (Kind::Open(first), 1),
        [b')' | b']', ..] => (Kind::Close(first), 1),
        [b'0'..=b'9' | b'*' | b'#', ..] => repeat(rest),
        [b'"', ..] => return string(rest, offset, 0, false),
        [b'\'', ..] => return string(rest, offset, 0, true),
        [b'%', case @ (b's' | b'S' | b'i' | b'I'), b'"' | b'\'', ..] => {
            return string(rest, offset, 2, case.eq_ignore_ascii_case(&b's'));
        }
        [b'%', b's' | b'S' | b'i' | b'I', ..] if rest[2..].starts_with(is_typographic_quote) => {
            let quote = rest[2..].chars().next().unwrap_or(first);
            return (bad(Problem::TypographicQuote(quote)), 2..2 + quote.len_utf8());
        }
        [b'%', ..] => {
            let length = 1 + run(&rest[1..], |next| is_name_part(next) || next == '.');
            (values(&rest[1..length]).unwrap_or_else(|| bad(Abnf::BadValue)), length)
        }
        [b'<', ..] => prose(rest),
        _ if first.is_ascii_alphabetic() || first == '_' => (Kind::Name, run(rest, is_name_part)),
        _ if is_typographic_quote(first) => {
            (bad(Problem::TypographicQuote(first)), first.len_utf8())
        }
        _ => (bad(Abnf::Stray(first)), first.len_utf8()),
    };
    (kind, 0..length)
}

/// Saturates, so that a huge number meets a limit and does not wrap.
fn number(digits: &str, base: u32) -> Option<u32> {
    let mut digits = digits.chars().map(|digit| digit.to_digit(base));
    let first = digits.next()??;
    digits.try_fold(first, |value, digit| Some(value.saturating_mul(base).saturating_add(digit?)))
}

fn repeat(rest: &str) -> (Kind, usize) {
    let digits = |text: &str| run(text, |next| next.is_ascii_digit());
    let sign = digits(rest);
    let min = number(&rest[..sign], 10).unwrap_or(0);
    if !rest[sign..].starts_with(['*', '#']) {
        return (Kind::Repeat { min, max: Some(min), list: false }, sign);
    }
    let end = sign + 1 + digits(&rest[sign + 1..]);
    if rest.starts_with('#') && end == 1 && rest[1..].starts_with(is_blank) {
        return (bad(Abnf::HashComment), 1);
    }
    let list = rest[sign..].starts_with('#');
    (Kind::Repeat { min, max: number(&rest[sign + 1..end], 10), list }, end)
}

/// The string whose opening quote is at `open`.
fn string(rest: &str, offset: usize, open: usize, exact: bool) -> (Kind, Range<usize>) {
    let quote = char::from(rest.as_bytes()[open]);
    let start = open + 1;
    let end = start + run(&rest[start..], |next| next != quote && matches!(next, ' '..='~'));
    match rest[end..].chars().next() {
        Some(next) if next == quote => {
            (Kind::String { text: offset + start..offset + end, exact }, 0..end + 1)
        }
        Some(next) if is_typographic_quote(next) => {
            (bad(Problem::TypographicQuote(next)), end..end + next.len_utf8())
        }
        Some(next) if !is_line_end(next) => (bad(Abnf::InString(next)), end..end + next.len_utf8()),
        _ => (bad(Abnf::UnclosedString), 0..end),
    }
}

/// What follows `%`.
fn values(text: &str) -> Option<Kind> {
    let base = match text.chars().next()?.to_ascii_lowercase() {
        'b' => 2,
        'd' => 10,
        'x' => 16,
        _ => return None,
    };
    let single = |digits| number(digits, base).map(|value| (value, value));
    Some(Kind::Values(match text[1..].split_once('-') {
        Some((first, last)) => vec![(number(first, base)?, number(last, base)?)],
        None => text[1..].split('.').map(single).collect::<Option<_>>()?,
    }))
}

/// Whether a `>` comes soon, and before any `<` but that of a `<">`.
fn closes_again(text: &str) -> bool {
    const SOON: usize = 400;
    let text = text[..text.floor_char_boundary(SOON)].replace("<\">", "");
    let rule = text
        .lines()
        .enumerate()
        .take_while(|(index, line)| *index == 0 || !furniture::begins_rule(line.trim_start()));
    rule.flat_map(|(_, line)| line.chars()).find(|next| "<>".contains(*next)) == Some('>')
}

/// Prose may run over several lines, but a forgotten `>` must not swallow the next rule.
fn prose(rest: &str) -> (Kind, usize) {
    let mut at = 0;
    loop {
        at += run(&rest[at..], |next| next != '>' && !is_line_end(next));
        // Older documents write `<">` for the quote, also inside prose.
        if at > 2
            && rest[..at].ends_with("<\"")
            && rest[at..].starts_with('>')
            && closes_again(&rest[at + 1..])
        {
            at += 1;
            continue;
        }
        if rest[at..].starts_with('>') {
            return (Kind::Prose, at + 1);
        }
        at += run(&rest[at..], is_blank);
        let name = run(&rest[at..], is_name_part);
        if at == rest.len() || rest[at + name..].trim_start_matches(is_blank).starts_with('=') {
            return (bad(Abnf::UnclosedProse), rest[..at].trim_end_matches(is_blank).len());
        }
    }
}
