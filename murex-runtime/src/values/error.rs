//! Why an input gave no value.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

use super::reason::Reason;
use crate::report::{Error, ErrorKind, Position};

/// The most characters of a node that a message quotes.
const QUOTED: usize = 40;

/// The kind of a [`ValueError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueErrorKind {
    /// The input is no sentence.
    Rejected,
    /// The text of a node is no value of its field's type.
    Conversion,
    /// The input cost more than the [`Limits`](crate::Limits) allow, or its value nests too deeply.
    LimitExceeded,
}

/// Why `parse` of a type under `#[murex::grammar]` gave no value, and where.
///
/// ```
/// #[murex::grammar(address = "localhost:" port; port = ('0'..='9')+;)]
/// #[derive(Debug)]
/// struct Address {
///     port: u16,
/// }
///
/// let error = Address::parse("localhost:99999").unwrap_err();
/// assert_eq!((error.kind(), error.range()), (murex::ValueErrorKind::Conversion, 10..15));
/// assert_eq!(
///     error.to_string(),
///     "line 1, column 11: invalid `port` \"99999\": number too large to fit in target type",
/// );
/// ```
// Boxed, because a result is in each frame of a recursion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueError(Box<Cause>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    Parser(Error),
    Node { range: Range<usize>, line: usize, column: usize, fault: Fault },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Conversion { rule: String, text: String, reason: Reason },
    Depth(u32),
}

impl Fault {
    pub(super) fn conversion(rule: &str, bytes: &[u8], reason: Reason) -> Self {
        let whole = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * (QUOTED + 1))]);
        let mut characters = whole.chars();
        let mut text: String = characters.by_ref().take(QUOTED).collect();
        text.extend(characters.next().map(|_| '…'));
        Self::Conversion { rule: rule.into(), text, reason }
    }
}

impl ValueError {
    #[cold]
    pub(super) fn of_parser(error: Error) -> Self {
        Self(Box::new(Cause::Parser(error)))
    }

    #[cold]
    pub(super) fn of_node(input: &[u8], range: Range<usize>, fault: Fault) -> Self {
        let position = Position::default().after(&input[..range.start]);
        let (line, column) = (position.line_feeds + 1, position.characters + 1);
        Self(Box::new(Cause::Node { range, line, column, fault }))
    }

    /// The same error of a node, in an input that has more before it.
    #[cold]
    pub(super) fn after(mut self, before: Position) -> Self {
        if let Cause::Node { range, line, column, .. } = &mut *self.0 {
            *range = before.offset + range.start..before.offset + range.end;
            *column += if *line == 1 { before.characters } else { 0 };
            *line += before.line_feeds;
        }
        self
    }

    /// Whether the input is wrong, holds a text that does not convert, or is too costly.
    #[must_use]
    pub fn kind(&self) -> ValueErrorKind {
        match &*self.0 {
            Cause::Parser(error) if error.kind() != ErrorKind::LimitExceeded => {
                ValueErrorKind::Rejected
            }
            Cause::Node { fault: Fault::Conversion { .. }, .. } => ValueErrorKind::Conversion,
            _ => ValueErrorKind::LimitExceeded,
        }
    }

    /// The parser's error, if there was no tree. It has what was expected.
    #[must_use]
    pub fn syntax(&self) -> Option<&Error> {
        match &*self.0 {
            Cause::Parser(error) => Some(error),
            Cause::Node { .. } => None,
        }
    }

    /// The byte offset of the fault, or of the start of the node that is at fault.
    #[must_use]
    pub fn offset(&self) -> usize {
        match &*self.0 {
            Cause::Parser(error) => error.offset(),
            Cause::Node { range, .. } => range.start,
        }
    }

    /// The bytes to mark: those of the node, or of the fault.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        match &*self.0 {
            Cause::Parser(error) => error.range(),
            Cause::Node { range, .. } => range.clone(),
        }
    }

    /// The line of the offset, from 1, as in [`Error::line`].
    #[must_use]
    pub fn line(&self) -> usize {
        match &*self.0 {
            Cause::Parser(error) => error.line(),
            Cause::Node { line, .. } => *line,
        }
    }

    /// The column of the offset, from 1, as in [`Error::column`].
    #[must_use]
    pub fn column(&self) -> usize {
        match &*self.0 {
            Cause::Parser(error) => error.column(),
            Cause::Node { column, .. } => *column,
        }
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fault = match &*self.0 {
            Cause::Parser(error) => return error.fmt(f),
            Cause::Node { fault, .. } => fault,
        };
        write!(f, "line {}, column {}: ", self.line(), self.column())?;
        match fault {
            Fault::Depth(limit) => write!(
                f,
                "the value nests too deeply for a limit of {limit}; raise it with `Limits::max_value_depth`"
            ),
            Fault::Conversion { rule, text, reason } => {
                match rule.as_str() {
                    "" => write!(f, "invalid text {text:?}")?,
                    rule => write!(f, "invalid `{rule}` {text:?}")?,
                }
                f.write_str(if reason.words.is_empty() { "" } else { ": " })?;
                // It may quote the input.
                reason.words.chars().try_for_each(|character| match character {
                    '"' | '\'' | '\\' => write!(f, "{character}"),
                    _ => write!(f, "{}", character.escape_debug()),
                })
            }
        }
    }
}

impl core::error::Error for ValueError {
    /// The conversion's own error, if it is an `Error` that is `Send`, `Sync` and `'static`.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match &*self.0 {
            Cause::Node { fault: Fault::Conversion { reason, .. }, .. } => reason.source(),
            _ => None,
        }
    }
}
