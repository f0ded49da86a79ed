//! Why an input was not accepted.

use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

use super::characters::all_continue;
use super::context::{Context, Inside, OpenRule, Wanted, Words};
use super::descriptions::Descriptions;
use super::expected::Expected;
use super::position::{Position, sequence_length};
use super::repair::Repair;
use crate::engine::limits::{Cause, Limits};
use crate::engine::machine::Machine;

/// The kind of an [`Error`].
///
/// ```
/// use murex::{ErrorKind, murex};
///
/// let pair = murex!('(' ')');
/// assert_eq!(pair.validate("(]").unwrap_err().kind(), ErrorKind::Unexpected);
/// assert_eq!(pair.validate("(").unwrap_err().kind(), ErrorKind::Incomplete);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence begins with the input.
    Unexpected,
    /// The input ended early: it is the beginning of a sentence.
    Incomplete,
    /// The input cost more than the [`Limits`] allow. It may or may not be a sentence.
    LimitExceeded,
}

#[derive(Clone, Copy, Debug)]
enum Reason {
    /// As UTF-8. Here and below, arrays of bytes leave no padding, and keep an error small.
    Character([u8; 4]),
    /// So many of these bytes, which are no whole character.
    Bytes([u8; 4], u8),
    /// A token of this length.
    Token([u8; 8]),
    /// The input ends inside a token, whose first character has this length.
    Unfinished(u8),
    End,
    /// The grammar has no sentence at all.
    EmptyLanguage,
    Depth([u8; 8]),
    Work([u8; 8]),
    /// The input or the grammar is more than a tree can have.
    Size,
    /// A stream has held too much of which the reading is not decided. The title says so.
    Undecided,
}

/// Where and why an input was not accepted.
///
/// Two errors are equal if their kinds, places and expected sets are.
///
/// ```
/// let error = murex::murex!("x = " ('0'..='9')+ ';').validate("x = 12!").unwrap_err();
/// assert_eq!(error.to_string(), "line 1, column 7: unexpected '!', expected '0'..='9' or ';'");
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    reason: Reason,
    offset: usize,
    line: usize,
    column: usize,
    expected: Expected,
    /// The bytes of the offending character that are before the offset.
    begun: u8,
    context: Option<Box<Context>>,
}

impl Error {
    /// The error of a `machine` that has read up to `position`. `rest` begins with the byte that
    /// it did not take, and is empty at the end of the input.
    #[cold]
    pub(crate) fn new(
        machine: &Machine,
        position: Position,
        rest: &[u8],
        cause: Cause,
        limits: &Limits,
    ) -> Self {
        let expected = match cause {
            Cause::Reject => Expected::of(machine, &position),
            Cause::Depth | Cause::Work => Expected::NOTHING,
        };
        let inside = all_continue(expected.bytes())
            || rest.first().is_some_and(|&byte| super::position::is_continuation(byte));
        let begun = if inside { position.unfinished() } else { &[] };
        let reason = match cause {
            Cause::Depth => Reason::Depth((limits.depth() as u64).to_le_bytes()),
            Cause::Work => Reason::Work(limits.work().to_le_bytes()),
            Cause::Reject if expected == Expected::NOTHING => Reason::EmptyLanguage,
            Cause::Reject if rest.is_empty() => Reason::End,
            Cause::Reject => found(begun, rest),
        };
        Self {
            reason,
            offset: position.offset,
            line: position.line_feeds.saturating_add(1),
            column: position.characters.saturating_add(usize::from(begun.is_empty())),
            expected,
            begun: begun.len() as u8,
            context: None,
        }
    }

    /// The error of a lexer, or of the engines behind one, at the start of `rest`.
    pub(crate) fn at_token(position: Position, rest: &[u8], expected: Expected) -> Self {
        let reason = if rest.is_empty() { Reason::End } else { found(&[], rest) };
        Self { reason, expected, ..Self::no_tree(position, None) }
    }

    /// The same error, about a token of this length.
    pub(crate) fn spanning(self, length: usize) -> Self {
        Self { reason: Reason::Token((length as u64).to_le_bytes()), ..self }
    }

