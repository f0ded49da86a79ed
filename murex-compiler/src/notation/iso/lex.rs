//! The lexemes of ISO's and Wirth's EBNF.

use std::ops::Range;

use crate::diagnostic::{Notation, Problem, Reading};
use crate::notation::passage::{Passage, is_blank, is_name_part, is_typographic_quote, run};
use crate::notation::productions::layout::{self, is_line_end, is_space};
use crate::notation::productions::{Kind, terminals};

pub struct Lexeme {
    pub sort: Sort,
    pub range: Range<usize>,
    /// Nothing but comments comes before it on its line.
    pub is_first: bool,
}

pub enum Sort {
    /// A name, or a part of one.
    Word,
    Defines,
    /// `;` or `.`
    End,
    /// One in brackets, which may be all that a rule says.
    Comment,
    Token(Kind),
}

/// The lexemes from `start` on. Strings have escapes if the text reads better so, or is in Go's form.
pub fn lexemes(passage: &Passage, start: usize) -> Vec<Lexeme> {
    let (text, plain) = (passage.text(), scan(passage, start, false));
    if !text.contains('\\') {
        return plain;
    }
    let flaws = |lexemes: &[Lexeme]| {
        lexemes.iter().filter(|each| matches!(each.sort, Sort::Token(Kind::Bad(_)))).count()
    };
    let escaped = scan(passage, start, true);
    let is_iso = |each: &Lexeme| matches!(&text[each.range.clone()], "," | ";");
    let is_go = !escaped.iter().any(is_iso);
    if flaws(&escaped) < flaws(&plain) + usize::from(is_go) { escaped } else { plain }
}

fn scan(passage: &Passage, mut at: usize, has_escapes: bool) -> Vec<Lexeme> {
    let (text, mut lexemes, mut is_first) = (passage.text(), Vec::<Lexeme>::new(), true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_comment = match first {
            ';' => is_first && !ends_rule(text, at + 1),
            _ => layout::is_comment_line(rest),
        };
        if is_blank(first) || is_comment {
            is_first |= is_line_end(first);
            at += if is_comment { layout::line(rest).len() } else { first.len_utf8() };
            continue;
        }
        let follows_item = lexemes.last().is_some_and(|last| {
            last.range.end == at
                && matches!(
                    last.sort,
                    Sort::Word | Sort::Token(Kind::Text(_) | Kind::Class(_) | Kind::Close(_))
                )
        });
        let (sort, length) = match layout::block_comment(rest) {
            Some(Ok(length)) => (Sort::Comment, length),
            Some(Err(end)) => (Sort::Token(Kind::bad(Reading::UnclosedComment(end))), rest.len()),
            None if first == '?' && follows_item => (Sort::Token(Kind::postfix(first)), 1),
            None => lexeme(passage, at, first, has_escapes),
        };
        let stays_first = is_first && matches!(sort, Sort::Comment);
        lexemes.push(Lexeme { sort, range: at..at + length, is_first });
        (at, is_first) = (at + length, stays_first);
    }
    lexemes
}

/// Whether a `;` that begins its line, and ends at `at`, ends a rule and is no mark of a comment.
fn ends_rule(text: &str, at: usize) -> bool {
    let rest = layout::line(&text[at..]).trim_start_matches(is_space);
    rest.is_empty() || ["(*", "/*", "//"].iter().any(|mark| rest.starts_with(mark))
}

/// The lexeme at `at`, which begins with `first`, and its length.
fn lexeme(passage: &Passage, at: usize, first: char, has_escapes: bool) -> (Sort, usize) {
    let text = &passage.text()[at..];
    let (kind, length) = match text.as_bytes() {
        [b'=', ..] => return (Sort::Defines, 1),
        [b'.', b'.', rest @ ..] => (Kind::Ellipsis, 2 + usize::from(rest.starts_with(b"."))),
        [b';' | b'.', ..] => return (Sort::End, 1),
        // The standard's signs for keyboards without brackets and bars.
        [b'(', b'/', b'*', ..] => (Kind::Open('('), 1),
        [b'(', b'/', ..] => (Kind::Open('['), 2),
        [b'/', b')', ..] => (Kind::Close(']'), 2),
        [b'(', b':', ..] => (Kind::Open('{'), 2),
        [b':', b')', ..] => (Kind::Close('}'), 2),
        [b'|' | b'/' | b'!', ..] => (Kind::Bar, 1),
        [b'[', ..]
            if let Some(inside) = terminals::bracketed(text).filter(|i| terminals::is_class(i)) =>
        {
            let length = inside.len() + 2;
            (terminals::borrowed_class(inside, passage.place(at..at + length)), length)
        }
        [b'(' | b'[' | b'{', ..] => (Kind::Open(first), 1),
        [b')' | b']' | b'}', ..] => (Kind::Close(first), 1),
        [b',', ..] => (Kind::Comma, 1),
        [b'-', ..] => (Kind::Minus, 1),
        [b'*' | b'+', ..] => (Kind::postfix(first), 1),
        [b'?', ..] => match text[1..].find('?') {
            Some(end) => (Kind::Prose, end + 2),
            None => (Kind::bad(Reading::UnclosedProse), 1),
        },
        [b'"' | b'\'' | b'`', ..] => terminals::string(text, has_escapes && first != '`')
            .unwrap_or_else(|length| (Kind::bad(Reading::UnclosedString), length)),
        [b'#', ..] if let Some(length) = terminals::value(text) => {
            (terminals::borrowed_class(&text[..length], passage.place(at..at + length)), length)
        }
        _ if let Some(times) = times(text) => times,
        _ if is_name_part(first) => return (Sort::Word, layout::word(text)),
        _ if first == '…' => (Kind::Ellipsis, first.len_utf8()),
        _ if is_typographic_quote(first) => {
            (Kind::bad(Problem::TypographicQuote(first)), first.len_utf8())
        }
        _ => (Kind::bad(Reading::Stray(first, Notation::IsoEbnf)), first.len_utf8()),
    };
    (Sort::Token(kind), length)
}

/// The `3 *` with which `text` begins, and its length. A huge number saturates, and meets a limit.
fn times(text: &str) -> Option<(Kind, usize)> {
    let (digits, rest) = text.split_at(run(text, |next| next.is_ascii_digit()));
    let rest = Some(rest).filter(|_| !digits.is_empty())?;
    let rest = rest.trim_start_matches(is_blank).strip_prefix('*')?;
    Some((Kind::Times(digits.parse().unwrap_or(u32::MAX)), text.len() - rest.len()))
}
