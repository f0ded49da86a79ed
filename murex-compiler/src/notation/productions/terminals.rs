//! Strings, escapes, classes of characters, and counts.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::Kind;
use super::layout::{self, is_line_end, is_space};
use crate::diagnostic::{Native, Place, Problem, Reading, Warning};
use crate::notation::ast::{Expr, characters, complement};
use crate::notation::passage::{is_blank, run};

/// Whether this is how textbooks write the empty word.
pub fn is_empty_word(word: &str) -> bool {
    ["ε", "ϵ", "ɛ", "λ", "Λ", "epsilon", "EPSILON"].contains(&word)
}

/// The length of the `#xN` with which `text` begins, if it does.
pub fn value(text: &str) -> Option<usize> {
    let digits = run(text.strip_prefix("#x")?, |next| next.is_ascii_hexdigit());
    (digits > 0).then_some(2 + digits)
}

/// Takes a character or a `#xN` off `text`, and gives its number, saturated.
pub fn member(text: &mut &str) -> Option<u32> {
    let first = text.chars().next()?;
    let (value, length) = match value(text) {
        Some(length) => (u32::from_str_radix(&text[2..length], 16).unwrap_or(u32::MAX), length),
        None => (first.into(), first.len_utf8()),
    };
    *text = &text[length..];
    Some(value)
}

/// Takes a character or an escape off `text`, and gives its number. `None` for an unknown escape.
/// `plain` has the characters that stand for themselves after a backslash.
pub fn escaped(text: &mut &str, plain: &str) -> Option<u32> {
    let mut rest = text.chars();
    let value = match rest.next()? {
        '\\' => match rest.next()? {
            'n' => 0x0A,
            'r' => 0x0D,
            't' => 0x09,
            letter @ ('x' | 'u' | 'U') => {
                let length = 2 << "xuU".find(letter)?;
                let (digits, after) = rest.as_str().split_at_checked(length)?;
                rest = after.chars();
                digits.chars().try_fold(0, |value, digit| Some(value << 4 | digit.to_digit(16)?))?
            }
            other => plain.contains(other).then_some(other.into())?,
        },
        other => other.into(),
    };
    *text = rest.as_str();
    Some(value)
}

/// The characters of a class, which `member` takes off one by one. If it has none, the reason.
pub fn set(
    mut members: &str,
    member: impl Fn(&mut &str) -> Option<u32>,
) -> Result<Result<ClassUnicode, Warning>, Problem> {
    let (mut ranges, mut warning) = (Vec::new(), Warning::Surrogate);
    while !members.is_empty() {
        let first = member(&mut members).ok_or(Reading::BadEscape)?;
        let mut last = first;
        if let Some(rest) = members.strip_prefix('-').filter(|rest| !rest.is_empty()) {
            members = rest;
            last = member(&mut members).ok_or(Reading::BadEscape)?;
        }
        if first > last {
            return Err(Problem::ReversedRange);
        }
        match characters(first, last) {
            Ok((first, last)) => ranges.push(ClassUnicodeRange::new(first, last)),
            Err(reason) => warning = reason,
        }
    }
    Ok(if ranges.is_empty() { Err(warning) } else { Ok(ClassUnicode::new(ranges)) })
}

/// The class that has `inside` between its brackets.
pub fn class(inside: &str, member: impl Fn(&mut &str) -> Option<u32>, place: Place) -> Kind {
    let negated = inside.strip_prefix('^');
    match (set(negated.unwrap_or(inside), member), negated) {
        _ if matches!(inside, "" | "^") => Kind::bad(Reading::EmptyClass),
        (Err(problem), _) => Kind::bad(problem),
        (Ok(Ok(set)), None) => Kind::Class(Expr::class(&set)),
        (Ok(Err(warning)), None) => Kind::Class(Expr::Unmatchable(Box::new(warning), place)),
        (Ok(set), Some(_)) => {
            Kind::Class(Expr::class(&complement(&set.unwrap_or_else(|_| ClassUnicode::empty()))))
        }
    }
}

/// A class in a notation that has none of its own, so that it is borrowed from W3C or from regex.
pub fn borrowed_class(inside: &str, place: Place) -> Kind {
    let either = |text: &mut &str| match *text {
        rest if rest.starts_with('\\') && rest.len() > 1 => escaped(text, "\\\"'[]^-./"),
        _ => member(text),
    };
    class(inside, either, place)
}

