//! From the bytes that murex counts to the positions of an editor.

use std::ops::Range;

use serde::Serialize;
use tsify::Tsify;

/// A stretch of an editor's text, in UTF-16 code units.
#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Span {
    pub from: u32,
    pub to: u32,
}

impl Span {
    /// For a range between the characters of `text`.
    pub fn of(text: &str, range: Range<usize>) -> Self {
        let position =
            |offset| text[..text.floor_char_boundary(offset)].encode_utf16().count() as u32;
        Self { from: position(range.start), to: position(range.end) }
    }
}

/// An editor's text as bytes, with the way back.
pub struct Encoded {
    pub bytes: Vec<u8>,
    /// For each byte, and for the end, where its character begins.
    starts: Vec<u32>,
}

impl Encoded {
    /// Each line feed of `text` stands for `line_end`.
    pub fn new(text: &str, line_end: &str) -> Self {
        let (mut bytes, mut starts, mut position) = (Vec::new(), Vec::new(), 0);
        for character in text.chars() {
            let buffer = &mut [0; 4];
            let encoded = if character == '\n' { line_end } else { character.encode_utf8(buffer) };
            bytes.extend_from_slice(encoded.as_bytes());
            starts.resize(bytes.len(), position);
            position += character.len_utf16() as u32;
        }
        starts.push(position);
        Self { bytes, starts }
    }

    /// The characters that hold these bytes.
    pub fn span(&self, range: Range<usize>) -> Span {
        let from = self.starts[range.start];
        if range.is_empty() {
            return Span { from, to: from };
        }
        let last = self.starts[range.end - 1];
        let to = self.starts[range.end..].iter().copied().find(|&start| start > last);
        Span { from, to: to.unwrap_or(last) }
    }
}
