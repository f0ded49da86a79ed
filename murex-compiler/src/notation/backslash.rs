//! Escapes in notations that have none.

use std::ops::Range;

use super::passage::Passage;
use crate::diagnostic::{Doubt, Notation, Report, Warning};

/// The letter of what elsewhere is an escape for a tab or a line end, in a string or a class.
pub fn escape(written: &str) -> Option<char> {
    written.match_indices('\\').find_map(|(at, _)| {
        let mut rest = written[at + 1..].chars();
        let letter = rest.next().filter(|letter| "nrt".contains(*letter))?;
        // `"\newline"` is a word.
        (written.starts_with('[') || !rest.next()?.is_lowercase()).then_some(letter)
    })
}

/// Warns if the string or class at `range` has an [`escape`].
pub fn note(range: Range<usize>, notation: Notation, passage: &Passage, report: &mut Report) {
    if let Some(letter) = escape(&passage.text()[range.clone()]) {
        report.add(Warning::Doubt(Doubt::Backslash(letter, notation)), passage.place(range));
    }
}
