//! One line of a text with a stretch of it marked: clipped, escaped, and ready to be drawn.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Snippet};
use murex_views::escape;

/// How many characters are shown before the mark, of it, and after it.
const SHOWN: usize = 48;

/// So many bytes on each side of a mark are more than an excerpt shows.
pub const CONTEXT: usize = 4 * (SHOWN + 2);

/// A position in a named text. Both numbers count from 1.
pub struct Location<'a> {
    pub name: &'a str,
    pub line: usize,
    pub column: usize,
}

pub struct Excerpt {
    text: String,
    mark: Range<usize>,
}

impl Excerpt {
    /// The line of `bytes` on which `mark` begins.
    pub fn new(bytes: &[u8], mark: Range<usize>) -> Self {
        let before = &bytes[mark.start.saturating_sub(CONTEXT)..mark.start];
        let before = &before[memchr::memrchr(b'\n', before).map_or(0, |end| end + 1)..];
        let before: Vec<_> = escape::pieces(before).collect();
        let mut text = match before.len().checked_sub(SHOWN) {
            Some(cut @ 1..) => format!("…{}", before[cut..].concat()),
            _ => before.concat(),
        };

        let (marked, after) = bytes[mark.start..].split_at(mark.len());
        let start = text.len();
        // The end of a line is shown where it is the very thing that is marked.
        text += &if marked == b"\n" { escape::line(marked) } else { first_line(marked) };
        let mark = start..text.len();
        if !marked.contains(&b'\n') {
            text += &first_line(after);
        }
        Self { text, mark }
    }

    /// A whole message: the title, the location, the line with a caret, and the help.
    pub fn message<'a>(
        &'a self,
        (level, title): (Level<'a>, &'a str),
        location: &Location<'a>,
        label: Option<&'a str>,
        help: Option<&'a str>,
    ) -> Vec<Group<'a>> {
        let caret = AnnotationKind::Primary.span(self.mark.clone()).label(label);
        let snippet = Snippet::source(&self.text).line_start(location.line).annotation(caret);
        let help = help.map(|help| Level::HELP.message(help));
        let title = level.clone().primary_title(title);
        // The renderer counts the column in the line that it is given. Where clipping or escapes
        // make that wrong, the location goes in a group of its own.
        if self.text[..self.mark.start].chars().count() + 1 == location.column {
            return vec![title.element(snippet.path(location.name)).elements(help)];
        }
        let origin = Origin::path(location.name).line(location.line).char_column(location.column);
        vec![title.element(origin), Group::with_level(level).element(snippet).elements(help)]
    }
}

fn first_line(bytes: &[u8]) -> String {
    let bytes = &bytes[..bytes.len().min(CONTEXT)];
    let line = match memchr::memchr(b'\n', bytes) {
        Some(end) => bytes[..end].strip_suffix(b"\r").unwrap_or(&bytes[..end]),
        None => bytes,
    };
    let mut pieces = escape::pieces(line);
    let shown: String = pieces.by_ref().take(SHOWN).collect();
    if pieces.next().is_some() { shown + "…" } else { shown }
}
