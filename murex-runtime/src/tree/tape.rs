//! The trail of a table's run: the events that are not quiet, and the way back through them.

use alloc::vec::Vec;

use super::assemble::Assembler;
use super::format::{Events, Mark, Packed};
use crate::format::word;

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
    /// The bytes that an engine takes between two looks at the room.
    pub const BLOCK: usize = 512;

    /// Makes room for a block.
    #[inline(always)]
    pub fn make_room(&mut self) {
        if self.entries.len() <= self.length + Self::BLOCK {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        let length = self.length + self.length / 2 + 2 * Self::BLOCK;
        self.entries.reserve_exact(length - self.entries.len());
        self.entries.resize(length, Entry::default());
    }

    /// Notes an event, and leaves room for a block.
    #[inline(always)]
    pub fn note(&mut self, offset: usize, event: u32) {
        self.entries[self.length] = Entry { offset: offset as u32, event };
        self.length += usize::from(event != 0);
        self.make_room();
    }

    pub fn bytes(&self) -> usize {
        size_of::<Entry>() * self.entries.capacity() + size_of::<u32>() * self.saved.capacity()
    }

    /// Follows the thread that accepted back to the start. Fails, with the offset that it has come
    /// to, past `most` nodes.
    #[inline(always)]
    pub fn rewind(
        &mut self,
        events: Events,
        assembler: &mut Assembler,
        most: usize,
    ) -> Result<(), usize> {
        self.saved.clear();
        let mut thread = 0;
        for &Entry { offset, event } in self.entries[..self.length].iter().rev() {
            let link = events.link(event as usize + thread);
            let mut at = link.marks.0 as usize;
            thread = link.origin as usize;
            loop {
                let packed = Packed(word(events.marks[at]));
                match packed.mark() {
                    Mark::Save(caller) => self.saved.push(caller),
                    Mark::Restore => {
                        let caller = self.saved.pop().unwrap_or_default() as usize;
                        let link = events.link(event as usize + thread + caller);
                        (thread, at) = (link.origin as usize, link.marks.0 as usize);
                        continue;
                    }
                    mark => assembler.apply(mark, offset + packed.delay()),
                }
                if packed.is_last() {
                    break;
                }
                at += 1;
            }
            if assembler.records.len() + assembler.ends.len() > most {
                return Err(offset as usize);
            }
        }
        Ok(())
    }
}
