//! The names of the kept rules, and which of them a user's name means.

use super::{Parts, Section};
use crate::format::layout::{Word, word};

/// How a rule's name is compared.
#[derive(Clone, Copy, Debug)]
pub enum Matching {
    Exact,
    /// `-` equals `_`.
    Cased,
    /// And case is ignored too, as in ABNF.
    Folded,
    /// It is a literal, which only messages name. Those come after all rules.
    Literal,
}

#[derive(Debug)]
pub struct Names<'a> {
    /// For each rule: the start and the end of its name in `text`, the end of the names of its
    /// sources, which follow with spaces between them, and its [`Matching`].
    records: &'a [[Word; 4]],
    text: &'a str,
}

fn equal(a: &str, b: &str, matching: u32) -> bool {
    let fold = |byte: u8| match byte {
        b'_' if matching != Matching::Exact as u32 => b'-',
        _ if matching == Matching::Folded as u32 => byte.to_ascii_lowercase(),
        _ => byte,
    };
    a.len() == b.len() && (a == b || a.bytes().map(fold).eq(b.bytes().map(fold)))
}

impl<'a> Names<'a> {
    pub(super) const fn new(parts: &Parts<'a>) -> Self {
        let Ok(text) = str::from_utf8(parts.bytes(Section::NameText)) else {
            panic!("the compiler writes names as UTF-8")
        };
        Self { records: parts.records(Section::NameEnds), text }
    }

    pub fn count(&self) -> u32 {
        self.records.len() as u32
    }

    /// How many of the names are of rules, and not of skipped text or of literals.
    pub fn named_rules(&self) -> u32 {
        let is_rule = |&[start, end, _, matching]: &[Word; 4]| {
            start != end && word(matching) != Matching::Literal as u32
        };
        self.records.partition_point(is_rule) as u32
    }

    #[inline]
    pub fn name(&self, rule: u32) -> &'a str {
        let [start, end, ..] = self.records[rule as usize].map(word);
        &self.text[start as usize..end as usize]
    }

    /// Whether `name`, or `source::name`, means `rule` as it would in a grammar.
    #[inline]
    pub fn means(&self, name: &str, rule: u32) -> bool {
        let [start, end, last, matching] = self.records[rule as usize].map(word);
        let length = (end - start) as usize;
        if name.len() == length {
            return equal(self.name(rule), name, matching);
        }
        let Some(at) = name
            .len()
            .checked_sub(length + 2)
            .filter(|&at| name.as_bytes()[at..].starts_with(b"::"))
        else {
            return false;
        };
        let folded = Matching::Folded as u32;
        equal(
            self.name(rule),
            &name[at + 2..],
            if matching == Matching::Exact as u32 { matching } else { folded },
        ) && self.text[end as usize..last as usize]
            .split_terminator(' ')
            .any(|source| equal(source, &name[..at], folded))
    }
}
