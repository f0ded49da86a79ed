//! Draws a rejection for a person.

use std::io;

use annotate_snippets::{Group, Level};
use murex_runtime::Error;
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
    let line = if let Unit::Line { number, .. } = unit { Some(number) } else { None };
    let (mark, explained) = (attempt.mark(), insight.as_ref().map(|insight| &insight.explained));
    let fault = Fault::new(error, explained, &attempt.window[mark.clone()], line);
    let help = match (fault.limit, Hint::of(attempt, error, input.is_standard), unit) {
        (Some(Limit::Depth), ..) => Some("raise it with `--max-depth`"),
        (Some(Limit::Work), ..) => Some("raise it with `--max-work`"),
        _ if insight.as_ref().is_some_and(|insight| insight.needs_unicode) => {
            Some("the ABNF is read as bytes; with `--unicode` it accepts this character")
        }
        (_, Some(Hint::NoFinalNewline), Unit::Line { .. }) => {
            Some("the grammar wants a final newline, and `--lines` takes it off")
        }
        (_, hint, _) => hint.map(Hint::text),
    };

    let name = &input.name;
    let location = Location { name, line: line.unwrap_or(error.line()), column: error.column() };
    let excerpt = Excerpt::new(&attempt.window, mark);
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

fn add_notes<'a>(message: &mut Vec<Group<'a>>, notes: impl IntoIterator<Item = &'a str>) {
    let notes = notes.into_iter().map(|note| Level::NOTE.message(note));
    let last = message.pop().map(|group| group.elements(notes));
    message.extend(last);
}
