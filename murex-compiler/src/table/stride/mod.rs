//! Composes the table with itself, so that one step reads two or four bytes.
//!
//! A single step waits for the load of the step before. But what a group of bytes does to all
//! states is one of few functions, and which one depends on the input alone. So the engine finds
//! the function ahead of time, and the state waits for one load a group. A group that fails, or
//! does more to the stack than an [`effects`] entry can say, is taken in single steps.

mod effects;
mod pack;

use murex_runtime::private::{Loop, SLOT};
use rustc_hash::FxHashMap;

pub use self::effects::{Effects, NONE};
use crate::id::{Interner, id};
use crate::table::Table;
use crate::term::ByteSet;

/// The entries that composition may look at for one table.
const MAX_WORK: usize = 6_000_000;

id!(ColumnId);

/// The bytes that one step of the inner loop reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stride {
    One = 1,
    Two = 2,
    Four = 4,
}

/// The states that have a wide step on a group of bytes, each with its entry in [`Effects`].
pub type Column = Vec<[u16; 2]>;

/// Columns composed two at a time.
pub struct Composition {
    /// For each front column, the composed column for each back column.
    pub pairs: Vec<Vec<u16>>,
    pub columns: Vec<Column>,
}

/// Wide steps for the closed states of a table.
pub struct Wide {
    /// Each byte's class, as far as the closed states tell them apart.
    pub classes: [u8; 256],
    /// With a stride of four, the pairs of those classes. The groups are then pairs of those.
    pub halves: Option<Composition>,
    pub wholes: Composition,
    /// The pair of slots at which each column of `wholes` starts.
    pub starts: Vec<u16>,
    pub effects: Effects,
}

impl Wide {
    /// Gives up if the steps would take more than `max_bytes`.
    pub fn new(table: &Table, stride: Stride, max_bytes: usize) -> Option<Self> {
        if table.closed == 0 || SLOT * (table.closed + 1) >= usize::from(NONE) {
            return None;
        }
        let max_slots = max_bytes / SLOT;
        let mut effects = Effects::new(table);
        let mut singles = vec![Column::new(); table.class_count()];
        for state in 0..table.closed {
            for (class, column) in singles.iter_mut().enumerate() {
                match effects.single(table, state, class) {
                    NONE => {}
                    entry => column.push([state as u16, entry]),
                }
            }
        }
        // Classes may differ in other states alone.
        let mut distinct = Interner::<ColumnId, Column>::default();
        let merged: Vec<_> = singles.into_iter().map(|column| distinct.intern(column)).collect();
        let classes = table.classes.map(|class| merged[usize::from(class)].0 as u8);
        let singles = distinct.values();
        let halves = match stride {
            Stride::One => return None,
            Stride::Two => None,
            Stride::Four => Some(compose(singles, &mut effects, 256, max_slots)?),
        };
        let columns = halves.as_ref().map_or(singles, |halves| &halves.columns);
        let wholes = compose(columns, &mut effects, NONE.into(), max_slots)?;
        let starts = pack::pack(&wholes.columns, table.closed)?;
        Some(Self { classes, halves, wholes, starts, effects })
            .filter(|wide| wide.bytes() <= max_bytes)
    }

    /// The slots of all columns together, with their gaps.
    pub fn slots(&self) -> usize {
        self.starts.iter().max().map_or(0, |&last| 2 * usize::from(last))
            + self.effects.states.next_multiple_of(2)
    }

    pub fn slot_bytes(&self) -> usize {
        SLOT * self.slots()
    }

    /// What is emitted, but for the classes of halves.
    pub fn bytes(&self) -> usize {
        let outcomes = self.effects.list.iter().map(Vec::len).sum::<usize>();
        self.slot_bytes() + 2 * self.wholes.pairs.len().pow(2) + 8 * outcomes
    }

    pub fn stride(&self) -> Stride {
        if self.halves.is_some() { Stride::Four } else { Stride::Two }
    }
}

/// For each closed state up to the last that has any, the widest ranges of bytes that leave it as it
/// is, for skipping runs.
pub fn loops(table: &Table) -> Vec<Loop> {
    let of_state = |stays: ByteSet| {
        // A count has eight bits, so all bytes are two ranges.
        let [low, high] =
            [ByteSet::range(0, 0x7F), ByteSet::range(0x80, 0xFF)].map(|half| stays & half);
        let mut ranges: Vec<_> = low.ranges().chain(high.ranges()).collect();
        ranges.sort_by_key(|range| std::cmp::Reverse(range.len()));
        std::array::from_fn(|rank| ranges.get(rank).map_or([0, 0], |r| [*r.start(), r.len() as u8]))
    };
    let idle = &table.idle_bytes()[..table.closed];
    let last = idle.iter().rposition(|set| !set.is_empty());
    idle[..last.map_or(0, |last| last + 1)].iter().copied().map(of_state).collect()
}

fn compose(
    columns: &[Column],
    effects: &mut Effects,
    max_columns: usize,
    mut max_entries: usize,
) -> Option<Composition> {
    if columns.len() * columns.iter().map(Vec::len).sum::<usize>() > MAX_WORK {
        return None;
    }
    let mut pairs = vec![Vec::with_capacity(columns.len()); columns.len()];
    let mut composed: Vec<Column> = Vec::new();
    let mut by_hash: FxHashMap<u64, u16> = FxHashMap::default();
    let buffer = &mut vec![[0, 0]; effects.states][..];
    let entries = effects.entries();
    for back in columns {
        let after = &effects.then(entries, back)[..];
        for (front, pairs) in columns.iter().zip(&mut pairs) {
            let (mut hash, column) = apply(front, after, buffer);
            // Columns whose hashes collide take the next free one.
            pairs.push(loop {
                let number = *by_hash.entry(hash).or_insert(composed.len() as u16);
                match composed.get(usize::from(number)) {
                    Some(known) if known.as_flattened() == column.as_flattened() => break number,
                    Some(_) => hash = hash.wrapping_add(1),
                    None if composed.len() >= max_columns => return None,
                    None => {
                        max_entries = max_entries.checked_sub(column.len())?;
                        composed.push(column.to_vec());
                    }
                }
            });
        }
    }
    Some(Composition { pairs, columns: composed })
}

/// The column `front` with each entry replaced as `after` says, and its hash.
// The loop runs millions of times in an unoptimised macro, where an iterator costs several calls
// an element and indexing a slice costs none.
fn apply<'a>(
    front: &[[u16; 2]],
    after: &[u16],
    buffer: &'a mut [[u16; 2]],
) -> (u64, &'a [[u16; 2]]) {
    let (mut read, mut written, mut hash) = (0, 0, 0u64);
    let length = front.len();
    while read < length {
        let [from, middle] = front[read];
        let to = after[middle as usize];
        if to != NONE {
            buffer[written] = [from, to];
            hash =
                (hash ^ 1 << 32 ^ (from as u64) << 16 ^ to as u64).wrapping_mul(0x0100_0000_01B3);
            written += 1;
        }
        read += 1;
    }
    (hash, &buffer[..written])
}
