//! The steps whose reading is not yet decided: the events that are not quiet, and the way back.
//!
//! Once all threads that are alive descend from one, the past of that one is final. It is traced
//! back to the start of the tape, handed on, and forgotten.

use alloc::vec::Vec;

use super::assemble::{Assembler, TooMany};
use super::format::{Choice, Events, MarkList};

/// A step: its event on the tape, and its [`MarkList`] in a [`Trace`].
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Entry {
    pub offset: u32,
    pub event: u32,
}

#[derive(Default)]
pub struct Tape {
    /// The first `length` count. The rest are room, so that a step can write without a branch.
    pub entries: Vec<Entry>,
    pub length: usize,
    /// The length that was left by the last try at deciding.
    pub undecided: usize,
    trace: Trace,
    threads: [Vec<u32>; 2],
}

/// One reading, followed backward.
#[derive(Clone, Default)]
pub struct Trace {
    pub thread: u32,
    /// The callers that it has come out of, and not yet gone into.
    pub callers: Vec<u32>,
    /// Its lists of marks, the latest first.
    pub lists: Vec<Entry>,
    /// The most callers among which it has guessed.
    pub widest: u32,
}

impl Trace {
    /// Goes back over `entries`. In a frame that is still open it takes the caller `guess`, or the
    /// last. Without a guess it stops there, and gives the number of entries that are left.
    #[inline(always)]
    pub fn back(&mut self, entries: &[Entry], events: Events, guess: Option<u32>) -> Option<usize> {
        let (mut thread, mut count) = (self.thread, 0);
        // One that has stopped leaves its room, so that many tries take linear time together.
        self.lists.resize(entries.len(), Entry::default());
        let lists = &mut self.lists[..];
        for (left, &Entry { offset, event }) in entries.iter().enumerate().rev() {
            let mut link = events.link(event, thread);
            match link.marks.choice() {
                None => {}
                Some(Choice::Made(caller)) => {
                    self.callers.push(caller);
                    link.marks = MarkList::EMPTY;
                }
                Some(Choice::Among(callers)) => {
                    if self.callers.is_empty() {
                        self.widest = self.widest.max(callers);
                    }
                    let Some(caller) = self.callers.pop().or(guess) else { return Some(left) };
                    link = events.link(event, link.origin + caller.min(callers - 1));
                }
            }
            lists[count] = Entry { offset, event: link.marks.0 };
            (thread, count) = (link.origin, count + usize::from(link.marks != MarkList::EMPTY));
        }
        self.lists.truncate(count);
        self.thread = thread;
        None
    }

    /// Hands the marks to `assembler`, or gives the offset at which the tree is too large.
    #[inline(always)]
    pub fn replay(&self, events: Events, assembler: &mut Assembler) -> Result<(), u32> {
        self.lists
            .iter()
            .rev()
            .try_for_each(|list| play(events, list.event, list.offset, assembler))
    }
}

#[inline(always)]
fn play(events: Events, list: u32, offset: u32, assembler: &mut Assembler) -> Result<(), u32> {
    assembler.apply_list(&events.marks[list as usize..], offset).map_err(|TooMany| offset)
}

impl Tape {
    /// An automaton takes fewer steps than this between two looks at the room.
    pub const BLOCK: usize = 256;

    /// The room for a block. A byte can count the entries, and then needs no bounds check.
    #[inline(always)]
    pub fn room(&mut self) -> &mut [Entry; Self::BLOCK] {
        if self.entries.len() < self.length + Self::BLOCK {
            self.grow();
        }
        self.entries[self.length..].first_chunk_mut().expect("there is room for a block")
    }

    #[cold]
    fn grow(&mut self) {
        let length = self.length + self.length / 4 + 2 * Self::BLOCK;
        self.entries.reserve_exact(length - self.entries.len());
        self.entries.resize(length, Entry::default());
    }

    #[inline(always)]
    pub fn note(&mut self, offset: u32, event: u32) {
        self.room()[0] = Entry { offset, event };
        self.length += usize::from(event != 0);
    }

    pub fn bytes(&self) -> usize {
        size_of::<Entry>() * (self.entries.capacity() + self.trace.lists.capacity())
    }

    /// Hands on what is decided. Fails, with the offset that it has come to, if the tree is too large.
    #[inline(always)]
    pub fn decide(&mut self, events: Events, assembler: &mut Assembler) -> Result<(), u32> {
        let ancestor = self.ancestor(self.length, events);
        self.hand_on(ancestor, events, assembler)
    }

    /// The same once the input is accepted, which leaves one thread.
    #[inline(always)]
    pub fn accept(&mut self, events: Events, assembler: &mut Assembler) -> Result<(), u32> {
        self.hand_on((self.length, 0), events, assembler)
    }

    #[inline(never)]
    fn hand_on(
        &mut self,
        (mut count, mut thread): (usize, u32),
        events: Events,
        assembler: &mut Assembler,
    ) -> Result<(), u32> {
        if events.are_decided {
            let list = |event| events.link(event, 0).marks.0;
            let mut entries = self.entries[..core::mem::take(&mut self.length)].iter();
            return entries.try_for_each(|it| play(events, list(it.event), it.offset, assembler));
        }
        loop {
            self.trace.thread = thread;
            self.trace.callers.clear();
            match self.trace.back(&self.entries[..count], events, None) {
                Some(left) => (count, thread) = self.ancestor(left, events),
                None => break,
            }
        }
        self.entries.copy_within(count..self.length, 0);
        self.length -= count;
        self.undecided = self.length;
        self.trace.replay(events, assembler)
    }

    /// The latest thread from which all descend that are alive after `count` entries, and how many
    /// entries come before it.
    fn ancestor(&mut self, mut count: usize, events: Events) -> (usize, u32) {
        let [threads, origins] = &mut self.threads;
        threads.clear();
        while let Some(&Entry { event, .. }) = self.entries[..count].last() {
            match (events.threads(event), &threads[..]) {
                (1, _) => return (count, 0),
                (_, &[thread]) => return (count, thread),
                (all, []) => threads.extend(0..all),
                _ => {}
            }
            origins.clear();
            for link in threads.iter().map(|&thread| events.link(event, thread)) {
                match link.marks.choice() {
                    Some(Choice::Among(callers)) => origins.extend(
                        (0..callers).map(|caller| events.link(event, link.origin + caller).origin),
                    ),
                    _ => origins.push(link.origin),
                }
            }
            origins.sort_unstable();
            origins.dedup();
            core::mem::swap(threads, origins);
            count -= 1;
        }
        (0, 0)
    }
}
