//! Says what came of an attempt: to a person, to a program, and in the exit status.

mod attempt;
mod hint;
mod insight;

mod message;

use std::io;

use murex_runtime::{Error, ErrorKind, Tree};
use serde::Serialize;

pub use self::attempt::{Attempt, Unit};
pub use self::insight::Explainer;
use self::message::draw;
use crate::output::console::{Console, Status};
use crate::output::json;
use crate::reading::input::Input;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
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
    (format, explainer): (Format, &Explainer),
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
            let start = if let Unit::Line { start, .. } = unit { start } else { 0 };
            draw(attempt, error, explainer.explain(attempt, input, start), input, unit, console)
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
