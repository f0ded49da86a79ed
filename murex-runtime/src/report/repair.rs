//! What recovery does to an input at one of its errors.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::context::Phrase;
use super::position::Position;

/// A range of the input to delete, and a text to insert there, from
/// [`Error::repair`](crate::Error::repair). It prints in plain words.
///
/// ```
/// let call = murex::parser!(call = 'f' '(' '0'..='9' ')';);
/// let (_, errors) = call.parse_recovering("f(1]");
/// let repair = errors[0].repair().unwrap();
/// assert_eq!((repair.range(), repair.insert()), (3..4, ")"));
/// assert_eq!(repair.to_string(), "replace this `]` with `)`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    range: Range<usize>,
    line: usize,
    column: usize,
    insert: Vec<u8>,
    /// The words for a mark on it.
    label: String,
    /// The words in its error's message, which may be about another place.
    pub(super) clause: Phrase,
}

impl Repair {
    pub(crate) fn new(
        start: Position,
        length: usize,
        insert: Vec<u8>,
        label: String,
        clause: Phrase,
    ) -> Self {
        let (line, column) = (start.line_feeds + 1, start.characters + 1);
        Self { range: start.offset..start.offset + length, line, column, insert, label, clause }
    }

    /// The bytes to delete, which may be none. They may be before the place where the fault shows.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The line on which the range begins, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which the range begins, from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }

    /// The text to insert, which may be empty.
    ///
    /// A grammar of bytes can ask for what is not UTF-8, and this is then `"\u{FFFD}"`.
    /// [`insert_bytes`](Self::insert_bytes) is always exact.
    #[must_use]
    pub fn insert(&self) -> &str {
        str::from_utf8(&self.insert).unwrap_or("\u{FFFD}")
    }

    /// The bytes to insert.
    #[must_use]
    pub fn insert_bytes(&self) -> &[u8] {
        &self.insert
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label)
    }
}
