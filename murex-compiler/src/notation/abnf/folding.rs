//! Joins the lines that were folded as RFC 8792 describes.

use std::ops::Range;

use super::furniture;
use crate::notation::passage::{Extract, Passage, is_blank};

const NOTICE: &str = "line wrapping per";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Strategy {
    /// A line that ends in `\` goes on after the blanks of the next.
    Single,
    /// The next line begins with `\` too.
    Double,
}

/// The passage with whole lines, if it has any that are folded. Moves the `stretches`, in each of
/// which folding holds from its notice to the end of the figure.
pub fn unfold<'a>(
    passage: &Passage,
    stretches: impl Iterator<Item = &'a mut Range<usize>>,
) -> Option<Passage> {
    let text = Some(passage.text()).filter(|text| text.contains(NOTICE))?;
    let mut extract = Extract::new(passage);
    for stretch in stretches {
        let (start, mut at, mut strategy) = (extract.len(), stretch.start, None);
        let mut is_joined = false;
        while at < stretch.end {
            let rest = &text[at..stretch.end];
            let line = &rest[..rest.find('\n').map_or(rest.len(), |end| end + 1)];
            let content = line.trim_matches(is_blank);
            let fold = strategy.and_then(|strategy| fold(line, &rest[line.len()..], strategy));
            if let Some(announced) = notice(content) {
                strategy = Some(announced);
                extract.put("\n", at);
            } else if let Some((kept, dropped)) = fold {
                extract.copy(at..at + kept);
                at += dropped;
            } else {
                strategy.take_if(|_| !is_joined && ends_figure(content));
                extract.copy(at..at + line.len());
            }
            (at, is_joined) = (at + line.len(), fold.is_some());
        }
        *stretch = start..extract.len();
    }
    Some(extract.finish())
}

fn notice(line: &str) -> Option<Strategy> {
    let (before, _) = line.split_once(NOTICE)?;
    match before.split_once("NOTE:")?.1.trim() {
        r"'\'" => Some(Strategy::Single),
        r"'\\'" => Some(Strategy::Double),
        _ => None,
    }
}

fn ends_figure(line: &str) -> bool {
    let is_furniture = furniture::length(line).is_some();
    let is_page = furniture::is_footer(line) || furniture::is_header(line);
    line.starts_with("Figure ") || is_furniture && !is_page && !line.starts_with("<CODE BEGINS>")
}

/// If `line` is folded: how much of it is kept, and how much of the `rest` of the text is dropped.
fn fold(line: &str, rest: &str, strategy: Strategy) -> Option<(usize, usize)> {
    let kept = line.trim_end_matches(is_blank).strip_suffix('\\')?;
    let next = rest.trim_start_matches(is_blank);
    let gap = &rest[..rest.len() - next.len()];
    // A page may end at a fold, but an empty line is no continuation.
    if gap.contains('\n') && !gap.contains('\x0C') {
        return None;
    }
    match strategy {
        Strategy::Double => next.starts_with('\\').then_some((kept.len(), gap.len() + 1)),
        // `%x5C ; \` names a character.
        _ if kept.trim_end().ends_with(';') && furniture::begins_rule(next) => None,
        Strategy::Single => Some((kept.len(), gap.len())),
    }
}
