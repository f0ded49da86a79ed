//! Where something was written: among the macro's tokens, or in a text.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// What a text is called in messages.
#[derive(Clone, Debug)]
pub enum Origin {
    /// The path as the user would write it, which need not be absolute.
    File(PathBuf),
    /// A text that was handed over as a string, such as `<regex>`.
    Inline(&'static str),
}

/// A text that holds grammar.
pub struct Source {
    pub origin: Origin,
    pub text: String,
    /// The macro's tokens that brought the text in. Stable Rust can point no closer.
    pub anchor: Option<Range<usize>>,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(origin: Origin, text: String, anchor: Option<Range<usize>>) -> Arc<Self> {
        Arc::new(Self { origin, text, anchor, line_starts: OnceLock::new() })
    }

    pub fn place(self: &Arc<Self>, range: Range<usize>) -> Place {
        Place::Text(Arc::clone(self), range)
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) => Some(path),
            Origin::Inline(_) => None,
        }
    }

    /// The number, from 1, and the extent of the line that holds `offset`.
    pub fn line(&self, offset: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |&at: &usize| {
                bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
            };
            [0].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect()
        });
        let number = starts.partition_point(|&start| start <= offset);
        let start = starts[number - 1];
        let end = starts.get(number).copied().unwrap_or(self.text.len());
        (number, start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    /// The line and the column of `offset`, both from 1. Columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (number, line) = self.line(offset);
        (number, self.text[line.start..offset].chars().count() + 1)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            Self::Inline(name) => f.write_str(name),
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.origin.fmt(f)
    }
}

/// A stretch of the source.
// Tokens are named by index because a `Span` is not `Send`, and an error should be.
#[derive(Clone, Debug)]
pub enum Place {
    /// The grammar as a whole.
    Whole,
    /// Indices into the macro's flattened tokens.
    Tokens(Range<usize>),
    /// Bytes of a text.
    Text(Arc<Source>, Range<usize>),
}

impl Place {
    /// From the start of this place to the end of a later one in the same source.
    pub fn to(&self, last: &Self) -> Self {
        match (self, last) {
            (Self::Tokens(first), Self::Tokens(last)) => Self::Tokens(first.start..last.end),
            (Self::Text(source, first), Self::Text(_, last)) => source.place(first.start..last.end),
            _ => self.clone(),
        }
    }

    /// What is written here, if this is a place in a text.
    pub fn text(&self) -> Option<&str> {
        if let Self::Text(source, range) = self { source.text.get(range.clone()) } else { None }
    }

    /// The whole text, and this place's bytes in it.
    pub fn in_text(&self) -> Option<(&str, Range<usize>)> {
        if let Self::Text(source, range) = self {
            Some((&source.text, range.clone()))
        } else {
            None
        }
    }

    /// Whether both are one stretch of one text, which may have been read twice.
    pub fn is_same(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Text(a, first), Self::Text(b, second))
            if first == second && a.path() == b.path() && a.text == b.text)
    }

    /// The macro's tokens that are, or lead to, this place.
    pub fn anchor(&self) -> Option<Range<usize>> {
        match self {
            Self::Whole => None,
            Self::Tokens(range) => Some(range.clone()),
            Self::Text(source, _) => source.anchor.clone(),
        }
    }
}

/// A short form, for mentioning a second place inside a message.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole => f.write_str("the grammar"),
            Self::Tokens(_) => f.write_str("the macro's body"),
            Self::Text(source, range) => {
                write!(f, "{}:{}", source.origin, source.line(range.start).0)
            }
        }
    }
}
