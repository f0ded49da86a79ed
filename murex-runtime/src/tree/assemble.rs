//! Makes nodes of a reading's marks, which come last first.
//!
//! Going backward, a node is complete at its start, after all that is inside it. So records come
//! out in the exact reverse of document order, even where the start of a node, as in `1+2`, is
//! known to be one only at its end. Operators are sorted by the shunting-yard algorithm, mirrored.

use alloc::vec::Vec;

use super::format::{Mark, Operators, Packed};

/// A node. Its descendants are the records from `below` up to itself.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub rule: u32,
    pub start: u32,
    pub end: u32,
    pub below: u32,
}

/// A node without children, whose place among the others is yet to be found.
#[derive(Clone, Copy, Default)]
pub struct Leaf {
    pub rule: u32,
    pub start: u32,
    pub end: u32,
}

/// What an [`Assembler`] keeps from one input to the next.
#[derive(Default)]
pub struct Scratch {
    pub ends: Vec<End>,
    /// The nodes of skipped text, last first.
    pub leaves: Vec<Leaf>,
}

/// The right end of something whose start is still to come.
#[derive(Clone, Copy, Default)]
pub struct End {
    offset: u32,
    below: u32,
    /// The operator that waits here for its left operand, or 0.
    operator: u32,
}

/// A tree would have more nodes than it may.
pub struct TooMany;

pub struct Assembler<'a> {
    /// Owned, and grown by value, so that it can stay in registers.
    pub records: Vec<Record>,
    /// The first `top` wait for their starts. The one after them is the end of what was completed
    /// last, which for an operator is its right operand.
    ends: &'a mut Vec<End>,
    leaves: &'a mut Vec<Leaf>,
    top: usize,
    operators: &'a Operators<'a>,
    most: usize,
    /// Where the skipped text that was met last ends.
    skip_end: u32,
}

impl<'a> Assembler<'a> {
    /// Adds about `most` nodes at most to `records`, which is empty.
    #[inline(always)]
    pub fn new(
        records: Vec<Record>,
        Scratch { ends, leaves }: &'a mut Scratch,
        operators: &'a Operators<'a>,
        most: usize,
    ) -> Self {
        leaves.clear();
        Self { records, ends, leaves, top: 0, operators, most, skip_end: 0 }
    }

    /// Carries out a mark of a step at `offset`. A caller that it saves goes on `saved`.
    #[inline(always)]
    pub fn apply(
        &mut self,
        packed: Packed,
        offset: u32,
        saved: &mut Vec<u32>,
    ) -> Result<(), TooMany> {
        let offset = offset + packed.delay();
        // These two are most marks, and a jump through a table costs more than they do.
        if packed.closes() {
            return self.close(offset, 0);
        } else if let Some(rule) = packed.opens() {
            self.top -= 1;
            return self.node(rule, offset, self.ends[self.top]);
        }
        match packed.mark() {
            Mark::Infix(operator) => self.wait(operator, self.operators.level(operator), offset),
            Mark::Prefix(level) => self.wait(0, level, offset),
            Mark::Postfix(operator) => self.close(offset, operator),
            Mark::Share(rule) => self.node(rule, offset, self.ends[self.top - 1]),
            Mark::Drop => {
                self.top -= 1;
                Ok(())
            }
            Mark::Chain => self.reduce(0, offset).map(|()| self.top -= 1),
            Mark::Save(caller) => {
                saved.push(caller);
                Ok(())
            }
            Mark::SkipEnd => {
                self.skip_end = offset;
                Ok(())
            }
            Mark::SkipStart => {
                self.trim(offset);
                Ok(())
            }
            Mark::Leaf(rule) => {
                self.top -= 1;
                self.leaves.push(Leaf { rule, start: offset, end: self.ends[self.top].offset });
                Ok(())
            }
            Mark::Close | Mark::Open(_) | Mark::Nothing => Ok(()),
        }
    }

    /// Moves the ends that wait just after skipped text to its `start`. All that their nodes hold
    /// so far is empty, and moves with them.
    #[inline(always)]
    fn trim(&mut self, start: u32) {
        let mut below = self.records.len();
        for end in self.ends[..self.top].iter_mut().rev() {
            if end.offset != self.skip_end {
                break;
            }
            (end.offset, below) = (start, end.below as usize);
        }
        for record in &mut self.records[below..] {
            (record.start, record.end) = (start, start);
        }
    }

    #[inline(always)]
    fn close(&mut self, offset: u32, operator: u32) -> Result<(), TooMany> {
        if self.top >= self.ends.len() {
            deepen(self.ends, self.most)?;
        }
        self.ends[self.top] = End { offset, below: self.records.len() as u32, operator };
        self.top += 1;
        Ok(())
    }

    #[inline(always)]
    fn node(&mut self, rule: u32, start: u32, end: End) -> Result<(), TooMany> {
        // With this test before it, `push` has no call that would need the vector in memory.
        while self.records.len() >= self.records.capacity() {
            self.records = grown(core::mem::take(&mut self.records), self.top, self.most)?;
        }
        self.records.push(Record { rule, start, end: end.offset, below: end.below });
        Ok(())
    }

    /// Takes as right operand all that begins at `offset` and binds more tightly than `level`.
    #[inline(always)]
    fn wait(&mut self, operator: u32, level: u32, offset: u32) -> Result<(), TooMany> {
        self.reduce(level, offset)?;
        self.ends[self.top].operator = operator;
        self.top += 1;
        Ok(())
    }

    /// Completes the waiting operators above `level`, whose left operand begins at `start`.
    #[inline(always)]
    fn reduce(&mut self, level: u32, start: u32) -> Result<(), TooMany> {
        while let end = self.ends[self.top - 1]
            && end.operator > level
        {
            self.top -= 1;
            for rule in self.operators.rules(end.operator) {
                self.node(rule, start, end)?;
            }
        }
        Ok(())
    }
}

#[cold]
fn deepen(ends: &mut Vec<End>, most: usize) -> Result<(), TooMany> {
    ends.push(End::default());
    if ends.len() > most { Err(TooMany) } else { Ok(()) }
}

/// `records`, with room for at least the nodes that are `waiting`.
#[cold]
#[inline(never)]
fn grown(mut records: Vec<Record>, waiting: usize, most: usize) -> Result<Vec<Record>, TooMany> {
    let room = most.checked_sub(records.len()).filter(|&room| room > 0).ok_or(TooMany)?;
    records.reserve_exact(room.min((records.len() / 2).max(waiting) + 16));
    Ok(records)
}
