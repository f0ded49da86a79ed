//! Adds the nodes that the automata know nothing of: a lexer's tokens, and skipped text.
//!
//! Each becomes a child of the innermost node that surrounds it.

use alloc::vec::Vec;

use super::assemble::Record;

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
    leaves: &[Record],
    mut extent: impl FnMut(Record, u32) -> Extent,
) {
    let (count, total) = (records.len(), leaves.len());
    records.reserve_exact(total);
    records.splice(..0, core::iter::repeat_n(Record::default(), total));
    let (records, mut done) = (&mut records[..], 0);
    // A record moves down by the leaves that do not come before it, so none is written before it is read.
    for index in 0..count {
        let record = records[total + index];
        let Extent { start, end, before, through } = extent(record, index as u32);
        while done < before as usize {
            records[index + done] = leaves[done];
            done += 1;
        }
        let size = record.size + (through - before);
        records[index + done] = Record { start, end, size, ..record };
    }
    records[count + done..].copy_from_slice(&leaves[done..]);
}

/// The same for records whose offsets count bytes, and leaves in the order of their ends.
#[cold]
pub fn merge_skipped(records: &mut Vec<Record>, leaves: &mut [Record]) {
    leaves.sort_by_key(|leaf| (leaf.start, !leaf.end));
    let rank = |offset| leaves.partition_point(|leaf| leaf.start < offset) as u32;
    merge(records, leaves, |Record { start, end, .. }, _| Extent {
        start,
        end,
        before: rank(start),
        through: rank(end),
    });
}
