//! How far the text parses from a cursor.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::reader::{Cursor, Reader};
use super::text::Unit;
use crate::report::is_word;

/// What a token adds to a run's evidence. Most characters say less.
pub const TOKEN: u32 = 16;

/// A run that comes so many units past the fault is as good as one that comes to the end.
const HORIZON: usize = 1 << 15;

/// A run's first units are all noted. Later, it is enough that two runs are soon seen to have met.
const NOTED: usize = 16;

#[derive(Clone, Copy)]
pub struct Run {
    /// Where it stops.
    pub end: Cursor,
    /// It meets no fault.
    pub is_clear: bool,
    /// What it reads from the fault on, in parts of a [`TOKEN`].
    pub evidence: u32,
}

impl Run {
    /// How much of the text parses.
    pub fn reach(&self) -> usize {
        if self.is_clear { usize::MAX } else { self.end.offset }
    }
}

/// The runs of one search. Most soon come to a cursor that an earlier one has been at.
pub struct Runs {
    fault: usize,
    known: HashMap<Cursor, Run, FxBuildHasher>,
    /// The cursors to note for this run, each with the evidence before it.
    path: Vec<(Cursor, u32)>,
}

/// How unlikely it is that a unit can come at `cursor` by chance.
pub fn evidence(reader: &mut Reader, cursor: Cursor, unit: Unit) -> u32 {
    match (reader.text.lexer.is_some(), reader.is_trivia(unit)) {
        (true, true) => 0,
        (true, false) => TOKEN,
        (false, true) => 1,
        _ if reader.is_in_free_text(cursor) => TOKEN / 8,
        _ if is_word(reader.text.bytes[cursor.offset]) => TOKEN / 2,
        _ => TOKEN,
    }
}

impl Runs {
    pub fn new(fault: usize) -> Self {
        Self { fault, known: HashMap::default(), path: Vec::new() }
    }

    /// The run from `cursor`, which is cut short when the reader has done `most_work`.
    pub fn from(&mut self, reader: &mut Reader, mut cursor: Cursor, most_work: u64) -> Run {
        let (mut sum, mut count, mut past) = (0_u32, 0, 0);
        let last = loop {
            let stop = |is_clear| Run { end: cursor, is_clear, evidence: 0 };
            let Some(unit) = reader.unit(cursor) else { break stop(reader.is_done(cursor)) };
            let Some(next) = reader.take(cursor, unit) else { break stop(false) };
            if past == HORIZON || reader.work() > most_work {
                break stop(past == HORIZON);
            }
            if count < NOTED || cursor.offset / 64 != unit.end / 64 || cursor.offset < self.fault {
                reader.spend(3);
                if let Some(&known) = self.known.get(&cursor) {
                    break known;
                }
                self.path.push((cursor, sum));
            }
            if cursor.offset >= self.fault {
                sum += evidence(reader, cursor, unit);
                past += 1;
            }
            (cursor, count) = (next, count + 1);
        };
        let since = |before| Run { evidence: last.evidence.saturating_add(sum - before), ..last };
        self.known.extend(self.path.drain(..).map(|(cursor, before)| (cursor, since(before))));
        since(0)
    }
}
