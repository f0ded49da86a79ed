//! A text to be parsed, with the way back from its offsets to what the user wrote.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Origin, Place, Source};

/// A whole source, the value of a string literal, or an [`Extract`].
#[derive(Clone)]
pub struct Passage {
    source: Arc<Source>,
    /// For a text inside `source`: that text, and where each byte of that, and its end, is.
    literal: Option<(String, Vec<usize>)>,
}

impl Passage {
    pub fn whole(source: Arc<Source>) -> Self {
        Self { source, literal: None }
    }

    /// A text that is in no file, and is called `name`.
    pub fn inline(name: &'static str, text: &str) -> Self {
        Self::whole(Source::new(Origin::Inline(name), text.into(), None))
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

    /// The source that it is, or is a part of.
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn text(&self) -> &str {
        self.literal.as_ref().map_or(&self.source.text, |(value, _)| value)
    }

    pub fn place(&self, range: Range<usize>) -> Place {
        self.source.place(self.offset(range.start)..self.offset(range.end))
    }

    fn offset(&self, at: usize) -> usize {
        self.literal.as_ref().map_or(at, |(_, offsets)| offsets[at])
    }
}

/// A passage in the making, from pieces of another in their order.
pub struct Extract<'a> {
    from: &'a Passage,
    text: String,
    offsets: Vec<usize>,
}

impl<'a> Extract<'a> {
    pub fn new(from: &'a Passage) -> Self {
        Self { from, text: String::new(), offsets: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn is_blank_from(&self, start: usize) -> bool {
        self.text[start..].chars().all(is_blank)
    }

    pub fn copy(&mut self, range: Range<usize>) {
        self.text.push_str(&self.from.text()[range.clone()]);
        match &self.from.literal {
            Some((_, offsets)) => self.offsets.extend_from_slice(&offsets[range]),
            None => self.offsets.extend(range),
        }
    }

    /// Adds `text` for what stands at `at`.
    pub fn put(&mut self, text: &str, at: usize) {
        self.text.push_str(text);
        self.offsets.resize(self.text.len(), self.from.offset(at));
    }

    pub fn finish(mut self) -> Passage {
        self.offsets.push(self.from.offset(self.from.text().len()));
        Passage { source: Arc::clone(&self.from.source), literal: Some((self.text, self.offsets)) }
    }
}

/// The tokens at `ranges` of `text`, with one space for whatever is between two of them.
pub fn on_one_line(text: &str, ranges: impl Iterator<Item = Range<usize>>) -> String {
    let (mut line, mut end) = (String::new(), None);
    for range in ranges {
        line.extend(end.replace(range.end).is_some_and(|end| end != range.start).then_some(' '));
        let mut lines = text[range].lines();
        line.extend(lines.next());
        for more in lines.map(str::trim).filter(|more| !more.is_empty()) {
            line.extend([" ", more]);
        }
    }
    line
}

/// Whether this can stand in a name: all that Rust takes in one, and any letter or digit.
pub fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || unicode_ident::is_xid_continue(character)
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
