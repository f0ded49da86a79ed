//! Runs the tree machine or else the search, and keeps their memory from one input to the next.
//!
//! Each thread has a workshop of its own. Without `std` there is nowhere to keep one, and it lasts
//! for one call.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::mem::take;

use super::assemble::{Assembler, Record};
use super::backtrack::{self, Allowance};
use super::format::{NameId, Tables};
use super::learned::{Learned, Learner};
use super::run::{Automaton, Failure, Run};
use super::tokens::Tokens;
use crate::engine::handle::Key;
use crate::engine::limits::Limits;

/// The automata that a thread keeps. A grammar has a second if the greedy one has failed.
const KEPT_AUTOMATA: usize = 8;
/// The working memory that a thread keeps.
const KEPT_BYTES: usize = 8 << 20;

/// What found a tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The automaton, from the compiler's table.
    #[default]
    Prepared,
    /// The automaton, worked out on the way.
    Learned,
    /// The search.
    Search,
}

/// What a parse took.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// The last one that ran.
    pub engine: Engine,
    /// Those of learning and of the search. A step that is known does not count.
    pub steps: u64,
    /// The rule in which readings piled up.
    pub culprit: Option<NameId>,
}

/// That of this thread's last parse, for tests.
pub fn last_effort() -> Effort {
    Workshop::with(|workshop| workshop.effort)
}

#[derive(Default)]
pub struct Workshop {
    pub effort: Effort,
    run: Run,
    pub assembler: Assembler,
    pub tokens: Option<Box<Tokens>>,
    /// The memory of a tree that was only lent.
    pub spare: Vec<Record>,
    /// From the least recently used to the most.
    learned: Vec<(Key, Box<Learned>)>,
}

impl Allowance {
    /// Whatever the limit, there is enough for an input with few readings.
    pub fn new(limits: &Limits, length: usize) -> Self {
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
        let run = workshop.run.tape.bytes() + 4 * workshop.run.frames.capacity();
        let spare = size_of::<Record>() * workshop.spare.capacity();
        if run + spare + workshop.assembler.bytes() > KEPT_BYTES {
            *workshop = Self {
                learned: take(&mut workshop.learned),
                effort: workshop.effort,
                ..Self::default()
            };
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
        self.learned.retain(|(key, _)| !key.is_stale());
    }

    /// Puts the nodes of the first reading in `records`, but for those of skipped text. `is_rejected`
    /// is asked before a search, which would take longest to find that there is no reading.
    #[inline(always)]
    pub fn read(
        &mut self,
        (tables, key): (&Tables, &Key),
        input: &[u8],
        limits: &Limits,
        is_rejected: &dyn Fn() -> bool,
        records: &mut Vec<Record>,
    ) -> Result<(), Failure> {
        let allowance = Allowance::new(limits, input.len());
        self.assembler.records = take(records);
        self.assembler.reset(allowance.nodes);
        self.assembler.length = input.len();
        self.assembler.records.reserve((input.len() / 8 + 12).min(1 << 12));
        self.effort = Effort::default();
        let verdict = OnceCell::new();
        let is_rejected = || *verdict.get_or_init(is_rejected);
        let mut outcome = match tables.table.column {
            0 => self.learn((tables, key), true, input).or_else(|failure| match failure {
                Failure::GiveUp if self.effort.culprit.is_none() && !is_rejected() => {
                    self.assembler.reset(allowance.nodes);
                    self.learn((tables, key), false, input)
                }
                _ => Err(failure),
            }),
            _ => self.forward(&mut &tables.table, input),
        };
        if outcome == Err(Failure::GiveUp) && !is_rejected() {
            self.assembler.reset(allowance.nodes);
            self.effort.engine = Engine::Search;
            let Self { assembler, effort: Effort { steps, .. }, .. } = self;
            outcome = backtrack::run(&tables.program, input, allowance, assembler, steps);
        }
        self.assembler.finish(u32::MAX);
        *records = take(&mut self.assembler.records);
        outcome
    }

    #[inline(always)]
    fn forward(&mut self, automaton: &mut impl Automaton, input: &[u8]) -> Result<(), Failure> {
        self.run.reset();
        self.run.feed(automaton, input, 0, &mut self.assembler)?;
        self.run.end(automaton, input.len() as u32, &mut self.assembler)
    }

    #[inline(never)]
    fn learn(
        &mut self,
        (tables, key): (&Tables, &Key),
        is_greedy: bool,
        input: &[u8],
    ) -> Result<(), Failure> {
        self.forget_stale();
        let is_it =
            |known: &(Key, Box<Learned>)| known.0 == *key && known.1.threads.is_greedy == is_greedy;
        let (key, mut learned) = match self.learned.iter().rposition(is_it) {
            Some(index) => self.learned.remove(index),
            None => (key.clone(), Box::new(Learned::new(tables))),
        };
        learned.threads.is_greedy = is_greedy;
        learned.allow(tables, input.len());
        let program = &tables.program;
        let outcome = self.forward(&mut Learner { learned: &mut learned, program }, input);
        let (steps, culprit) = (learned.threads.work as u64, learned.threads.culprit);
        self.effort = Effort { engine: Engine::Learned, steps, culprit };
        self.learned.drain(..self.learned.len().saturating_sub(KEPT_AUTOMATA - 1));
        self.learned.extend((learned.bytes() <= tables.cache_bytes).then_some((key, learned)));
        outcome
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