    /// The same error, where the input ends inside the token that begins at it.
    pub(crate) fn unfinished(self) -> Self {
        Self { reason: Reason::Unfinished(self.range().len() as u8), ..self }
    }

    /// The error of a parser that has come to `position`, and there passed the work limit or, with
    /// none, the size of a tree.
    #[cold]
    pub(crate) fn no_tree(position: Position, work: Option<u64>) -> Self {
        Self {
            reason: work.map(u64::to_le_bytes).map_or(Reason::Size, Reason::Work),
            offset: position.offset,
            line: position.line_feeds.saturating_add(1),
            column: position.characters.saturating_add(1),
            expected: Expected::NOTHING,
            begun: 0,
            context: None,
        }
    }

    /// The error of a stream that has more than `limit` bytes undecided, from `position` on.
    pub(crate) fn undecided(position: Position, rule: Option<&str>, limit: usize) -> Self {
        let of = rule.map(|rule| alloc::format!(" of `{rule}`")).unwrap_or_default();
        let title = alloc::format!(
            "the reading{of} is undecided from here on, past the limit of {limit} bytes"
        );
        let words = Words { title: Some(title.into()), ..Words::NONE };
        let context = Context { wanted: [].into(), open: [].into(), words };
        Self { reason: Reason::Undecided, ..Self::no_tree(position, None) }
            .with_context(Some(context))
    }

    /// Where the character begins, if the fault is inside one.
    pub(crate) fn start_of_character(&self) -> Option<usize> {
        (self.begun > 0 && self.kind() != ErrorKind::LimitExceeded)
            .then(|| self.offset - usize::from(self.begun))
    }

    /// The same error, which lists what `machine` expects at the start of the character.
    #[cold]
    pub(crate) fn in_place_of_character(self, machine: &Machine) -> Self {
        Self {
            expected: self.expected.worded_as(Expected::of(machine, &Position::default())),
            ..self
        }
    }

    pub(crate) fn with_context(self, context: Option<Context>) -> Self {
        Self { context: context.map(Box::new), ..self }
    }

    pub(crate) fn context_mut(&mut self) -> Option<&mut Context> {
        self.context.as_deref_mut()
    }

    /// The same error, with the words of `#[describe]` for the rules that have them.
    pub(crate) fn described(mut self, descriptions: Descriptions) -> Self {
        if let Some(Context { open, words, .. }) =
            self.context_mut().filter(|_| !descriptions.is_empty())
        {
            words.list = words.list.take().map(|list| list.described(descriptions));
            let inside = if let Some(Inside::Rule(inside)) = &mut words.inside {
                Some(inside)
            } else {
                None
            };
            for rule in open.iter_mut().chain(inside) {
                rule.noun = descriptions.noun(&rule.name).map(Into::into);
            }
        }
        self
    }

    pub(crate) fn with_repair(mut self, repair: Repair) -> Self {
        let bare = || Box::new(Context { wanted: [].into(), open: [].into(), words: Words::NONE });
        self.context.get_or_insert_with(bare).words.repair = Some(repair);
        self
    }

    fn places(&mut self) -> impl Iterator<Item = &mut OpenRule> {
        self.context.iter_mut().flat_map(|context| context.places())
    }

    /// The same error in another text, where `place` gives the position for each offset in its own.
    pub(crate) fn moved(mut self, mut place: impl FnMut(usize) -> Position) -> Self {
        self.places().for_each(|start| start.move_to(&mut place));
        let start = place(self.offset - usize::from(self.begun));
        let offset = start.offset + usize::from(self.begun);
        Self { offset, line: start.line_feeds + 1, column: start.characters + 1, ..self }
    }

    /// The same error, where its input is the part of a longer one that begins at `start`.
    pub(crate) fn after(self, start: Position) -> Self {
        let before = if self.line == 1 { start.characters } else { 0 };
        Self {
            offset: start.offset + self.offset,
            line: start.line_feeds + self.line,
            column: before + self.column,
            ..self
        }
    }

