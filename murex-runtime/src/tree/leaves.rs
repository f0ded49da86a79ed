//! Adds the nodes that the engines know nothing of: a lexer's tokens, and skipped text.
//!
//! Each becomes a child of the innermost node that surrounds it.

use alloc::vec::Vec;

use super::assemble::{Leaf, Record};

/// Where a node is in the input, and how many leaves begin before its start and before its end.
pub struct Extent {
    pub start: u32,
    pub end: u32,
    pub before: u32,
    pub through: u32,
}

/// `leaves` are in document order. `extent` is asked of each record and its index, in that order too.
#[inline]
pub fn merge(
    records: &mut Vec<Record>,
    leaves: &[Leaf],
    mut extent: impl FnMut(Record, u32) -> Extent,
) {
    let (count, total) = (records.len(), leaves.len() as u32);
    records.reserve_exact(leaves.len());
    records.resize(count + leaves.len(), Record { rule: 0, start: 0, end: 0, below: 0 });
    let records = &mut records[..];
    // A record moves up by the leaves that come after its start, so none is written before it is read.
    let mut done = 0;
    let mut place_leaves = |records: &mut [Record], until: u32, nodes_left: u32| {
        while done < until {
            let Leaf { rule, start, end } = leaves[done as usize];
            done += 1;
            let index = nodes_left + (total - done);
            records[index as usize] = Record { rule, start, end, below: index };
        }
    };
    for index in (0..count as u32).rev() {
        let record = records[index as usize];
        let Extent { start, end, before, through } = extent(record, index);
        place_leaves(records, before, index + 1);
        let below = record.below + (total - through);
        records[(index + (total - before)) as usize] = Record { start, end, below, ..record };
    }
    place_leaves(records, total, 0);
}

/// The same for records whose offsets count bytes, and leaves in the reverse of document order.
#[cold]
pub fn merge_skipped(records: &mut Vec<Record>, leaves: &mut Vec<Leaf>) {
    leaves.reverse();
    let rank = |offset| leaves.partition_point(|leaf| leaf.start < offset) as u32;
    merge(records, leaves, |Record { start, end, .. }, _| Extent {
        start,
        end,
        before: rank(start),
        through: rank(end),
    });
    *leaves = Vec::new();
}
