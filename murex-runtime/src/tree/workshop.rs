//! Puts the engines in order, and keeps their memory from one input to the next.
//!
//! Each thread has a workshop of its own. Without `std` there is nowhere to keep one, and it lasts
//! for one call.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::take;

use super::assemble::{Assembler, End, Record, Scratch};
use super::backtrack::{self, Allowance, Failure};
use super::format::{Events, Tables};
use super::learned::{Learned, Stop};
use super::prepared;
use super::tape::Tape;
use super::threads::Policy;
use super::tokens::Tokens;
use crate::engine::handle::Key;
use crate::engine::limits::Limits;

/// The grammars for which a thread keeps what it has learned.
const KEPT_GRAMMARS: usize = 8;
/// Past this doubt, the hopeful automaton is no longer tried.
const MOST_DOUBT: u8 = 16;
/// The working memory that a thread keeps.
const KEPT_BYTES: usize = 8 << 20;

#[derive(Default)]
pub struct Workshop {
    tape: Tape,
    frames: Vec<u32>,
    pub scratch: Scratch,
    pub tokens: Option<Box<Tokens>>,
    /// The memory of a tree that was only lent.
    pub spare: Vec<Record>,
    /// From the least recently used to the most.
    lessons: Vec<Lessons>,
}

/// What a thread has learned of one grammar.
struct Lessons {
    key: Key,
    /// The hopeful automaton, and the thorough one for when that fails.
    automata: [Option<Box<Learned>>; 2],
    /// Grows with each sentence that takes the thorough automaton, and shrinks with the others.
    doubt: u8,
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
        let stacks =
            size_of::<End>() * workshop.scratch.ends.capacity() + 4 * workshop.frames.capacity();
        if workshop.tape.bytes() + stacks + size_of::<Record>() * workshop.spare.capacity()
            > KEPT_BYTES
        {
            *workshop = Self { lessons: take(&mut workshop.lessons), ..Self::default() };
        }
        idle::keep(workshop);
        result
    }

    /// Keeps the memory of `tokens` for the next input, unless it is much.
    pub fn keep_tokens(&mut self, tokens: Box<Tokens>) {
        self.tokens = (tokens.bytes() <= KEPT_BYTES).then_some(tokens);
    }

    /// Frees what has been learned of tables that are gone.
    pub fn forget_stale(&mut self) {
        self.lessons.retain(|lessons| !lessons.key.is_stale());
    }

    /// Puts the nodes of the first reading in `records`, which is empty.
    #[inline(always)]
    pub fn read(
        &mut self,
        (tables, key): (&Tables, &Key),
        input: &[u8],
        limits: &Limits,
        records: &mut Vec<Record>,
    ) -> Result<(), Failure> {
        let allowance = Allowance::new(limits, input.len());
        if tables.table.column == 0 {
            return self.read_unprepared((tables, key), input, allowance, records);
        }
        self.tape.length = 0;
        self.frames.clear();
        prepared::run(&tables.table, input, &mut self.tape, &mut self.frames)
            .ok_or(Failure::Reject)?;
        self.rewind(tables, tables.table.events, input.len(), allowance, records)
    }

    #[inline(never)]
    fn read_unprepared(
        &mut self,
        (tables, key): (&Tables, &Key),
        input: &[u8],
        allowance: Allowance,
        records: &mut Vec<Record>,
    ) -> Result<(), Failure> {
        self.forget_stale();
        let mut lessons = match self.lessons.iter().rposition(|lessons| lessons.key == *key) {
            Some(index) => self.lessons.remove(index),
            None => Lessons { key: key.clone(), automata: [None, None], doubt: 0 },
        };
        let mut outcome = None;
        for (slot, policy) in lessons.automata.iter_mut().zip([Policy::Hopeful, Policy::Thorough]) {
            let is_hopeful = policy == Policy::Hopeful;
            if outcome.is_some() || is_hopeful && lessons.doubt > MOST_DOUBT {
                continue;
            }
            let learned = slot.get_or_insert_with(|| Box::new(Learned::new(tables, policy)));
            self.tape.length = 0;
            self.frames.clear();
            match learned.run(tables, input, &mut self.tape, &mut self.frames) {
                Ok(()) => {
                    outcome = Some(self.rewind(
                        tables,
                        learned.events(),
                        input.len(),
                        allowance,
                        records,
                    ));
                    lessons.doubt =
                        lessons.doubt.saturating_add_signed(if is_hopeful { -1 } else { 2 });
                }
                Err(Stop::Reject) if !is_hopeful => outcome = Some(Err(Failure::Reject)),
                Err(Stop::Reject | Stop::GiveUp) => {}
            }
            slot.take_if(|learned| learned.bytes() > tables.cache_bytes);
        }
        self.lessons.drain(..self.lessons.len().saturating_sub(KEPT_GRAMMARS - 1));
        self.lessons.push(lessons);
        outcome.unwrap_or_else(|| {
            let mut assembler = Assembler::new(
                take(records),
                &mut self.scratch,
                &tables.operators,
                allowance.nodes,
            );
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
        // A node has two marks, and an event about as many unless it just sorts threads.
        let expected = (self.tape.length + 2).min(length / 8 + 12);
        if records.capacity() < expected {
            *records = Vec::with_capacity(expected);
        }
        let mut assembler =
            Assembler::new(take(records), &mut self.scratch, &tables.operators, allowance.nodes);
        let outcome = self.tape.rewind(events, &mut assembler);
        *records = assembler.records;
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
