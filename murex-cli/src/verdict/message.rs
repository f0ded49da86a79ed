//! Draws a rejection for a person.

use std::io;

use annotate_snippets::Level;
use murex_runtime::private::{Cause, exceeded, wanted_words};
use murex_runtime::{Error, ErrorKind, OpenRule};

use super::attempt::{Attempt, Unit};
use super::hint::Hint;
use super::insight::Insight;
use crate::console::Console;
use crate::escape;
use crate::excerpt::{Excerpt, Location};
use crate::input::Input;

pub fn draw(
    attempt: &Attempt,
    error: &Error,
    insight: Option<Insight>,
    input: &Input,
    unit: Unit,
    console: &mut Console,
) -> io::Result<()> {
    let error = insight.as_ref().map_or(error, |insight| &insight.error);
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
    let help = match (exceeded(error), Hint::of(attempt, error, input.is_standard), unit) {
        (Some(Cause::Depth), ..) => Some("raise it with `--max-depth`"),
        (Some(_), ..) => Some("raise it with `--max-work`"),
        (_, Some(Hint::NoFinalNewline), Unit::Line { .. }) => {
            Some("the grammar wants a final newline, and `--lines` takes it off")
        }
        (_, hint, _) => hint.map(Hint::text),
    };
    let help = match &insight {
        Some(Insight { needs_unicode: true, .. }) => {
            Some("the ABNF is read as bytes; with `--unicode` it accepts this character")
        }
        _ => help,
    };
    let (words, named) = wanted_words(error);
    let label = (!is_dead_end)
        .then(|| format!("expected {}", words.map_or(expected.to_string(), String::from)));

    let name = &input.name;
    let line = |line| if let Unit::Line { number, .. } = unit { number } else { line };
    let location = Location { name, line: line(error.line()), column: error.column() };
    let excerpt = Excerpt::new(&attempt.window, mark);
    let mut message = excerpt.message((Level::ERROR, &title), &location, label.as_deref(), help);

    // A stray character among plain ones is no fault of what is around it.
    let insight = insight.as_ref().filter(|insight| words.is_some() || !insight.is_stray);
    let within = |open: &OpenRule| {
        format!(
            "in the `{}` that begins at line {}, column {}",
            open.name(),
            line(open.line()),
            open.column()
        )
    };
    let opener = insight.zip(error.open_rules().last()).map(|(Insight { text, .. }, open)| {
        let first = text[open.offset()..]
            .utf8_chunks()
            .next()
            .and_then(|chunk| chunk.valid().chars().next());
        (
            open,
            within(open),
            Excerpt::new(text, open.offset()..open.offset() + first.map_or(1, char::len_utf8)),
        )
    });
    if words.is_some() {
        let note = Level::NOTE.message(format!("in characters: {expected}"));
        let last = message.pop().map(|group| group.element(note));
        message.extend(last);
    }
    if let Some((open, title, excerpt)) = &opener {
        let location = Location { name, line: line(open.line()), column: open.column() };
        let mut note = excerpt.message((Level::NOTE, title), &location, None, None);
        let outer =
            named.filter(|named| named != open).map(|outer| Level::NOTE.message(within(outer)));
        let last = note.pop().map(|group| group.elements(outer));
        message.extend(note.into_iter().chain(last));
    }
    console.message(&message)
}
