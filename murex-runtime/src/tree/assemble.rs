//! Makes nodes of a reading's marks, in document order.
//!
//! Operators are sorted by the shunting-yard algorithm. A node that surrounds what came before it,
//! as in `1+2`, is written after that and then moved: at once if that is short, and else at the end.

use alloc::vec::Vec;

use super::format::{Mark, Packed};
use crate::format::layout::{Word, word};

/// The most records that a new node is moved over at once.
const SHORT: usize = 12;
/// Marks an entry that has no record. The rest is the number of its [`Mark::Begin`].
pub const NO_RECORD: u32 = 1 << 31;

/// A node. Its descendants are the `size` records after it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    pub rule: u32,
    pub start: u32,
    pub end: u32,
    pub size: u32,
}

/// Something that is open.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    /// Where its record is, and where that will be once it is moved.
    pub record: u32,
    pub first: u32,
    pub start: u32,
    /// It ends before an operator with a lower number. With 0 it waits for a [`Mark::Close`].
    bound: u32,
}

/// The records from `block` up to `end` belong before the one at `target`.
#[derive(Clone, Copy)]
struct Move {
    target: u32,
    block: u32,
    end: u32,
}

/// What a [`Mark::Resume`] comes back to.
#[derive(Clone)]
struct Rewound {
    target: u32,
    block: u32,
    depth: usize,
    ceiling: u32,
}

/// A tree would have more nodes than it may.
pub struct TooMany;

#[derive(Clone, Default)]
pub struct Assembler {
    pub records: Vec<Record>,
    pub open: Vec<Entry>,
    /// The nodes of skipped text, which are not yet among the others.
    pub leaves: Vec<Record>,
    /// The start and the end of the latest skipped text.
    skipped: [u32; 2],
    /// What was closed last.
    last: Entry,
    moves: Vec<Move>,
    rewound: Vec<Rewound>,
    /// The offset of the marks after going back, and otherwise the largest number.
    ceiling: u32,
    pub most: usize,
    /// That of the input, or 0 if it is not known.
    pub length: usize,
}

impl Assembler {
    /// Starts a tree of about `most` nodes at most.
    #[inline(always)]
    pub fn reset(&mut self, most: usize) {
        self.records.clear();
        self.open.clear();
        self.leaves.clear();
        self.moves.clear();
        self.rewound.clear();
        (self.skipped, self.ceiling, self.most) = ([u32::MAX; 2], u32::MAX, most);
    }

    pub fn bytes(&self) -> usize {
        let lists = [self.records.capacity(), self.open.capacity(), self.leaves.capacity()];
        size_of::<Record>() * (lists.iter().sum::<usize>() + self.moves.capacity())
    }

    /// Carries out a mark of a step at `offset`.
    #[inline(always)]
    pub fn apply(&mut self, packed: Packed, offset: u32) -> Result<(), TooMany> {
        let offset = self.ceiling.min(offset + packed.delay());
        // These two are most marks, and a jump through a table costs more than they do.
        if let Some(rule) = packed.opens() {
            return self.node(rule, offset, 0);
        } else if packed.closes() {
            while self.pop(offset) != 0 {}
            return Ok(());
        }
        match packed.mark() {
            Mark::Share(rule) => return self.node(rule, offset, self.top().bound.max(1)),
            Mark::Begin(number) => return self.push(NO_RECORD | number, offset, 0),
            Mark::Pending(level) => return self.push(NO_RECORD, offset, level + 1),
            Mark::Operator(operator) => {
                let left = self.left_operand(operator, offset);
                self.rewind(left);
            }
            Mark::Rewind => {
                let top = self.top();
                self.rewind(Entry { first: top.first + u32::from(top.record < NO_RECORD), ..top });
            }
            Mark::Resume(_) => {
                if let Some(rewound) = self.rewound.pop() {
                    self.resume(rewound);
                }
            }
            Mark::SkipStart if offset != self.skipped[1] => self.skipped = [offset, u32::MAX],
            Mark::SkipStart => self.skipped[1] = u32::MAX,
            Mark::SkipEnd => self.skipped[1] = offset,
            Mark::Leaf(rule) => {
                while self.pop(offset) != 0 {}
                self.leaves.push(Record { rule, start: self.last.start, end: offset, size: 0 });
            }
            Mark::Close | Mark::Open(_) | Mark::Nothing => {}
        }
        Ok(())
    }

