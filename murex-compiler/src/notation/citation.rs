//! The documents that a piece of prose points to.

use rustc_hash::FxHashMap;

use super::passage::run;
use crate::diagnostic::Citation;

/// More than a prose value has, and few enough to search for each name.
const MOST: usize = 8;
const LONGEST: usize = 100;

/// What the labels of a document's references stand for.
pub type References = FxHashMap<String, Citation>;

/// The citations in `text`, in order. A label that `references` explains comes with its meaning.
pub fn all(text: &str, references: &References) -> Vec<Citation> {
    let mut found = Vec::new();
    for (at, _) in word_starts(text) {
        let label = text[..at].ends_with('[').then(|| label(&text[at - 1..])).flatten();
        let document = label.and_then(|label| references.get(label).cloned());
        let document = document.or_else(|| document_at(&text[at..]));
        for citation in document.into_iter().chain(label.map(|l| Citation::Label(l.into()))) {
            if found.len() < MOST && !found.contains(&citation) {
                found.push(citation);
            }
        }
    }
    found
}

/// The first RFC or Internet-Draft that `text` names.
pub fn document(text: &str) -> Option<Citation> {
    word_starts(text).find_map(|(at, _)| document_at(&text[at..]))
}

/// What is between the brackets, if `text` begins like `[URI]`.
pub fn label(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('[')?;
    let length = run(rest, |next| next.is_ascii_alphanumeric() || "-_./".contains(next));
    ((1..=LONGEST).contains(&length) && rest[length..].starts_with(']')).then(|| &rest[..length])
}

fn word_starts(text: &str) -> impl Iterator<Item = (usize, char)> {
    let is_part = |character: char| character.is_ascii_alphanumeric();
    text.char_indices().filter(move |&(at, first)| is_part(first) && !text[..at].ends_with(is_part))
}

fn document_at(text: &str) -> Option<Citation> {
    if text.get(..3).is_some_and(|series| series.eq_ignore_ascii_case("RFC")) {
        let rest = text[3..].trim_start_matches(|next: char| next.is_whitespace() || next == '-');
        return rest[..run(rest, |next| next.is_ascii_digit())].parse().ok().map(Citation::Rfc);
    }
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'-';
    let rest = text.strip_prefix("draft-")?;
    let name = &rest[..rest.bytes().take(LONGEST).take_while(is_part).count()];
    let is_revision = |last: &str| last.len() == 2 && last.parse::<u8>().is_ok();
    let unrevised = name.rsplit_once('-').filter(|(_, last)| is_revision(last));
    Some(Citation::Draft(format!("draft-{}", unrevised.map_or(name, |(name, _)| name))))
}
