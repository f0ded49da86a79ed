//! The prepared table: all of the automaton that the runtime would otherwise learn.
//!
//! With all of it in hand, `lanes` can tell which threads never win and which always share their
//! past, and most events turn out quiet. `minimize` then merges states, and `pairs` composes steps.

mod events;
mod explore;

mod lanes;

mod minimize;

mod pairs;

use murex_runtime::private::tree::Program;

pub use self::events::{EventId, Events};
pub use self::explore::{Automaton, Move};
pub use self::pairs::Pairs;

/// What a prepared table may cost. Past any of these there is none, or none for pairs.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// Steps of the subset construction.
    pub work: usize,
    /// The room for steps of two bytes.
    pub pair_bytes: usize,
}

/// States are offsets of 16 bits, and detours are numbered on from them.
const MAX_STATES: usize = 8_000;
const MAX_RETURNS: usize = 1 << 15;

pub struct Table {
    pub automaton: Automaton,
    pub events: Events,
    pub pairs: Option<Pairs>,
}

/// What is known of the time that a grammar's trees take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cost {
    /// The automaton is finite.
    Linear,
    /// Some inputs have ever more readings alive, which differ in how deep they are in this rule.
    Unbounded(Option<String>),
    /// The automaton is too large to look at all of it.
    Unknown,
}

/// The steps that [`cost`] may take. The runtime may take more to learn the same automaton.
const COST_WORK: usize = 4_000_000;

pub fn cost(program: &Program, max_threads: usize) -> Cost {
    explore::explore(program, max_threads, COST_WORK).err().unwrap_or(Cost::Linear)
}

pub fn prepare(program: &Program, max_threads: usize, budget: Budget) -> Option<Table> {
    let (automaton, events, threads) = explore::explore(program, max_threads, budget.work).ok()?;
    let (automaton, mut events) = lanes::merge(automaton, &events, &threads);
    let automaton = minimize::minimize(automaton);
    let unwinding = automaton.returns.iter().filter(|row| !row.is_empty()).count();
    if unwinding * automaton.frames > MAX_RETURNS || !events.fit() {
        return None;
    }
    let plain = events.clone();
    let pairs = pairs::pairs(&automaton, &mut events, budget.pair_bytes).filter(|_| events.fit());
    Some(Table { automaton, events: if pairs.is_some() { events } else { plain }, pairs })
}
