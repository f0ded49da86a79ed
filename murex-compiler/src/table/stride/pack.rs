//! Lays sparse columns over each other, so that each fills the gaps of the others.

use super::Column;

/// The words of a set of all the slots at which a column may start.
const WORDS: usize = (2 << 16) / 64;

/// A set of slots.
struct Slots(Vec<u64>);

impl Slots {
    fn insert(&mut self, slot: usize) {
        self.0[slot / 64] |= 1 << (slot % 64);
    }
}

/// The pair of slots at which each column starts. No two start at one slot, or have an entry in one.
/// Gives up where a start would not fit 16 bits.
pub fn pack(columns: &[Column], states: usize) -> Option<Vec<u16>> {
    // The small come last, to fill what gaps are left. Those of one shape follow each other.
    let shape = |column: &Column| column.iter().map(|entry| entry[0]).collect::<Vec<_>>();
    let shapes: Vec<_> = columns.iter().map(shape).collect();
    let mut order: Vec<_> = (0..columns.len()).collect();
    order.sort_by_key(|&index| (std::cmp::Reverse(shapes[index].len()), &shapes[index]));
    let mut filled = Slots(vec![0; WORDS + states / 64 + 2]);
    let mut started = Slots(vec![0xAAAA_AAAA_AAAA_AAAA; WORDS]);
    let mut starts = vec![0; columns.len()];
    let (mut latest, mut latest_shape) = (0, &[][..]);
    for index in order {
        let shape = &shapes[index][..];
        let from = if std::mem::replace(&mut latest_shape, shape) == shape { latest } else { 0 };
        latest = first_fit(shape, from / 64, &filled.0, &started.0)?;
        started.insert(latest);
        shape.iter().for_each(|&state| filled.insert(latest + usize::from(state)));
        starts[index] = (latest / 2) as u16;
    }
    Some(starts)
}

/// Tries 64 starts at a time, from the `word` with that number on.
// As in `apply`, iterators would be slow in an unoptimised macro.
fn first_fit(shape: &[u16], mut word: usize, filled: &[u64], started: &[u64]) -> Option<usize> {
    let length = shape.len();
    while word < WORDS {
        let (mut taken, mut entry) = (started[word], 0);
        while entry < length && taken != u64::MAX {
            let state = shape[entry] as usize;
            let (at, shift) = (word + state / 64, state % 64);
            taken |= filled[at] >> shift | filled[at + 1] << 1 << (63 - shift);
            entry += 1;
        }
        if taken != u64::MAX {
            return Some(64 * word + taken.trailing_ones() as usize);
        }
        word += 1;
    }
    None
}
