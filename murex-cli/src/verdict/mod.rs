//! Says what came of an attempt: to a person, to a program, and in the exit status.

mod attempt;
mod hint;

use std::io;

use annotate_snippets::Level;
use murex_runtime::private::{Cause, exceeded};
use murex_runtime::{Error, ErrorKind, Tree};
use serde::Serialize;

pub use self::attempt::Attempt;
use self::hint::Hint;
use crate::console::{Console, Status};
use crate::excerpt::{Excerpt, Location};
use crate::input::Input;
use crate::{escape, json};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
}

/// The part of an input that an attempt was given.
#[derive(Clone, Copy)]
pub enum Unit {
    Whole,
    /// The line's number, from 1, and the offset of its first byte.
    Line {
        number: usize,
        start: u64,
    },
}

impl Unit {
    /// The offset and the line of an error in the whole input.
    fn place(self, error: &Error) -> (u64, usize) {
        match self {
            Self::Whole => (error.offset() as u64, error.line()),
            Self::Line { number, start } => (start + error.offset() as u64, number),
        }
    }
}

#[derive(Serialize)]
struct Record<'a> {
    input: &'a str,
    accepted: bool,
    #[serde(flatten)]
    detail: Option<Detail>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Detail {
    Line { line: usize },
    Error { kind: Kind, offset: u64, line: usize, column: usize, expected: String },
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    Unexpected,
    Incomplete,
    LimitExceeded,
}

pub fn report(
    attempt: &Attempt,
    input: &Input,
    unit: Unit,
    format: Format,
    console: &mut Console,
) -> io::Result<()> {
    let error = attempt.error.as_ref();
    let status = match error.map(Error::kind) {
        None => Status::Yes,
        Some(ErrorKind::LimitExceeded) => Status::Trouble,
        Some(_) => Status::No,
    };
    console.record(status);
    if format == Format::Json {
        record(error, None, input, unit, console)?;
    }
    match error {
        Some(error) if format == Format::Text || status == Status::Trouble => {
            draw(attempt, error, &input.name, unit, console)
        }
        _ => Ok(()),
    }
}

/// Writes the object for an input that has an error, or a tree, or neither.
pub fn record(
    error: Option<&Error>,
    tree: Option<&Tree>,
    input: &Input,
    unit: Unit,
    console: &mut Console,
) -> io::Result<()> {
    let (input, accepted) = (&*input.path.to_string_lossy(), error.is_none());
    json::line(console, &Record { input, accepted, detail: detail(error, unit) }, tree)
}

fn detail(error: Option<&Error>, unit: Unit) -> Option<Detail> {
    let Some(error) = error else {
        let Unit::Line { number, .. } = unit else { return None };
        return Some(Detail::Line { line: number });
    };
    let kind = match error.kind() {
        ErrorKind::Incomplete => Kind::Incomplete,
        ErrorKind::LimitExceeded => Kind::LimitExceeded,
        _ => Kind::Unexpected,
    };
    let (offset, line) = unit.place(error);
    let (column, expected) = (error.column(), error.expected().to_string());
    Some(Detail::Error { kind, offset, line, column, expected })
}

fn draw(
    attempt: &Attempt,
    error: &Error,
    name: &str,
    unit: Unit,
    console: &mut Console,
) -> io::Result<()> {
    let (mark, expected) = (attempt.mark(), error.expected());
    let is_dead_end = !expected.allows_end() && !(0..=u8::MAX).any(|byte| expected.contains(byte));
    let title = match (exceeded(error), error.kind(), unit) {
        (Some(Cause::Depth), ..) => "depth limit exceeded, so there is no verdict".into(),
        (Some(_), ..) => "work limit exceeded, so there is no verdict".into(),
        (_, ErrorKind::LimitExceeded, _) => {
            "the input or the grammar is too large for a tree".into()
        }
        _ if is_dead_end => "the grammar has no sentence at all".into(),
        (_, ErrorKind::Incomplete, Unit::Whole) => "unexpected end of input".into(),
        (_, ErrorKind::Incomplete, Unit::Line { .. }) => "unexpected end of line".into(),
        _ => format!("unexpected {}", escape::literal(&attempt.window[mark.clone()])),
    };
    let help = match (exceeded(error), Hint::of(attempt, error), unit) {
        (Some(Cause::Depth), ..) => Some("raise it with `--max-depth`"),
        (Some(_), ..) => Some("raise it with `--max-work`"),
        (_, Some(Hint::NoFinalNewline), Unit::Line { .. }) => {
            Some("the grammar wants a final newline, and `--lines` takes it off")
        }
        (_, hint, _) => hint.map(Hint::text),
    };
    let label = (!is_dead_end).then(|| format!("expected {expected}"));

    let location = Location { name, line: unit.place(error).1, column: error.column() };
    let excerpt = Excerpt::new(&attempt.window, mark);
    console.message(&excerpt.message((Level::ERROR, &title), &location, label.as_deref(), help))
}
