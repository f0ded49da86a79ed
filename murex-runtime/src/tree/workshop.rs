//! Puts the engines in order, and keeps their memory from one input to the next.
//!
//! Each thread has a workshop of its own. Without `std` there is nowhere to keep one, and it lasts
//! for one call.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::take;

use super::assemble::{Assembler, End, Record};
use super::backtrack::{self, Allowance, Failure};
use super::format::{Events, Tables};
use super::learned::{Learned, Stop};
use super::prepared;
use super::tape::Tape;
use crate::limits::Limits;

/// The grammars for which a thread keeps what it has learned.
const KEPT_GRAMMARS: usize = 8;
/// The working memory that a thread keeps.
const KEPT_BYTES: usize = 8 << 20;

#[derive(Default)]
pub struct Workshop {
    tape: Tape,
    frames: Vec<u32>,
    ends: Vec<End>,
    /// By the address of their tables, from the least recently used to the most.
    learned: Vec<(usize, Box<Learned>)>,
}

impl Allowance {
    /// Whatever the limit, there is enough for an input with few readings.
    fn new(limits: &Limits, length: usize) -> Self {
        let (work, length) = (limits.work().saturating_add(1 << 20), length as u64);
        // Indices have 32 bits.
        let size = |size: u64, most: u64| usize::try_from(size.min(most)).unwrap_or(usize::MAX / 2);
        Self {
            steps: work.saturating_add(256 * length),
            bytes: size(work.saturating_mul(2).saturating_add(16 * length), 16 << 30),
            nodes: size(work / 16 + 8 * length, 1 << 31),
        }
    }
}

impl Workshop {
    /// Runs `work` with the thread's workshop.
    #[inline(always)]
    pub fn with<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        let mut workshop = idle::take().unwrap_or_default();
        let result = work(&mut workshop);
        let stacks = size_of::<End>() * workshop.ends.capacity() + 4 * workshop.frames.capacity();
        if workshop.tape.bytes() + stacks > KEPT_BYTES {
            *workshop = Self { learned: take(&mut workshop.learned), ..Self::default() };
        }
        idle::keep(workshop);
        result
    }

    /// Puts the nodes of the first reading in `records`, which is empty.
    #[inline(always)]
    pub fn read(
        &mut self,
        tables: &Tables,
        input: &[u8],
        limits: &Limits,
        records: &mut Vec<Record>,
    ) -> Result<(), Failure> {
        let allowance = Allowance::new(limits, input.len());
        self.tape.length = 0;
        self.frames.clear();
        if tables.table.column == 0 {
            return self.read_unprepared(tables, input, allowance, records);
        }
        prepared::run(&tables.table, input, &mut self.tape, &mut self.frames)
            .ok_or(Failure::Reject)?;
        self.rewind(tables, tables.table.events, input.len(), allowance, records)
    }

    #[inline(never)]
    fn read_unprepared(
        &mut self,
        tables: &Tables,
        input: &[u8],
        allowance: Allowance,
        records: &mut Vec<Record>,
    ) -> Result<(), Failure> {
        let key = core::ptr::from_ref(tables).addr();
        let mut learned = match self.learned.iter().rposition(|(known, _)| *known == key) {
            Some(index) => self.learned.remove(index).1,
            None => Box::new(Learned::new(tables)),
        };
        let outcome = match learned.run(tables, input, &mut self.tape, &mut self.frames) {
            Ok(()) => Some(self.rewind(tables, learned.events(), input.len(), allowance, records)),
            Err(Stop::Reject) => Some(Err(Failure::Reject)),
            Err(Stop::GiveUp) => None,
        };
        if learned.bytes() <= tables.cache_bytes {
            self.learned.drain(..self.learned.len().saturating_sub(KEPT_GRAMMARS - 1));
            self.learned.push((key, learned));
        } else {
            drop(learned);
        }
        outcome.unwrap_or_else(|| {
            let mut assembler = Assembler::new(take(records), Vec::new(), &tables.operators);
            let outcome = backtrack::run(&tables.program, input, allowance, &mut assembler);
            *records = assembler.records;
            outcome
        })
    }

    #[inline(never)]
    fn rewind(
        &mut self,
        tables: &Tables,
        events: Events,
        length: usize,
        allowance: Allowance,
        records: &mut Vec<Record>,
    ) -> Result<(), Failure> {
        // A node takes about two events, and most events serve two nodes.
        records.reserve((self.tape.length + 2).min(length / 2 + 8));
        self.ends.clear();
        let mut assembler = Assembler::new(take(records), take(&mut self.ends), &tables.operators);
        let outcome = self.tape.rewind(events, &mut assembler, allowance.nodes);
        (*records, self.ends) = (assembler.records, assembler.ends);
        outcome.map_err(Failure::Exhausted)
    }
}

#[cfg(feature = "std")]
mod idle {
    use core::cell::Cell;

    use super::{Box, Workshop};

    std::thread_local! {
        static IDLE: Cell<Option<Box<Workshop>>> = const { Cell::new(None) };
    }

    #[inline]
    pub fn take() -> Option<Box<Workshop>> {
        IDLE.try_with(Cell::take).ok().flatten()
    }

    /// A thread that is ending keeps nothing.
    #[inline]
    pub fn keep(workshop: Box<Workshop>) {
        let _ = IDLE.try_with(|idle| idle.set(Some(workshop)));
    }
}

#[cfg(not(feature = "std"))]
mod idle {
    use super::{Box, Workshop};

    pub fn take() -> Option<Box<Workshop>> {
        None
    }

    pub fn keep(workshop: Box<Workshop>) {
        drop(workshop);
    }
}
