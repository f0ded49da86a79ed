//! The words in a diagram.

use std::fmt;
use std::ops::RangeInclusive;

use murex_compiler::ast::{Count, Expr};
use railroad::svg::encode_minimal;

use crate::escape;

/// The most characters in a box. The rule's text, beneath its diagram, has the rest.
const LONGEST: usize = 56;

/// Any text, as HTML that shows it.
pub struct Html<'a>(pub &'a str);

impl fmt::Display for Html<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&encode_minimal(&escape::line(self.0.as_bytes())))
    }
}

/// A piece of the source, on one short line.
pub fn written(text: &str) -> String {
    // Inside a class or prose a line break is layout, and inside quotes it is text.
    let lines: Vec<_> = match text.starts_with(['[', '<']) {
        true => text.lines().map(str::trim).collect(),
        false => vec![text],
    };
    let line = lines.join(" ").replace('\t', "\\t");
    let mut pieces = escape::pieces(line.as_bytes());
    let shown: String = pieces.by_ref().take(LONGEST).collect();
    if pieces.next().is_some() { shown + "…" } else { shown }
}

/// A terminal as it is spelled, and after one in numbers, the printable text that it stands for.
pub fn terminal(spelling: &str, expr: &Expr) -> String {
    let is_numeric = ["%x", "%d", "%b", "#x"]
        .iter()
        .any(|prefix| spelling.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(prefix)));
    match is_numeric.then(|| gloss(expr)).flatten() {
        Some(gloss) => written(&format!("{spelling} {gloss}")),
        None => written(spelling),
    }
}

fn gloss(expr: &Expr) -> Option<String> {
    let range = |leaf: &Expr| {
        let Expr::Bytes(set) = leaf else { return None };
        let ends = [set.iter().next()?, set.iter().last()?].map(char::from);
        ends.iter().all(|end| matches!(end, ' '..='~')).then_some(ends)
    };
    let ranges: Vec<_> = expr.leaves().into_iter().map(range).collect::<Option<_>>()?;
    if let [[first, last]] = ranges[..]
        && first != last
    {
        return Some(format!("‘{first}’–‘{last}’"));
    }
    let text = ranges.iter().map(|&[first, last]| (first == last).then_some(first));
    Some(format!("‘{}’", text.collect::<Option<String>>()?))
}

/// Bytes that no source spells out, as those of a core rule.
pub fn range(range: RangeInclusive<u8>) -> String {
    let [first, last] = [range.start(), range.end()].map(|&byte| escape::literal(&[byte]));
    if first == last { first } else { format!("{first}–{last}") }
}

/// How often a loop is taken, unless its shape says it all.
pub fn times(&Count { min, max, .. }: &Count) -> Option<String> {
    match (min, max) {
        (0 | 1, None) => None,
        (_, None) => Some(format!("{min} or more")),
        (_, Some(max)) if max == min => Some(format!("{min} times")),
        (0, Some(max)) => Some(format!("up to {max}")),
        (_, Some(max)) => Some(format!("{min} to {max}")),
    }
}
