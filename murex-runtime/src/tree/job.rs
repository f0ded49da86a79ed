//! A parser's work on one input, whether its tables are static or owned.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::assemble::Record;
use super::explain;
use super::format::Tables;
use super::leaves::merge_skipped;
use super::node::{Tree, moved};
use super::run::Failure;
use super::workshop::{Effort, Workshop};
use crate::engine::handle::Key;
use crate::engine::limits::Limits;
use crate::recognize::hints;
use crate::recognize::search::TryMatches;
use crate::recognize::stage::Grammar;
use crate::report::{Context, Error, ErrorKind, Position, Words};

/// Offsets in a tree have 32 bits.
pub const LONGEST: usize = u32::MAX as usize - 1;

/// What reads an input in place of [`Job::read`], for a grammar that has a lexer.
pub type ReadTokens = fn(&Job, &mut Workshop, &[u8], &mut Vec<Record>) -> Result<(), Error>;

/// Whether the recognizer has found that an input is no sentence.
pub fn is_rejection(verdict: Result<(), Error>) -> bool {
    verdict.is_err_and(|error| error.kind() != ErrorKind::LimitExceeded)
}

/// A parser whose tables last as long as the input.
#[derive(Clone)]
pub struct Job<'input> {
    pub recognizer: Grammar,
    pub read_tokens: Option<ReadTokens>,
    pub limits: Limits,
    pub tables: &'input Tables<'input>,
    /// The name of `tables`.
    pub key: Key,
}

impl<'input> Job<'input> {
    #[inline]
    pub fn parse(&self, sentence: &'input [u8]) -> Result<Tree<'input>, Error> {
        let mut records = Vec::new();
        Workshop::with(|workshop| self.read(workshop, sentence, &mut records))?;
        Ok(Tree { sentence, start: 0, names: &self.tables.names, records, repaired: Vec::new() })
    }

    /// A tree of `input` that has no nodes.
    pub fn bare_tree(&self, input: &'input [u8]) -> Tree<'input> {
        Tree {
            sentence: input,
            start: 0,
            names: &self.tables.names,
            records: Vec::new(),
            repaired: Vec::new(),
        }
    }

    pub fn find_iter(self, input: &'input [u8]) -> Trees<'input> {
        let matches = self.recognizer.clone().try_find_iter(input, self.limits);
        Trees { job: self, input, matches, position: Position::default() }
    }

    /// Hands the tree to `visit`, and keeps its memory for the next one.
    #[inline]
    pub fn lend<T>(
        &self,
        sentence: &'input [u8],
        visit: impl FnOnce(&Tree<'input>) -> T,
    ) -> Result<T, Error> {
        let mut records = Workshop::with(|workshop| {
            let mut records = core::mem::take(&mut workshop.spare);
            records.clear();
            self.read(workshop, sentence, &mut records).map(|()| records)
        })?;
        // The workshop is back in its place, since a conversion may itself parse.
        let tree =
            Tree { sentence, start: 0, names: &self.tables.names, records, repaired: Vec::new() };
        let value = visit(&tree);
        records = tree.records;
        Workshop::with(|workshop| workshop.spare = records);
        Ok(value)
    }

    fn read(
        &self,
        workshop: &mut Workshop,
        input: &[u8],
        records: &mut Vec<Record>,
    ) -> Result<(), Error> {
        if let Some(read_tokens) = self.read_tokens {
            return read_tokens(self, workshop, input, records);
        }
        let limits = &self.limits;
        // The engines for trees tell sentences from the rest, so the recognizer goes first only
        // where it might meet a limit that they do not know.
        let checked =
            !limits.are_far_from(input.len(), self.recognizer.tables.get().is_deterministic());
        if checked {
            self.validate(input).map_err(|error| self.in_context(input, error))?;
        }
        let outcome = if input.len() > LONGEST || self.tables.program.is_absent() {
            Err(None)
        } else {
            let is_rejected = || !checked && is_rejection(self.validate(input));
            workshop
                .read((self.tables, &self.key), input, limits, &is_rejected, records)
                .map_err(Some)
        };
        if outcome.is_ok() && !workshop.assembler.leaves.is_empty() {
            merge_skipped(records, &mut workshop.assembler.leaves);
        }
        outcome.map_err(|failure| self.explain(input, failure, workshop.effort))
    }

    #[cold]
    fn in_context(&self, input: &[u8], error: Error) -> Error {
        if error.kind() == ErrorKind::LimitExceeded {
            return error;
        }
        let is_of_characters = error.expected().listing().characters.is_some();
        let prefix = &input[..if is_of_characters { error.range().start } else { error.offset() }];
        let explain = |prefix: &[u8], expected: &_| {
            explain::context(self.tables, prefix, expected, &self.limits)
        };
        let context = explain(prefix, &error.expected());
        hints::of_characters(
            (&self.recognizer.tables, &self.limits),
            input,
            error.with_context(context),
            &explain,
        )
    }

    /// Without a `failure`, no engine could be tried.
    #[cold]
    fn explain(&self, input: &[u8], failure: Option<Failure>, effort: Effort) -> Error {
        self.validate(input).err().map(|error| self.in_context(input, error)).unwrap_or_else(|| {
            match failure {
                Some(Failure::Exhausted(offset)) => {
                    let position = Position::default().after(&input[..offset as usize]);
                    self.exhausted(position, effort)
                }
                Some(Failure::Reject | Failure::GiveUp) | None => {
                    Error::no_tree(Position::default(), None)
                }
            }
        })
    }

    /// The error of a parse that has passed the work limit.
    pub(super) fn exhausted(&self, position: Position, effort: Effort) -> Error {
        let rule = effort.culprit.map(|name| self.tables.program.nesting_rule(name));
        let context = rule.filter(|rule| !rule.is_empty()).map(|rule| {
            let remark = Some(alloc::format!("the input has too many readings of `{rule}`").into());
            Context { wanted: [].into(), open: [].into(), words: Words { remark, ..Words::NONE } }
        });
        Error::no_tree(position, Some(self.limits.work())).with_context(context)
    }

    #[inline(never)]
    fn validate(&self, input: &[u8]) -> Result<(), Error> {
        self.recognizer.validate(input, &self.limits)
    }
}

/// The trees of the matches in a text, from [`Parser::find_iter`](crate::Parser::find_iter).
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Trees<'input> {
    job: Job<'input>,
    input: &'input [u8],
    matches: TryMatches<&'input [u8]>,
    /// How far lines have been counted, which is done for errors alone.
    position: Position,
}

impl<'input> Iterator for Trees<'input> {
    type Item = Result<Tree<'input>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let range = match self.matches.next()? {
            Ok(range) => range,
            Err(error) => return Some(Err(error)),
        };
        let start = range.start;
        Some(match self.job.parse(&self.input[range]) {
            Ok(tree) => Ok(moved(tree, start)),
            Err(error) => {
                self.position = self.position.after(&self.input[self.position.offset..start]);
                Err(error.after(self.position))
            }
        })
    }
}

impl FusedIterator for Trees<'_> {}

impl fmt::Debug for Trees<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").field("matches", &self.matches).finish_non_exhaustive()
    }
}
