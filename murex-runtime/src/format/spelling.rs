//! What states and frames stand for, in the automaton's symbols. The engines meet here.
//!
//! A state is a list of threads. A thread is a few symbols on top of a tag, and the frame beneath
//! has a list of threads for each tag. The lists are numbered: the states', then one for each frame
//! (whose entries are the numbers of its tags' lists), then the rest.

use super::{Frame, Parts, Section, State};
use crate::format::layout::{Word, word};

/// A thread's record in [`Section::Links`].
#[derive(Clone, Copy, Debug)]
pub enum Link {
    /// The thread has no symbol left.
    Tag(u32),
    /// A symbol on top of another thread.
    Symbol { symbol: u32, rest: u32 },
}

impl Link {
    pub fn encode(self) -> [u32; 2] {
        match self {
            Self::Tag(tag) => [u32::MAX, tag],
            Self::Symbol { symbol, rest } => [symbol, rest],
        }
    }
}

/// Extends the fingerprint of a thread by a symbol on top. A thread without symbols has 0, and a
/// set of threads has the wrapping sum, so neither engine's numbering of threads matters.
pub fn fingerprint(rest: u32, symbol: u32) -> u32 {
    // It is affine in `rest`, so the sum for a trie of threads follows from those of its parts.
    let factor = symbol.wrapping_add(1).wrapping_mul(0x9E37_79B1);
    rest.wrapping_add(1).wrapping_mul((factor ^ factor >> 15) | 1)
}

/// The threads of every state and frame.
#[derive(Debug)]
pub struct Spelling<'a> {
    states: usize,
    links: &'a [[Word; 2]],
    starts: &'a [Word],
    lists: &'a [Word],
    /// Where the table can take over again: a fingerprint, a list that has it, and the state.
    /// Sorted by fingerprint.
    resumptions: &'a [[Word; 3]],
}

impl<'a> Spelling<'a> {
    pub(super) const fn new(parts: &Parts<'a>) -> Self {
        Self {
            states: parts.bytes(Section::States).len(),
            links: parts.records(Section::Links),
            starts: parts.array(Section::ListStarts),
            lists: parts.array(Section::Lists),
            resumptions: parts.records(Section::Resumptions),
        }
    }

    pub fn link(&self, thread: u32) -> Link {
        match self.links[thread as usize].map(word) {
            [u32::MAX, tag] => Link::Tag(tag),
            [symbol, rest] => Link::Symbol { symbol, rest },
        }
    }

    pub fn list(&self, list: u32) -> impl Iterator<Item = u32> {
        let [start, end] = [list, list + 1].map(|at| word(self.starts[at as usize]) as usize);
        self.lists[start..end].iter().copied().map(word)
    }

    pub fn list_of_state(&self, state: State) -> u32 {
        state.0.into()
    }

    /// The list of each of the frame's tags.
    pub fn lists_of_frame(&self, frame: Frame) -> impl Iterator<Item = u32> {
        self.list(self.states as u32 + u32::from(frame.0))
    }

    /// The lists that have this fingerprint and stand for a state worth going back to.
    pub fn resumptions(&self, fingerprint: u32) -> impl Iterator<Item = (u32, State)> {
        let start = self.resumptions.partition_point(|record| word(record[0]) < fingerprint);
        self.resumptions[start..]
            .iter()
            .map(|record| record.map(word))
            .take_while(move |record| record[0] == fingerprint)
            .map(|[_, list, state]| (list, State(state as u16)))
    }
}
