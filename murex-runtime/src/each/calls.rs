//! A parser's calls for an input that is not whole.

use super::nodes::Nodes;
#[cfg(feature = "std")]
use super::reader::Each;
use crate::report::Error;
use crate::tree::{Job, Parser, Tree};

impl<'parser> Job<'parser> {
    pub fn each_in_chunks(self, rule: &str) -> Option<Nodes<'parser>> {
        let names = &self.tables.names;
        let rules = (0..names.count()).filter(|&each| names.means(rule, each)).collect();
        Nodes::new(self, rules)
    }

    #[cfg(feature = "std")]
    pub fn each<R: std::io::Read>(self, rule: &str, reader: R) -> Each<R, Nodes<'parser>> {
        let unknown = || alloc::format!("the parser keeps no rule {rule:?}");
        Each::new(reader, self.each_in_chunks(rule).ok_or_else(unknown))
    }
}

impl Parser {
    /// The tree of the longest sentence at the start of `input`. Its `range()` ends where that does.
    ///
    /// ```
    /// let group = murex::parser!(group = '(' group* ')';);
    /// assert_eq!(group.parse_prefix("(())(")?.range(), 0..4);
    /// # Ok::<(), murex::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no prefix is a sentence, the error of [`parse`](Self::parse). Also if a limit is passed.
    pub fn parse_prefix<'input, I>(&self, input: &'input I) -> Result<Tree<'input>, Error>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        self.job().parse_prefix(input.as_ref())
    }

    /// As [`parse_prefix`](Self::parse_prefix), but `None` while more input could change the answer.
    ///
    /// ```
    /// let group = murex::parser!(group = '(' group* ')';);
    /// assert!(group.parse_partial("(()")?.is_none());
    /// assert_eq!(group.parse_partial("(())")?.unwrap().range(), 0..4);
    /// assert!(group.parse_partial("(x").is_err());
    /// # Ok::<(), murex::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no more input can help, or a limit is passed.
    pub fn parse_partial<'input, I>(&self, input: &'input I) -> Result<Option<Tree<'input>>, Error>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        self.job().parse_partial(input.as_ref())
    }

    /// The outermost nodes of `rule`, one at a time, in one sentence of any length.
    ///
    /// ```
    /// let table = murex::parser!(table = row*; row = ('a'..='z')+ '\n';);
    /// let (mut rows, mut longest) = (table.each("row", &b"ab\ncde\n"[..]), 0);
    /// while let Some(row) = rows.next()? {
    ///     longest = longest.max(row.range().len());
    /// }
    /// assert_eq!(longest, 4);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[cfg(feature = "std")]
    pub fn each<R: std::io::Read>(&self, rule: &str, reader: R) -> Each<R> {
        self.job().each(rule, reader)
    }

    /// The same for an input that the caller feeds in chunks. `None` if no such rule is kept.
    #[must_use]
    pub fn each_in_chunks(&self, rule: &str) -> Option<Nodes<'static>> {
        self.job().each_in_chunks(rule)
    }
}