    /// Whether the input is wrong, too short, or too costly.
    ///
    /// ```
    /// let error = murex::murex!("ping").validate("pi").unwrap_err();
    /// assert_eq!(error.kind(), murex::ErrorKind::Incomplete);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.reason {
            Reason::Character(_) | Reason::Bytes(..) | Reason::Token(_) | Reason::EmptyLanguage => {
                ErrorKind::Unexpected
            }
            Reason::End | Reason::Unfinished(_) => ErrorKind::Incomplete,
            Reason::Depth(_) | Reason::Work(_) | Reason::Size | Reason::Undecided => {
                ErrorKind::LimitExceeded
            }
        }
    }

    /// The length in bytes of the longest prefix that some sentence begins with. It may end inside
    /// a character. With a lexer it is the start of the first token that no sentence has there, or of
    /// the text that is no token. For a limit, it is the offset of the byte that passed the limit.
    ///
    /// ```
    /// assert_eq!(murex::murex!("ping").validate("pint").unwrap_err().offset(), 3);
    /// ```
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The bytes to mark: the offending character or token, or none at the end of the input and for a limit.
    /// For a parser, it is a keyword that stands in the place of a name and ends at the offset.
    /// In an input that is UTF-8, both ends are between characters.
    ///
    /// ```
    /// assert_eq!(murex::murex!("café").validate("cafè").unwrap_err().range(), 3..5);
    /// ```
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        let start = self.offset.saturating_sub(self.begun.into());
        match self.reason {
            _ if let Some(keyword) = &words(self).keyword => keyword.start.offset..self.offset,
            Reason::Character([lead, ..]) => start..start + sequence_length(lead),
            Reason::Bytes(_, length) | Reason::Unfinished(length) => {
                start..start + usize::from(length)
            }
            Reason::Token(length) => start..start + u64::from_le_bytes(length) as usize,
            Reason::End => start..self.offset,
            _ => start..start,
        }
    }

    /// The line, from 1. A line feed ends a line, with or without a carriage return before it.
    ///
    /// ```
    /// assert_eq!(murex::murex!("a\r\n"*).validate("a\r\nb").unwrap_err().line(), 2);
    /// ```
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the character at the offset, from 1. In input that is not UTF-8, every byte
    /// outside `0x80..=0xBF` counts as a character.
    ///
    /// ```
    /// let error = murex::murex!('é'*).validate("éé!").unwrap_err();
    /// assert_eq!((error.offset(), error.column()), (4, 3));
    /// ```
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }

    /// What could have come at the offset. For a limit, nothing.
    ///
    /// ```
    /// assert!(murex::murex!("ping").validate("pint").unwrap_err().expected().contains(b'g'));
    /// ```
    #[must_use]
    pub fn expected(&self) -> Expected {
        self.expected
    }

    /// What could have come in place of the offending character or byte, in the grammar's own words. It
    /// is empty for a recognizer without a lexer, and where working it out would have passed the limits.
    ///
    /// ```
    /// use murex::Wanted;
    ///
    /// let choice = murex::parser!(#![keep(name)] name = 'a'..='z'; "if " (name | "not ")+);
    /// let error = choice.parse("if 1").unwrap_err();
    /// assert_eq!(error.wanted(), [Wanted::Rule("name".into()), Wanted::Literal("not ".into())]);
    /// ```
    #[must_use]
    pub fn wanted(&self) -> &[Wanted] {
        self.context.as_ref().map_or(&[], |context| &context.wanted)
    }

    /// The kept rules that are open at the fault however the input is read, from the outermost in.
    /// It is empty where [`wanted`](Self::wanted) is.
    ///
    /// ```
    /// let error = murex::parser!(list = '[' list* ']';).parse("[[][").unwrap_err();
    /// assert_eq!(error.open_rules().iter().map(|open| open.offset()).collect::<Vec<_>>(), [0, 3]);
    /// ```
    #[must_use]
    pub fn open_rules(&self) -> &[OpenRule] {
        self.context.as_ref().map_or(&[], |context| &context.open)
    }

    /// What [`parse_recovering`](crate::Parser::parse_recovering) has done about the error.
    ///
    /// ```
    /// let (_, errors) = murex::parser!(pair = '(' ')';).parse_recovering("(");
    /// assert_eq!(errors[0].repair().map(|repair| repair.insert()), Some(")"));
    /// ```
    #[must_use]
    pub fn repair(&self) -> Option<&Repair> {
        words(self).repair.as_ref()
    }
}

