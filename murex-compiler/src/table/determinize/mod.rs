//! A deterministic table from the pushdown automaton, by a subset construction over stack tops.
//!
//! A state is a set of *threads*: a few symbols on top of a *tag*. The stack holds *frames*, and a
//! frame gives each tag the threads that lie beneath it. So a state and a stack together spell out
//! every stack that UA(t) could have.
//!
//! - A byte derives every thread.
//! - When all threads are inside a call, their callers are *pushed* as one frame.
//! - When a thread finishes, or may finish before the next byte, a frame is *popped* and appended
//!   to every thread. Those that were not finished are then inside a call again.
//!
//! If threads disagree on where calls begin and end, as in a palindrome, they keep growing. That is
//! a *conflict*, and the table hands over to the general engine there. It does the same at the edge
//! of what the budget let it explore, so the budget decides speed and never an answer.

mod assemble;
mod conflict;
mod explore;
mod subsets;
mod threads;

use std::sync::Arc;

use crate::automaton::lookahead::Pushdown;
use crate::table::Table;

/// How far the construction goes. Work is counted in steps, so that builds repeat exactly.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The states that it expands. With none, the general engine does everything.
    pub states: usize,
    /// The steps that it takes.
    pub work: usize,
    /// The calls that one thread may be inside of while another thread is inside none.
    pub marks: u32,
    /// The states that it keeps although they can lead to a hand-over.
    pub open_states: usize,
}

/// Why a table is not deterministic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// After `input`, readings of these rules disagree on the nesting.
    Conflict { rules: Vec<Arc<str>>, input: Vec<u8> },
    /// The size budget ran out.
    Budget,
}

pub fn determinize(pushdown: &Pushdown, budget: &Budget) -> (Table, Option<Obstacle>) {
    let mut exploration = explore::explore(pushdown, budget);
    let table = assemble::assemble(&exploration, budget.open_states);
    let obstacle = table.spelling.is_some().then(|| {
        let conflict = exploration.conflict.then(|| conflict::find(&mut exploration));
        conflict.flatten().unwrap_or(Obstacle::Budget)
    });
    (table, obstacle)
}
