//! Runs the automaton on a set of threads: ε-moves and pops as far as they lead, then one byte.

use alloc::vec::Vec;

use super::threads::{Thread, Threads};
use crate::byte_set::ByteSet;
use crate::format::Tables;

/// What a byte does to a set of threads. The lists may have repeats.
pub struct Derivative {
    /// The threads that have taken the byte.
    pub next: Vec<Thread>,
    /// Each symbol that is called with the byte, and the thread beneath it.
    pub calls: Vec<(u32, Thread)>,
    /// A thread may finish before the byte.
    pub pops: bool,
    /// The bytes that pass and fail the same tests, and so have the same derivative.
    pub alike: ByteSet,
}

pub fn derive(tables: &Tables, threads: &mut Threads, members: &[Thread], byte: u8) -> Derivative {
    let automaton = &tables.automaton;
    let mut alike = ByteSet::ALL;
    let mut holds = |set| {
        let set = automaton.byte_set(set);
        let holds = set.contains(byte);
        alike = if holds { alike & set } else { alike - set };
        holds
    };
    let mut pending = members.to_vec();
    let (mut next, mut calls, mut pops) = (Vec::with_capacity(members.len()), Vec::new(), false);
    // Threads can multiply where the grammar is ambiguous, while calls share their work.
    let mut allowance = tables.max_threads;
    threads.begin_search();
    while let Some(thread) = pending.pop() {
        if thread == Thread::FINISHED {
            pops = true;
            continue;
        }
        if !threads.visit(thread) {
            continue;
        }
        let cell = threads.cell(thread);
        let symbol = automaton.symbol(cell.symbol);
        let last = cell.rest == Thread::FINISHED;
        if symbol.nullable && (!last || holds(symbol.follow)) {
            pending.push(cell.rest);
        }
        if !holds(symbol.first) {
            continue;
        }
        if !last && (symbol.call || allowance == 0) {
            calls.push((cell.symbol, cell.rest));
            continue;
        }
        allowance = allowance.saturating_sub(1);
        for (on, stack) in automaton.moves(cell.symbol) {
            let list = match on {
                None => &mut pending,
                Some(on) if holds(on) => &mut next,
                Some(_) => continue,
            };
            list.push(threads.push(automaton, stack, cell.rest));
        }
    }
    Derivative { next, calls, pops, alike }
}
