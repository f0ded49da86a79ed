//! Draws a place in a text for a message: position, line, caret.

use std::fmt;
use std::ops::Range;

use super::Source;

/// How many characters are shown before the place, of it, and after it.
const CONTEXT: usize = 60;

pub fn write(f: &mut fmt::Formatter<'_>, source: &Source, range: &Range<usize>) -> fmt::Result {
    let (number, column) = source.position(range.start);
    let (_, line) = source.line(range.start);
    let (start, end) = (range.start.min(line.end), range.end.min(line.end));

    let before = &source.text[line.start..start];
    let before = match before.char_indices().rev().nth(CONTEXT) {
        Some((cut, _)) => format!("…{}", printable(&before[cut..])),
        None => printable(before),
    };
    let marked = clipped(&source.text[start..end]);
    let after = clipped(&source.text[end..line.end]);

    let gutter = " ".repeat(number.to_string().len());
    let indent = " ".repeat(before.chars().count());
    let carets = "^".repeat(marked.chars().count().max(1));
    writeln!(f, "{gutter} at {}:{number}:{column}", source.origin)?;
    writeln!(f, "{number} | {before}{marked}{after}")?;
    writeln!(f, "{gutter} | {indent}{carets}")
}

fn clipped(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}…", printable(&text[..cut])),
        None => printable(text),
    }
}

/// Keeps control characters from the terminal, one column each so that the caret stays true.
fn printable(text: &str) -> String {
    let shown = |character: char| match character {
        _ if character.is_whitespace() => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(shown).collect()
}