/// The character that begins with `begun` and goes on in `rest`, or else the bytes up to the fault.
fn found(begun: &[u8], rest: &[u8]) -> Reason {
    let mut bytes = [0; 4];
    for (slot, &byte) in bytes.iter_mut().zip(begun.iter().chain(rest)) {
        *slot = byte;
    }
    if character(bytes).is_some() {
        Reason::Character(bytes)
    } else {
        Reason::Bytes(bytes, begun.len() as u8 + 1)
    }
}

fn character(bytes: [u8; 4]) -> Option<char> {
    core::str::from_utf8(&bytes[..sequence_length(bytes[0])]).ok()?.chars().next()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: ", self.line, self.column)?;
        message(self).fmt(f)
    }
}

impl Error {
    /// The message, between its place and its repair.
    fn explain(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Words { title, list, inside, remark, .. } = words(self);
        match self.reason {
            Reason::Undecided => {
                title.iter().try_for_each(|title| write!(f, "{title}"))?;
                return f.write_str("; raise it with `max_undecided`");
            }
            _ if let Some(title) = title => write!(f, "{title}")?,
            Reason::Token(_) | Reason::Unfinished(_) => f.write_str("unexpected token")?,
            Reason::Character(bytes) => {
                write!(f, "unexpected {:?}", character(bytes).unwrap_or_default())?
            }
            Reason::Bytes([byte, ..], 1) => write!(f, "unexpected b'\\x{byte:02X}'")?,
            Reason::Bytes(bytes, length) => {
                f.write_str("unexpected b\"")?;
                bytes[..length.into()].iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?;
                f.write_str("\"")?;
            }
            Reason::End => f.write_str("unexpected end of input")?,
            Reason::EmptyLanguage => return f.write_str("the grammar has no sentence at all"),
            Reason::Size => return f.write_str("the input or the grammar is too large for a tree"),
            Reason::Depth(limit) => {
                let limit = u64::from_le_bytes(limit);
                return write!(
                    f,
                    "depth limit of {limit} exceeded; raise it with `Limits::max_depth`"
                );
            }
            Reason::Work(limit) => {
                let limit = u64::from_le_bytes(limit);
                write!(f, "work limit of {limit} steps exceeded")?;
                remark.iter().try_for_each(|remark| write!(f, ": {remark}"))?;
                return f.write_str("; raise it with `Limits::max_work`");
            }
        }
        match list {
            Some(list) => write!(f, ", expected {list}")?,
            None => write!(f, ", expected {}", self.expected)?,
        }
        inside.iter().try_for_each(|inside| write!(f, ", {inside}"))?;
        remark.iter().try_for_each(|remark| write!(f, ": {remark}"))
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let facts = |e: &Self| (e.kind(), e.offset, e.line, e.column, e.expected);
        facts(self) == facts(other)
    }
}

impl Eq for Error {}

impl core::error::Error for Error {}

/// What the message of an error has in the grammar's own words.
pub fn words(error: &Error) -> &Words {
    const NONE: &Words = &Words::NONE;
    error.context.as_ref().map_or(NONE, |context| &context.words)
}

/// The message of an error, without the place that it begins with.
pub fn message(error: &Error) -> impl fmt::Display {
    fmt::from_fn(|f| {
        error.explain(f)?;
        error.repair().iter().try_for_each(|repair| write!(f, "; {}", repair.clause))
    })
}

/// The same error, if its input is this one line of a longer one. Offsets stay as they are.
pub fn on_line(mut error: Error, line: usize) -> Error {
    error.places().for_each(|place| place.line = line);
    Error { line, ..error }
}

/// Which limit an error is about, for a caller that has its own way to raise it.
pub fn exceeded(error: &Error) -> Option<Cause> {
    match error.reason {
        Reason::Depth(_) => Some(Cause::Depth),
        Reason::Work(_) => Some(Cause::Work),
        _ => None,
    }
}
