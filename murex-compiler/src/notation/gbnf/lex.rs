//! The rules of a GBNF text, as tokens.

use crate::diagnostic::{Native, Notation, Problem, Reading, Report};
use crate::notation::ast::Expr;
use crate::notation::passage::{Passage, is_blank, is_name_part, is_typographic_quote, run};
use crate::notation::productions::layout::{self, is_line_end, is_space};
use crate::notation::productions::{Kind, Production, Token, terminals};

/// The rules from `at` on. `guessed` says that the text's encoding was a guess.
pub fn productions(
    passage: &Passage,
    mut at: usize,
    guessed: bool,
    report: &mut Report,
) -> Vec<Production> {
    let text = passage.text();
    let (mut rules, mut is_first, mut depth) = (Vec::<Production>::new(), true, 0_usize);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(length) = ignored(rest, is_first) {
            is_first |= rest[..length].contains(is_line_end);
            at += length;
            continue;
        }
        if let Some((name, end)) = head(rest) {
            let head = [at..at + name, at + end - "::=".len()..at + end];
            rules.push(Production { name: rest[..name].into(), head, tokens: Vec::new() });
            (at, is_first, depth) = (at + end, false, 0);
            continue;
        }
        let Some(Production { tokens, .. }) = rules.last_mut() else {
            let line = at..at + layout::line(rest).len();
            report.add(Reading::ExpectedRule(Notation::Gbnf), passage.place(line));
            break;
        };
        let (mut kind, length) = token(passage, at, first);
        let is_open = depth > 0 || tokens.last().is_none_or(|last| matches!(last.kind, Kind::Bar));
        match kind {
            Kind::Bar | Kind::Bad(_) => {}
            _ if is_first && !is_open => kind = Kind::bad(Reading::AfterLineEnd),
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ if guessed && !rest[..length].is_ascii() => kind = Kind::bad(Native::LegacyEncoding),
            _ => {}
        }
        tokens.push(Token { kind, range: at..at + length });
        (at, is_first) = (at + length, false);
    }
    rules
}

/// The length of the white space or the comment with which `text` begins.
fn ignored(text: &str, is_first: bool) -> Option<usize> {
    match text.chars().next()? {
        first if is_blank(first) => Some(run(text, is_blank)),
        first if first == '#' || text.starts_with("//") || first == ';' && is_first => {
            Some(layout::line(text).len())
        }
        _ => layout::block_comment(text)?.ok(),
    }
}

fn name(text: &str) -> usize {
    run(text, |next| is_name_part(next) || next == '-')
}

/// The length of the name with which `text` begins and, if `::=` follows, where that ends.
fn head(text: &str) -> Option<(usize, usize)> {
    let length = Some(name(text)).filter(|&length| length > 0)?;
    let rest = text[length..].trim_start_matches(is_blank).strip_prefix("::=")?;
    Some((length, text.len() - rest.len()))
}

/// The token at `at`, which begins with `first`, and its length.
fn token(passage: &Passage, at: usize, first: char) -> (Kind, usize) {
    let text = &passage.text()[at..];
    if let Some(Err(end)) = layout::block_comment(text) {
        return (Kind::bad(Reading::UnclosedComment(end)), text.len());
    }
    let kind = match first {
        '"' => {
            return match delimited(text, '"') {
                Ok(length) => (string(&text[1..length - 1]), length),
                Err(length) => (Kind::bad(Reading::UnclosedString), length),
            };
        }
        '[' => {
            return match delimited(text, ']') {
                Ok(length) => {
                    let place = passage.place(at..at + length);
                    (terminals::class(&text[1..length - 1], character, place), length)
                }
                Err(length) => (Kind::bad(Problem::Unclosed('[')), length),
            };
        }
        '{' => return terminals::count(text),
        '<' | '!' if text.strip_prefix('!').unwrap_or(text).starts_with('<') => {
            let length = run(text, |next| next != '>' && !is_blank(next));
            let length = length + usize::from(text[length..].starts_with('>'));
            return (Kind::bad(Reading::ModelToken), length);
        }
        '(' => Kind::Open(first),
        ')' => Kind::Close(first),
        '|' => Kind::Bar,
        '*' | '+' | '?' => Kind::postfix(first),
        '.' => Kind::Class(Expr::char_range('\0', char::MAX)),
        _ if is_typographic_quote(first) => Kind::bad(Problem::TypographicQuote(first)),
        _ => match name(text) {
            0 => Kind::bad(Reading::Stray(first, Notation::Gbnf)),
            length => return (Kind::Name(text[..length].into()), length),
        },
    };
    (kind, first.len_utf8())
}

/// The length of the string or class with which `text` begins, or of as much as there is of it.
/// It may run over lines, but a forgotten `end` must not swallow the next rule.
fn delimited(text: &str, end: char) -> Result<usize, usize> {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, next)) = characters.next() {
        match next {
            '\\' => _ = characters.next(),
            _ if next == end => return Ok(at + 1),
            _ if is_line_end(next)
                && head(text[at + 1..].trim_start_matches(is_space)).is_some() =>
            {
                return Err(text[..at].trim_end().len());
            }
            _ => {}
        }
    }
    Err(text.trim_end().len())
}

fn character(text: &mut &str) -> Option<u32> {
    terminals::escaped(text, "\\\"[]-")
}

fn string(mut inside: &str) -> Kind {
    let mut value = String::new();
    while !inside.is_empty() {
        match character(&mut inside).and_then(char::from_u32) {
            Some(next) => value.push(next),
            None => return Kind::bad(Reading::BadEscape),
        }
    }
    Kind::Text(value)
}
