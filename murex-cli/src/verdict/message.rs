//! Draws a rejection for a person.

use std::io;

use annotate_snippets::{Group, Level};
use murex_runtime::{Error, Repair};
use murex_views::fault::{Fault, Limit};

use super::attempt::{Attempt, Unit};
use super::hint::Hint;
use super::insight::Insight;
use crate::output::console::Console;
use crate::output::excerpt::{Excerpt, Location};
use crate::reading::input::Input;

pub fn draw(
    attempt: &Attempt,
    error: &Error,
    insight: Option<Insight>,
    input: &Input,
    unit: Unit,
    console: &mut Console,
) -> io::Result<()> {
    let line = unit.line();
    let (mark, explained) = (attempt.mark(), insight.as_ref().map(|insight| &insight.explained));
    let fault = Fault::new(error, explained, &attempt.window[mark.clone()], line);
    let help = match (fault.limit, Hint::of(attempt, error, input.is_standard), unit) {
        (Some(limit), ..) => Some(raise(limit)),
        _ if fault.keyword_column.is_some() => None,
        _ if insight.as_ref().is_some_and(|insight| insight.needs_unicode) => {
            Some("the ABNF is read as bytes; with `--unicode` it accepts this character")
        }
        (_, Some(Hint::NoFinalNewline), Unit::Line { .. }) => {
            Some("the grammar wants a final newline, and `--lines` takes it off")
        }
        (_, hint, _) => hint.map(Hint::text),
    };

    let name = &input.name;
    let column = fault.keyword_column.unwrap_or(error.column());
    let location = Location { name, line: line.unwrap_or(error.line()), column };
    let excerpt = match insight.as_ref().filter(|_| fault.keyword_column.is_some()) {
        Some(Insight { text, explained, .. }) => Excerpt::new(text, explained.error.range()),
        None => Excerpt::new(&attempt.window, mark),
    };
    let title = (Level::ERROR, &*fault.title);
    let mut message = excerpt.message(title, &location, fault.expected.as_deref(), help);
    add_notes(&mut message, fault.characters.as_deref());

    let opener = insight.as_ref().zip(fault.within.first()).map(|(Insight { text, .. }, open)| {
        let first = text[open.offset..].utf8_chunks().next();
        let length = first.and_then(|chunk| chunk.valid().chars().next()).map_or(1, char::len_utf8);
        (open, Excerpt::new(text, open.offset..open.offset + length))
    });
    if let Some((open, excerpt)) = &opener {
        let location = Location { name, line: open.line, column: open.column };
        message.extend(excerpt.message((Level::NOTE, &open.text), &location, None, None));
        add_notes(&mut message, fault.within[1..].iter().map(|outer| &*outer.text));
    }
    console.message(&message)
}

/// Draws one of the errors that recovery has found in `text`, with its repair.
pub fn draw_repaired(
    text: &[u8],
    error: &Error,
    input: &Input,
    unit: Unit,
    console: &mut Console,
) -> io::Result<()> {
    let (name, line, mark) = (&input.name, unit.line(), error.range());
    let fault = Fault::new(error, None, &text[mark.clone()], line);
    let column = fault.keyword_column.unwrap_or(error.column());
    let location = Location { name, line: line.unwrap_or(error.line()), column };
    let words = error.repair().map(ToString::to_string);
    // A repair has an excerpt of its own, unless the error's marks it.
    let is_marked =
        |repair: &&Repair| repair.range() == mark || repair.range() == (mark.start..mark.start);
    let apart = error.repair().filter(|repair| !is_marked(repair));
    let help = fault.limit.map(raise).or(words.as_deref().filter(|_| apart.is_none()));

    let (excerpt, apart) =
        (Excerpt::new(text, mark.clone()), apart.map(|own| (own, Excerpt::new(text, own.range()))));
    let mut message =
        excerpt.message((Level::ERROR, &fault.title), &location, fault.expected.as_deref(), help);
    if let Some(((repair, excerpt), words)) = apart.as_ref().zip(words.as_deref()) {
        let location =
            Location { name, line: line.unwrap_or(repair.line()), column: repair.column() };
        message.extend(excerpt.message((Level::HELP, words), &location, None, None));
    }
    console.message(&message)
}

fn raise(limit: Limit) -> &'static str {
    match limit {
        Limit::Depth => "raise it with `--max-depth`",
        Limit::Work => "raise it with `--max-work`",
    }
}

fn add_notes<'a>(message: &mut Vec<Group<'a>>, notes: impl IntoIterator<Item = &'a str>) {
    let notes = notes.into_iter().map(|note| Level::NOTE.message(note));
    let last = message.pop().map(|group| group.elements(notes));
    message.extend(last);
}
