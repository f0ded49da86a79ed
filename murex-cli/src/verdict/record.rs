//! A verdict as an object of `--json`.

use std::borrow::Cow;

use murex_runtime::{Error, ErrorKind};
use murex_views::fault::message;
use serde::Serialize;

use super::attempt::Unit;
use crate::reading::input::Input;

#[derive(Serialize)]
pub struct Record<'a> {
    input: Cow<'a, str>,
    accepted: bool,
    #[serde(flatten)]
    detail: Option<Detail>,
    #[serde(skip_serializing_if = "Option::is_none")]
    errors: Option<Vec<Recovered<'a>>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Detail {
    Line { line: usize },
    Error { kind: Kind, offset: u64, line: usize, column: usize, expected: String, message: String },
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    Unexpected,
    Incomplete,
    LimitExceeded,
}

#[derive(Serialize)]
struct Recovered<'a> {
    #[serde(flatten)]
    detail: Detail,
    #[serde(flatten)]
    repair: Option<Repair<'a>>,
}

#[derive(Serialize)]
struct Repair<'a> {
    start: u64,
    end: u64,
    insert: Cow<'a, str>,
    /// The exact bytes, if they are not UTF-8.
    #[serde(skip_serializing_if = "Option::is_none")]
    hex: Option<String>,
}

impl<'a> Record<'a> {
    pub fn new(error: Option<&Error>, input: &Input<'a>, unit: Unit) -> Self {
        let detail = error
            .map(|error| detail(error, unit))
            .or(unit.line().map(|line| Detail::Line { line }));
        Self {
            input: input.path.to_string_lossy(),
            accepted: error.is_none(),
            detail,
            errors: None,
        }
    }

    pub fn recovered(errors: &'a [Error], input: &Input<'a>, unit: Unit) -> Self {
        let repair = |repair: &'a murex_runtime::Repair| {
            let (range, bytes) = (repair.range(), repair.insert_bytes());
            Repair {
                start: unit.start() + range.start as u64,
                end: unit.start() + range.end as u64,
                insert: String::from_utf8_lossy(bytes),
                hex: str::from_utf8(bytes)
                    .is_err()
                    .then(|| bytes.iter().map(|byte| format!("{byte:02x}")).collect()),
            }
        };
        let each = |error: &'a Error| Recovered {
            detail: detail(error, unit),
            repair: error.repair().map(repair),
        };
        Self {
            errors: Some(errors.iter().map(each).collect()),
            ..Self::new(errors.first(), input, unit)
        }
    }
}

fn detail(error: &Error, unit: Unit) -> Detail {
    let kind = match error.kind() {
        ErrorKind::Incomplete => Kind::Incomplete,
        ErrorKind::LimitExceeded => Kind::LimitExceeded,
        _ => Kind::Unexpected,
    };
    let (offset, line) = unit.place(error);
    let (column, expected) = (error.column(), error.expected().to_string());
    Detail::Error { kind, offset, line, column, expected, message: message(error, unit.line()) }
}
