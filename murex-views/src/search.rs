//! The matches in an input that comes in chunks, and trees that know their place in it.

use std::ops::Range;

use murex_runtime::private::tree::moved;
use murex_runtime::private::{Halt, Progress, Searcher, searcher};
use murex_runtime::{Recognizer, Tree};

use crate::fault::Limit;

/// An undecided start is searched again after each chunk while it is at most this far back. After
/// that the window must double, which keeps the time linear.
const NEAR: usize = 1 << 12;

/// A search that keeps no more of its input than a match may yet need.
pub struct Search {
    searcher: Searcher,
    window: Vec<u8>,
    /// The bytes of the input before the window.
    before: usize,
    /// Where in the window the search goes on.
    from: usize,
    /// The length of the window at which it is worth searching again.
    wanted: usize,
    is_whole: bool,
}

/// What a [`Search`] has come to.
pub enum Step<'a> {
    /// A match: its place in the whole input, and its text.
    Match(Range<usize>, &'a [u8]),
    /// It needs to be [fed](Search::feed).
    Hungry,
    /// All the input has been searched.
    Done,
    /// It passes this limit at this offset, and cannot go on.
    Stopped(Limit, usize),
}

impl Search {
    /// A search within the recognizer's limits.
    pub fn new(recognizer: Recognizer) -> Self {
        let searcher = searcher(recognizer);
        Self { searcher, window: Vec::new(), before: 0, from: 0, wanted: 1, is_whole: false }
    }

    /// Adds the next chunk, or with `None` ends the input.
    pub fn feed(&mut self, chunk: Option<&[u8]>) {
        self.is_whole = chunk.is_none();
        self.window.extend_from_slice(chunk.unwrap_or_default());
    }

    /// Searches on.
    pub fn step(&mut self) -> Step<'_> {
        if !self.is_whole && self.window.len() < self.wanted {
            return Step::Hungry;
        }
        match self.searcher.find(&self.window, self.from, self.is_whole) {
            Ok(Progress::Match(range)) => {
                self.from = range.end;
                Step::Match(self.before + range.start..self.before + range.end, &self.window[range])
            }
            Ok(Progress::Pending(_)) if self.is_whole => Step::Done,
            Ok(Progress::Pending(decided)) => {
                self.searcher.slide(decided);
                self.window.drain(..decided);
                (self.before, self.from) = (self.before + decided, 0);
                let kept = self.window.len();
                self.wanted = kept + if kept <= NEAR { 1 } else { kept };
                Step::Hungry
            }
            Err(Halt { offset, cause }) => Step::Stopped(Limit::of(cause), self.before + offset),
        }
    }
}

/// The tree of a text that begins at `start` in a longer input, with the offsets of that input.
pub fn placed(tree: Tree<'_>, start: usize) -> Tree<'_> {
    moved(tree, start)
}
