//! How messages speak of the rules that have `#[describe("…")]`.

use crate::format::Tables;

/// A line for each such rule: its name, a tab and the words.
#[derive(Clone, Copy)]
pub struct Descriptions<'a>(&'a str);

impl<'a> Descriptions<'a> {
    pub fn of(tables: &Tables<'a>) -> Self {
        Self(str::from_utf8(tables.descriptions).unwrap_or_default())
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// Such as "an operator".
    pub fn get(self, rule: &str) -> Option<&'a str> {
        self.0.lines().find_map(|line| line.strip_prefix(rule)?.strip_prefix('\t'))
    }

    /// The same without its article.
    pub fn noun(self, rule: &str) -> Option<&'a str> {
        let words = self.get(rule)?;
        Some(
            ["a ", "an ", "the "]
                .iter()
                .find_map(|article| words.strip_prefix(article))
                .unwrap_or(words),
        )
    }
}
