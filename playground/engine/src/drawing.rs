//! As many of a grammar's diagrams as a page can take in without a pause.

use murex_views::diagram::Diagrams;
use murex_views::rules::Selection;
use serde::Serialize;
use tsify::Tsify;

use crate::draft::Draft;

const MOST_BYTES: usize = 2 << 20;

#[derive(Serialize, Tsify)]
pub struct Drawing {
    /// With all of the grammar's text escaped. Absent if the sources cannot be read.
    html: Option<String>,
    /// The diagrams for which there was no room.
    omitted: u32,
    /// All rules are drawn unasked, since a mistake leaves open which the start reaches.
    unasked: bool,
}

pub fn draw(draft: &Draft, all: bool, width: u32) -> Drawing {
    let read = |selection| Diagrams::new(&draft.compiler(), selection).ok();
    let reached = if all { None } else { read(Selection::Reached) };
    let unasked = !all && reached.is_none();
    let Some(diagrams) = reached.or_else(|| read(Selection::All)) else {
        return Drawing { html: None, omitted: 0, unasked };
    };
    let (mut html, mut omitted) = (String::new(), 0);
    for section in diagrams.sections(width) {
        match html.len() + section.len() <= MOST_BYTES {
            true => html += &section,
            false => omitted += 1,
        }
    }
    Drawing { html: Some(html), omitted, unasked }
}
