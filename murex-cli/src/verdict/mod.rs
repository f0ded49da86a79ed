//! Says what came of an attempt: to a person, to a program, and in the exit status.

mod attempt;
mod hint;
mod insight;

mod message;
mod record;

use std::io;

use murex_runtime::{Error, ErrorKind, Tree};

pub use self::attempt::{Attempt, Unit};
pub use self::insight::Explainer;
use self::message::{draw, draw_repaired};
use self::record::Record;
use crate::output::console::{Console, Status};
use crate::output::json;
use crate::reading::input::Input;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
}

pub fn report(
    attempt: &Attempt,
    input: &Input,
    unit: Unit,
    (format, explainer): (Format, &Explainer),
    console: &mut Console,
) -> io::Result<()> {
    let (error, insight) =
        (attempt.error.as_ref(), explainer.explain(attempt, input, unit.start()));
    let status = status(error);
    console.record(status);
    if format == Format::Json {
        let error = insight.as_ref().map(|insight| &insight.explained.error).or(error);
        json::line(console, &Record::new(error, input, unit), None)?;
    }
    match error {
        Some(error) if format == Format::Text || status == Status::Trouble => {
            draw(attempt, error, insight, input, unit, console)
        }
        _ => Ok(()),
    }
}

/// The same for the `errors` that recovery has found in `text`. JSON has the `tree` too.
pub fn report_all(
    (text, tree, errors): (&[u8], Option<&Tree>, &[Error]),
    input: &Input,
    unit: Unit,
    format: Format,
    console: &mut Console,
) -> io::Result<()> {
    errors.iter().for_each(|error| console.record(status(Some(error))));
    if format == Format::Json {
        json::line(console, &Record::recovered(errors, input, unit), tree)?;
    }
    let is_drawn =
        |error: &&Error| format == Format::Text || status(Some(error)) == Status::Trouble;
    errors
        .iter()
        .filter(is_drawn)
        .try_for_each(|error| draw_repaired(text, error, input, unit, console))
}

/// Reports a limit of a stream of nodes. The text at which it stands is gone.
pub fn stopped(
    error: &Error,
    input: &Input,
    format: Format,
    console: &mut Console,
) -> io::Result<()> {
    console.record(Status::Trouble);
    if format == Format::Json {
        console.json(&Record::new(Some(error), input, Unit::Whole))?;
    }
    let text = error.to_string().replace("`max_undecided`", "`--max-undecided`");
    let text = text.replace("`Limits::max_work`", "`--max-work`");
    console.say(annotate_snippets::Level::ERROR, &format!("{}: {text}", input.name), None)
}

/// Writes the object for an input that has a tree.
pub fn accepted(tree: &Tree, input: &Input, unit: Unit, console: &mut Console) -> io::Result<()> {
    json::line(console, &Record::new(None, input, unit), Some(tree))
}

fn status(error: Option<&Error>) -> Status {
    match error.map(Error::kind) {
        None => Status::Yes,
        Some(ErrorKind::LimitExceeded) => Status::Trouble,
        Some(_) => Status::No,
    }
}
