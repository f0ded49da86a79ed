//! From offsets in the repaired text back to those in the input.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tree::{Children, Tree};

/// One repair: what it deletes from the input, and where its own text is in the repaired one.
pub struct Change {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// The changes so far, in order.
#[derive(Default)]
pub struct Offsets(pub Vec<Change>);

impl Offsets {
    /// Where text that begins at `offset` does in the input: after any that is deleted there.
    pub fn start(&self, offset: usize) -> usize {
        match self.0[..self.0.partition_point(|change| change.new.start <= offset)].last() {
            Some(Change { old, new }) if offset < new.end => old.start,
            Some(Change { old, new }) => old.end + (offset - new.end),
            None => offset,
        }
    }

    /// Where text that ends at `offset` does in the input: before any that is deleted there.
    pub fn end(&self, offset: usize) -> usize {
        match self.0[..self.0.partition_point(|change| change.new.start < offset)].last() {
            Some(Change { old, new }) if offset <= new.end => old.start,
            Some(Change { old, new }) => old.end + (offset - new.end),
            None => offset,
        }
    }

    /// Whether some of `range` is inserted, or something inside it is deleted.
    fn touch(&self, range: &Range<usize>) -> bool {
        let next = self.0.get(self.0.partition_point(|change| change.new.end <= range.start));
        next.is_some_and(|change| change.new.start < range.end)
    }

    /// Adds the change that puts `length` bytes in place of `range`, which is in the repaired text.
    pub fn push(&mut self, range: Range<usize>, length: usize) {
        let (old, new) =
            (self.start(range.start)..self.start(range.end), range.start..range.start + length);
        self.0.push(Change { old, new });
    }

    /// Gives the nodes of a `tree` of the repaired text their offsets in the input. `inserted` is told
    /// of each node that lies in one change's text, the outermost first.
    pub fn restore(&self, tree: &mut Tree, mut inserted: impl FnMut(usize, Range<usize>, &str)) {
        let mut spans = alloc::vec![(0, 0); tree.records.len()];
        let mut repaired = Vec::new();
        // The children to come, and the lowest offset that they may have.
        let mut open: Vec<(Children, usize)> = alloc::vec![(tree.children(), 0)];
        while let Some((siblings, lowest)) = open.last_mut() {
            let Some(node) = siblings.next() else {
                open.pop();
                continue;
            };
            let range = node.range();
            let end = self.end(range.end).max(*lowest);
            let start = self.start(range.start).min(end);
            if self.touch(&range) {
                repaired.push(node.index as u32);
                let change = self.0.partition_point(|change| change.new.end < range.end);
                if self.0.get(change).is_some_and(|change| change.new.start <= range.start) {
                    inserted(change, range, node.name());
                }
            }
            (spans[node.index], *lowest) = ((start as u32, end as u32), end);
            open.push((node.children(), start));
        }
        for (record, span) in tree.records.iter_mut().zip(spans) {
            (record.start, record.end) = span;
        }
        repaired.sort_unstable();
        tree.repaired = repaired;
    }
}
