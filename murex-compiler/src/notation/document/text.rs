//! A document in plain text, with or without pages.

use std::ops::Range;

use super::layout;
use super::sheet::{PAGE_BREAK, Sheet, Stretch};
use crate::diagnostic::Citation;
use crate::notation::abnf::furniture;
use crate::notation::citation::{self, References};
use crate::notation::passage::{Extract, Passage, is_blank, run};

/// The lines, not counting empty ones, within which a document says what it is.
const FRONT_MATTER: usize = 40;

/// If `text` has the front matter of a document: which that is, where it says so.
pub fn identity(text: &str) -> Option<Option<Citation>> {
    let front = lines(text).map(|line| text[line].trim_matches(is_blank));
    let front = front.filter(|line| !line.is_empty()).take(FRONT_MATTER);
    // Plain ABNF has nothing before its first rule but comments and page furniture.
    let front: Vec<_> = front.take_while(|line| layout::head(line).is_none()).collect();
    Some(match front.iter().find_map(|line| rfc_field(line)) {
        Some(field) => field[..run(field, |n| n.is_ascii_digit())].parse().ok().map(Citation::Rfc),
        None if front.iter().any(|line| is_draft_field(line)) => {
            let name = front.iter().find(|line| line.trim_start_matches('<').starts_with("draft-"));
            name.and_then(|name| citation::document(name))
        }
        None => return None,
    })
}

pub fn open(passage: &Passage) -> Option<Sheet> {
    let identity = identity(passage.text())?;
    let passage = without_pages(passage);
    let stretches = vec![Stretch { range: 0..passage.text().len(), is_declared: false }];
    Some(Sheet {
        references: references(passage.text()),
        passage,
        stretches,
        identity,
        missing: Vec::new(),
    })
}

fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
        let length = rest.bytes().position(|byte| byte == b'\n' || byte == b'\r');
        let line = at..at + length.unwrap_or(rest.len());
        at = line.end + if text[line.end..].starts_with("\r\n") { 2 } else { 1 };
        Some(line)
    })
}

/// What follows `words` at the start of `line`, in any case and with any blanks.
fn after<'a>(line: &'a str, words: &[&str]) -> Option<&'a str> {
    words.iter().try_fold(line, |line, word| {
        let (start, rest) = line.split_at_checked(word.len())?;
        start.eq_ignore_ascii_case(word).then(|| rest.trim_start_matches(is_blank))
    })
}

/// The value of the field that holds an RFC's number.
fn rfc_field(line: &str) -> Option<&str> {
    let rest = after(line, &["Request", "for", "Comments"]);
    let rest = rest.or_else(|| after(line, &["RFC", ":"]))?;
    Some(rest.trim_start_matches(|next| is_blank(next) || ":#".contains(next)))
}

fn is_draft_field(line: &str) -> bool {
    let fields: [&[&str]; 3] =
        [&["Internet-Draft"], &["Internet", "Draft"], &["Intended", "status", ":"]];
    let is_whole = |rest: &str| !line[..line.len() - rest.len()].ends_with(char::is_alphabetic);
    fields.iter().filter_map(|field| after(line, field)).any(|r| r.is_empty() || is_whole(r))
        && furniture::length(line).is_none()
}

fn without_pages(passage: &Passage) -> Passage {
    let text = passage.text();
    let mut extract = Extract::new(passage);
    let mut page_is_new = false;
    for range in lines(text) {
        let line = text[range.clone()].trim_matches(is_blank);
        page_is_new |= text[range.clone()].contains(PAGE_BREAK);
        // Headers vary more than footers, and their place gives them away.
        let is_header = furniture::is_header(line)
            || page_is_new && furniture::ends_in_year(line) && layout::is_at_margin(text, &range);
        let is_footer = furniture::is_footer(line);
        if is_header || is_footer || line.is_empty() && page_is_new {
            extract.put(PAGE_BREAK, range.start);
        } else {
            extract.copy(range.clone());
        }
        extract.put("\n", range.end);
        page_is_new = is_footer || page_is_new && line.is_empty();
    }
    extract.finish()
}

/// Reads the entries like `[URI]  Authors, "Title", STD 66, RFC 3986, January 2005.`
fn references(text: &str) -> References {
    let mut references = References::default();
    let mut lines = text.lines().map(|line| line.trim_matches(is_blank)).peekable();
    while let Some(line) = lines.next() {
        let Some(label) = citation::label(line) else { continue };
        let mut entry = line[label.len() + 2..].to_owned();
        while let Some(next) = lines.next_if(|l| !l.is_empty() && citation::label(l).is_none()) {
            entry.extend([if entry.ends_with('-') { "" } else { " " }, next]);
        }
        // A title may name another document.
        let series = entry.rsplit_once('"').and_then(|(_, series)| citation::document(series));
        references.extend(series.map(|document| (label.to_owned(), document)));
    }
    references
}