/// What is between the `[` with which `text` begins and a `]` soon after it.
pub fn bracketed(text: &str) -> Option<&str> {
    const LONGEST: usize = 200;
    let rest = text.strip_prefix('[')?;
    let ends = |(_, next): &(usize, char)| *next == ']' || is_line_end(*next);
    let (length, end) = rest.char_indices().take(LONGEST).find(ends)?;
    (end == ']').then(|| &rest[..length])
}

/// Whether brackets with this between them are plainly a class, and no option.
pub fn is_class(inside: &str) -> bool {
    let has_string = ['"', '\''].iter().any(|&quote| inside.matches(quote).count() > 1);
    let has_name = inside.match_indices('<').any(|(at, _)| layout::angled(&inside[at..]).is_some());
    let has_value = inside.match_indices('#').any(|(at, _)| value(&inside[at..]).is_some());
    let has_escape = inside.split('\\').skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
    let mut letters = inside.trim_start_matches(|next: char| next.is_ascii_punctuation()).chars();
    let opens_with_range = matches!((letters.next(), letters.next(), letters.next()),
        (Some(first), Some('-'), Some(last)) if first.is_alphanumeric() && last.is_alphanumeric());
    let is_padded = inside.starts_with(is_space) && inside.ends_with(is_space);
    let is_negated = inside.len() > 1 && inside.starts_with('^');
    !has_string
        && !has_name
        && !is_padded
        && (opens_with_range || is_negated || has_value || has_escape)
}

/// The string with which `text` begins, and its length. If it does not end on its line, that
/// line's length.
pub fn string(text: &str, has_escapes: bool) -> Result<(Kind, usize), usize> {
    let (quote, mut rest) = (char::from(text.as_bytes()[0]), &text[1..]);
    // The quote itself: Wirth doubles it, and others leave it between two more.
    let quotes = text.bytes().take(5).take_while(|&next| char::from(next) == quote).count();
    if matches!(quotes, 3 | 4) {
        return Ok((Kind::Text(quote.into()), quotes));
    }
    let mut value = Some(String::new());
    while !rest.starts_with(quote) {
        let next = rest.chars().next().filter(|&next| !is_line_end(next));
        let next = next.ok_or(text.len() - rest.len())?;
        let meant = match has_escapes && next == '\\' {
            true => escaped(&mut rest, "\\\"'").or_else(|| control(&mut rest)),
            false => {
                rest = &rest[next.len_utf8()..];
                Some(next.into())
            }
        };
        value = value.zip(meant.and_then(char::from_u32)).map(|(mut value, meant)| {
            value.push(meant);
            value
        });
    }
    let kind = value.map_or_else(|| Kind::bad(Reading::BadEscape), Kind::Text);
    Ok((kind, text.len() - rest.len() + 1))
}

/// Takes a backslash off `text`, with the letter of one of C's rarer escapes if that follows.
fn control(text: &mut &str) -> Option<u32> {
    *text = &text[1..];
    let escapes = [('a', 0x07), ('b', 0x08), ('f', 0x0C), ('v', 0x0B)];
    let (_, value) = escapes.into_iter().find(|(letter, _)| text.starts_with(*letter))?;
    *text = &text[1..];
    Some(value)
}

/// `{3}`, `{3,}` or `{3,5}`, and its length.
pub fn count(text: &str) -> (Kind, usize) {
    let end = 1 + run(&text[1..], |next| next.is_ascii_digit() || is_blank(next) || next == ',');
    // A huge number saturates, and so meets a limit.
    let number = |digits: &str| {
        let digits = digits.trim_matches(is_blank);
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then(|| digits.parse().unwrap_or(u32::MAX))
    };
    let bounds = match text[1..end].split_once(',') {
        None => number(&text[1..end]).map(|count| (count, Some(count))),
        Some((min, max)) if max.chars().all(is_blank) => number(min).map(|min| (min, None)),
        Some((min, max)) => number(min).zip(number(max).map(Some)),
    };
    match (bounds, text[end..].starts_with('}')) {
        (Some((min, max)), true) => (Kind::Postfix(min, max), end + 1),
        (_, is_closed) => (Kind::bad(Native::BadCount), end + usize::from(is_closed)),
    }
}
