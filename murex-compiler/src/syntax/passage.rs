//! A text to be parsed, with the way back from its offsets to what the user wrote.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Origin, Place, Source};

/// A whole source, or the value of a string literal.
pub struct Passage {
    source: Arc<Source>,
    /// For a literal inside `source`: its value, and where each byte of that, and its end, is.
    literal: Option<(String, Vec<usize>)>,
}

impl Passage {
    pub fn whole(source: Arc<Source>) -> Self {
        Self { source, literal: None }
    }

    /// The value of the string literal at `place`. Among the macro's tokens nothing can point
    /// into a literal, so there the value becomes a source of its own, called `name`.
    pub fn literal(value: &str, place: &Place, name: &'static str) -> Self {
        let Place::Text(source, range) = place else {
            return Self::whole(Source::new(Origin::Inline(name), value.into(), place.anchor()));
        };
        let written = &source.text[range.clone()];
        let open = written.find('"').map_or(0, |quote| quote + 1);
        let close = written.rfind('"').unwrap_or(open);
        let start = range.start + open;
        let mut offsets = Vec::with_capacity(value.len() + 1);
        if written.starts_with('r') {
            offsets.extend(start..start + value.len());
        } else {
            rustc_literal_escaper::unescape_str(&written[open..close], |escape, character| {
                let length = character.map_or(0, char::len_utf8);
                offsets.extend(std::iter::repeat_n(start + escape.start, length));
            });
        }
        offsets.push(range.start + close);
        Self { source: Arc::clone(source), literal: Some((value.into(), offsets)) }
    }

    /// A file's path, or the line on which a literal begins.
    pub fn name(&self) -> String {
        match self.literal {
            Some(_) => self.place(0..0).to_string(),
            None => self.source.origin.to_string(),
        }
    }

    pub fn text(&self) -> &str {
        self.literal.as_ref().map_or(&self.source.text, |(value, _)| value)
    }

    pub fn place(&self, range: Range<usize>) -> Place {
        match &self.literal {
            Some((_, offsets)) => self.source.place(offsets[range.start]..offsets[range.end]),
            None => self.source.place(range),
        }
    }
}

/// Whether a word processor would put this in place of `'` or `"`.
pub fn is_typographic_quote(character: char) -> bool {
    matches!(character, '‘'..='‟' | '«' | '»' | '′' | '″' | '´' | '＂')
}

/// Whether this is white space, or is invisible and gets into text by pasting or joining files.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

/// The length of the longest prefix of `text` whose characters pass `test`.
pub fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}
