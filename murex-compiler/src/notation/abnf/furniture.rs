//! The lines that come along when a grammar is copied from a document. None of them can be ABNF.

use super::lex::is_name_part;
use crate::notation::passage::{is_blank, run};

/// How much of `line`, which begins with no blank, is to be skipped.
pub fn length(line: &str) -> Option<usize> {
    if is_footer(line) || is_header(line) || is_heading(line) {
        return Some(line.len());
    }
    let rest = line.strip_prefix("<CODE BEGINS>").or_else(|| line.strip_prefix("<CODE ENDS>"))?;
    let names_file = words(rest).next() == Some("file");
    Some(line.len() - if names_file { 0 } else { rest.len() })
}

fn words(line: &str) -> impl DoubleEndedIterator<Item = &str> {
    line.split(is_blank).filter(|word| !word.is_empty())
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn begins_rule(line: &str) -> bool {
    line[run(line, is_name_part)..].trim_start_matches(is_blank).starts_with('=')
}

/// A footer ends in `[Page 7]`, as no line of ABNF can outside a comment.
pub fn is_footer(line: &str) -> bool {
    let line = line.trim_end_matches(is_blank);
    (line.strip_suffix(']').and_then(|line| line.rsplit_once("[Page")))
        .and_then(|(_, page)| page.strip_prefix(is_blank))
        .is_some_and(|page| is_number(page.trim_start_matches(is_blank)))
        && !line.contains(';')
        && !begins_rule(line)
}

/// Whether the last word is a year, as that of no line of ABNF is outside a comment.
pub fn ends_in_year(line: &str) -> bool {
    words(line).next_back().is_some_and(|year| year.len() == 4 && is_number(year))
}

/// A header begins with the document's series, and ends in its date.
pub fn is_header(line: &str) -> bool {
    const MONTHS: [&str; 12] =
        ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let mut words = words(line);
    let series = match words.next() {
        Some("RFC") => words.next().is_some_and(is_number),
        first => first.is_some_and(|word| word.eq_ignore_ascii_case("Internet-Draft")),
    };
    let is_month = |word: &str| MONTHS.iter().any(|month| word.starts_with(month));
    series
        && ends_in_year(line)
        && !begins_rule(line)
        && (!line.contains(';') || words.nth_back(1).is_some_and(is_month))
}

/// A numbered heading: `3.1.  Dyes`, `B.2 Vats` or `Appendix A.  Collected ABNF`.
fn is_heading(line: &str) -> bool {
    let mut words = words(line).peekable();
    let is_named = words.next_if(|word| matches!(*word, "Appendix" | "Section")).is_some();
    let Some(number) = words.next() else { return false };
    let is_letter = |part: &str| matches!(part.as_bytes(), [b'A'..=b'Z']);
    let mut parts = number.strip_suffix(['.', ':']).unwrap_or(number).split('.');
    (number.contains('.') || is_named && number.ends_with(':'))
        && parts.next().is_some_and(|first| is_number(first) || is_letter(first))
        && parts.all(is_number)
        && words.next().map_or(is_named, |title| !title.starts_with(['/', '|', '=', '%', ';']))
}
