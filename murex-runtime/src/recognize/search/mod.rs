//! Longest prefixes, and leftmost-longest matches inside a text.
//!
//! An *attempt* runs from one start at full speed until it dies. If it dies in an accepting state,
//! that is the match. Otherwise it runs again, a byte at a time, to find its last accepting state.
//!
//! Long attempts that fail would make a search quadratic, as in `((((…`. So they have an allowance,
//! and one that passes it has the text cut after the last byte that can end a match. If that is no
//! help, it gives way to the [`sweep`], which is slower but linear. The sweep lasts
//! at least as long as that attempt did, and ends when no attempt that matters is alive.

mod bags;
mod searcher;
mod sweep;

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

pub use self::searcher::Searcher;
use super::stage::Progress;
use crate::engine::limits::Halt;
use crate::report::{Error, Position};

/// The matches in a text, from [`Recognizer::find_iter`](crate::Recognizer::find_iter).
///
/// ```
/// let matches: murex::Matches<&str> = murex::murex!(('0'..='9')+).find_iter("1 + 23");
/// assert_eq!(matches.collect::<Vec<_>>(), [0..1, 4..6]);
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Matches<I> {
    searcher: Searcher,
    input: I,
    /// None once the search is over.
    from: Option<usize>,
}

impl<I: AsRef<[u8]>> Matches<I> {
    pub(crate) fn new(searcher: Searcher, input: I) -> Self {
        Self { searcher, input, from: Some(0) }
    }

    fn try_next(&mut self) -> Option<Result<Range<usize>, Halt>> {
        let input = self.input.as_ref();
        match self.searcher.find(input, self.from.take()?.min(input.len()), true) {
            Ok(Progress::Match(found)) => {
                self.from = Some(found.end);
                Some(Ok(found))
            }
            Ok(Progress::Pending(_)) => None,
            Err(halt) => Some(Err(halt)),
        }
    }
}

impl<I: AsRef<[u8]>> Iterator for Matches<I> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        self.try_next()?.ok()
    }
}

impl<I: AsRef<[u8]>> FusedIterator for Matches<I> {}

impl<I> fmt::Debug for Matches<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("from", &self.from).finish_non_exhaustive()
    }
}

/// The matches in a text, or the limit that ended the search, from
/// [`Recognizer::try_find_iter`](crate::Recognizer::try_find_iter).
///
/// ```
/// let matches: murex::TryMatches<&str> = murex::murex!(('0'..='9')+).try_find_iter("1 + 23");
/// assert_eq!(matches.collect::<Result<Vec<_>, _>>()?, [0..1, 4..6]);
/// # Ok::<(), murex::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TryMatches<I>(pub(crate) Matches<I>);

impl<I: AsRef<[u8]>> Iterator for TryMatches<I> {
    type Item = Result<Range<usize>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.try_next()?.map_err(|Halt { offset, cause }| {
            let Searcher { machine, limits, .. } = &self.0.searcher;
            let (before, rest) = self.0.input.as_ref().split_at(offset);
            Error::new(machine, Position::default().after(before), rest, cause, limits)
        }))
    }
}

impl<I: AsRef<[u8]>> FusedIterator for TryMatches<I> {}

impl<I> fmt::Debug for TryMatches<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TryMatches").field(&self.0).finish()
    }
}
