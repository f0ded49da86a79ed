//! The trail of a table's run: the events that are not quiet, and the way back through them.

use alloc::vec::Vec;

use super::assemble::{Assembler, TooMany};
use super::format::{Events, MarkList, Packed};
use crate::format::layout::word;

#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub offset: u32,
    pub event: u32,
}

#[derive(Default)]
pub struct Tape {
    /// The first `length` count. The rest are room, so that a step can write without a branch.
    pub entries: Vec<Entry>,
    pub length: usize,
    /// The callers that the way back has come out of, and not yet gone into.
    saved: Vec<u32>,
}

impl Tape {
    /// An engine takes fewer steps than this between two looks at the room.
    pub const BLOCK: usize = 256;

    /// Makes room for a block.
    #[inline(always)]
    pub fn make_room(&mut self) {
        if self.entries.len() <= self.length + Self::BLOCK {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        let length = self.length + self.length / 4 + 2 * Self::BLOCK;
        self.entries.reserve_exact(length - self.entries.len());
        self.entries.resize(length, Entry::default());
    }

    /// The room for a block. A byte can count the entries, and then needs no bounds check.
    #[inline(always)]
    pub fn room(&mut self) -> &mut [Entry; Self::BLOCK] {
        self.make_room();
        self.entries[self.length..].first_chunk_mut().expect("there is room for a block")
    }

    /// Notes an event, and leaves room for a block.
    #[inline(always)]
    pub fn note(&mut self, offset: usize, event: u32) {
        if event != 0 {
            self.entries[self.length] = Entry { offset: offset as u32, event };
            self.length += 1;
            self.make_room();
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Entry>() * self.entries.capacity() + size_of::<u32>() * self.saved.capacity()
    }

    /// Follows the thread that accepted back to the start. Fails, with the offset that it has come
    /// to, if the tree is too large.
    #[inline(always)]
    pub fn rewind(&mut self, events: Events, assembler: &mut Assembler) -> Result<(), usize> {
        self.saved.clear();
        let mut thread = 0;
        for &Entry { offset, event } in self.entries[..self.length].iter().rev() {
            let mut link = events.link(event as usize + thread);
            if link.marks == MarkList::RESTORE {
                let caller = self.saved.pop().unwrap_or_default();
                link = events.link((event + link.origin + caller) as usize);
            }
            thread = link.origin as usize;
            if link.marks == MarkList::EMPTY {
                continue;
            }
            for &mark in &events.marks[link.marks.0 as usize..] {
                let packed = Packed(word(mark));
                assembler
                    .apply(packed, offset, &mut self.saved)
                    .map_err(|TooMany| offset as usize)?;
                if packed.is_last() {
                    break;
                }
            }
        }
        Ok(())
    }
}