    /// Carries out a list of marks of a step at `offset`.
    #[inline(always)]
    pub fn apply_list(&mut self, mut list: &[Word], offset: u32) -> Result<(), TooMany> {
        let packed = |mark: &Word| Packed(word(*mark));
        while let Some((mut mark, rest)) = list.split_first().map(|(one, rest)| (packed(one), rest))
        {
            list = rest;
            // An infix operator with one node is common, and takes one entry and no dispatch so.
            if let Some(operator) = mark.operator()
                && let Some(([level, rule, resume], rest)) = list.split_first_chunk()
                && let (Mark::Pending(level), Mark::Share(rule), Mark::Resume(_)) =
                    (packed(level).mark(), packed(rule).mark(), packed(resume).mark())
            {
                let left = self.left_operand(operator, self.ceiling.min(offset + mark.delay()));
                let (block, depth) = (self.records.len() as u32, self.open.len());
                self.node(rule, left.start, level + 1)?;
                self.resume(Rewound { target: left.first, block, depth, ceiling: self.ceiling });
                (mark, list) = (packed(resume), rest);
            } else {
                self.apply(mark, offset)?;
            }
            if mark.is_last() {
                break;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn left_operand(&mut self, operator: u32, end: u32) -> Entry {
        while self.top().bound > operator {
            self.pop(end);
        }
        self.last
    }

    #[inline(always)]
    fn top(&self) -> Entry {
        self.open.last().copied().unwrap_or_default()
    }

    #[inline(always)]
    fn node(&mut self, rule: u32, start: u32, bound: u32) -> Result<(), TooMany> {
        self.push(self.records.len() as u32, start, bound)?;
        while self.records.len() >= self.records.capacity() {
            grow(&mut self.records, self.most, (start, self.length), 2)?;
        }
        self.records.push(Record { rule, start, end: start, size: 0 });
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, record: u32, start: u32, bound: u32) -> Result<(), TooMany> {
        while self.open.len() >= self.open.capacity() {
            grow(&mut self.open, self.most, (start, self.length), 1)?;
        }
        self.open.push(Entry { record, first: self.records.len() as u32, start, bound });
        Ok(())
    }

    /// Ends the innermost entry, and gives its bound.
    #[inline(always)]
    fn pop(&mut self, mut end: u32) -> u32 {
        let entry = self.open.pop().unwrap_or_default();
        if end == self.skipped[1] {
            // What the entry holds after the skipped text is empty, and moves with its end.
            end = entry.start.max(self.skipped[0]);
            for record in self.records.iter_mut().rev().take_while(|record| record.start > end) {
                (record.start, record.end) = (end, end);
            }
        }
        let count = self.records.len() as u32;
        if let Some(record) = self.records.get_mut(entry.record as usize) {
            (record.end, record.size) = (end, count - entry.first - 1);
        }
        self.last = entry;
        entry.bound
    }

    #[inline(always)]
    fn rewind(&mut self, to: Entry) {
        let (block, depth) = (self.records.len() as u32, self.open.len());
        self.rewound.push(Rewound { target: to.first, block, depth, ceiling: self.ceiling });
        self.ceiling = to.start;
    }

    #[inline(always)]
    fn resume(&mut self, Rewound { target, block, depth, ceiling }: Rewound) {
        let (end, distance) = (self.records.len() as u32, block - target);
        let is_now = distance as usize <= SHORT || block == end || !self.rewound.is_empty();
        for entry in &mut self.open[depth..] {
            entry.first -= distance;
            entry.record -= if is_now && entry.record < NO_RECORD { distance } else { 0 };
        }
        if !is_now {
            self.moves.push(Move { target, block, end });
        } else {
            for (from, to) in (block as usize..end as usize).zip(target as usize..) {
                let record = self.records[from];
                let rest = self.records[to..=from].iter_mut();
                rest.fold(record, |carried, slot| core::mem::replace(slot, carried));
            }
        }
        self.ceiling = ceiling;
    }

    /// Where the skipped text begins that is being read.
    pub fn skipping(&self) -> Option<u32> {
        (self.skipped[1] == u32::MAX).then_some(self.skipped[0]).filter(|&start| start != u32::MAX)
    }

    /// Moves all records to `done`, but for those in the entries past the first `outside`. The entries
    /// that are outside keep a copy of their own.
    pub fn split_off(&mut self, outside: usize, done: &mut Vec<Record>) {
        let cut = self.open.get(outside).map_or(self.records.len() as u32, |entry| entry.first);
        let (outer, inner) = self.open.split_at_mut(outside);
        done.clear();
        if outer.iter().filter(|entry| entry.record < NO_RECORD).count() == cut as usize {
            return;
        }
        for entry in outer {
            entry.first = done.len() as u32;
            if let Some(&record) = self.records.get(entry.record as usize) {
                entry.record = entry.first;
                done.push(record);
            }
        }
        let kept = done.len() as u32;
        let moved = |index: u32| index.saturating_sub(cut) + kept;
        for entry in inner.iter_mut().chain([&mut self.last]) {
            entry.first = moved(entry.first);
            entry.record =
                if entry.record < NO_RECORD { moved(entry.record) } else { entry.record };
        }
        self.finish(cut);
        for Move { target, block, end } in &mut self.moves {
            [*target, *block, *end] = [*target, *block, *end].map(moved);
        }
        done.extend(self.records.drain(cut as usize..));
        core::mem::swap(&mut self.records, done);
    }

    /// Drops the records of all that is closed.
    pub fn keep_open(&mut self) {
        self.split_off(self.open.len(), &mut Vec::new());
    }

    /// Lets offsets count from `origin`. Those before it become 0.
    pub fn shift(&mut self, origin: u32) {
        let records = self.records.iter_mut().chain(&mut self.leaves);
        let starts = self.open.iter_mut().chain([&mut self.last]).map(|entry| &mut entry.start);
        for offset in records.flat_map(|it| [&mut it.start, &mut it.end]).chain(starts) {
            *offset = offset.saturating_sub(origin);
        }
        self.skipped = match self.skipped {
            [start, u32::MAX] if start != u32::MAX => [start - origin, u32::MAX],
            [start, end] if end != u32::MAX && start >= origin => [start - origin, end - origin],
            _ => [u32::MAX; 2],
        };
    }

    /// Makes the moves that are due among the first `count` records, in one pass from the last.
    #[inline]
    pub fn finish(&mut self, count: u32) {
        let due = self.moves.partition_point(|each| each.block < count);
        let Some(&Move { end, .. }) = self.moves[..due].last() else { return };
        // The records that are on their way, each with its target.
        let mut lifted: Vec<(u32, Record)> = Vec::new();
        let (mut read, mut write, records) = (end as usize, end as usize, &mut self.records);
        let first = Move { target: 0, block: 0, end: 0 };
        for Move { target, block, end } in self.moves.drain(..due).rev().chain([first]) {
            while let Some((target, record)) = lifted.pop_if(|(target, _)| *target >= end) {
                let passed = target as usize..read;
                (read, write) = (passed.start, write - passed.len() - 1);
                records.copy_within(passed, write + 1);
                records[write] = record;
            }
            let passed = end as usize..read;
            (read, write) = (block as usize, write - passed.len());
            if write != passed.start {
                records.copy_within(passed, write);
            }
            // A later node can belong between two of the block.
            let count = lifted.iter().rev().take_while(|later| later.0 > target).count();
            let inner = lifted.split_off(lifted.len() - count);
            let mut inner = inner.into_iter().peekable();
            for (at, &record) in (target + 1..).zip(&records[read..end as usize]) {
                lifted.push((target, record));
                let later = core::iter::from_fn(|| inner.next_if(|later| later.0 <= at));
                lifted.extend(later.map(|(_, record)| (target, record)));
            }
        }
    }
}

/// A long list gets room for the rest of the input at its rate so far, but for no more than an element
/// in each `spacing` bytes. That saves copies, during which it would take twice its memory.
#[cold]
#[inline(never)]
fn grow<T>(
    list: &mut Vec<T>,
    most: usize,
    (offset, length): (u32, usize),
    spacing: usize,
) -> Result<(), TooMany> {
    let room = most.checked_sub(list.len()).filter(|&room| room > 0).ok_or(TooMany)?;
    let expected = list.len() as u64 * (length as u64 / 8 * 9) / (u64::from(offset) + 1);
    let expected =
        if list.len() < 1 << 15 { 0 } else { expected.min((length / spacing) as u64) as usize };
    let least = list.len() / 2 + 16;
    if list
        .try_reserve_exact(room.min(least.max((expected + 16).saturating_sub(list.len()))))
        .is_err()
    {
        list.reserve_exact(room.min(least));
    }
    Ok(())
}
