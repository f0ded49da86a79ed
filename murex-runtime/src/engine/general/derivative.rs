//! Runs the automaton on a set of threads: ε-moves and pops as far as they lead, then one byte.

use alloc::vec::Vec;

use super::threads::{Thread, Threads};
use crate::format::Automaton;
use crate::format::byte_set::ByteSet;

/// What a byte does to a set of threads. The lists may have repeats.
pub struct Derivative {
    /// The threads that have taken the byte.
    pub next: Vec<Thread>,
    /// Each symbol that is called with the byte, and the thread beneath it.
    pub calls: Vec<(u32, Thread)>,
    /// Threads that were split to keep their number down: what is beneath, and the top symbol.
    pub splits: Vec<(Thread, u32)>,
    /// A thread may finish before the byte.
    pub pops: bool,
    /// The bytes that pass and fail the same tests, and so have the same derivative.
    pub alike: ByteSet,
    /// The threads that were looked at.
    pub cost: usize,
}

/// Threads can multiply where a grammar is ambiguous, while calls share their work. So if more
/// than `max_threads` take part, the top of each is treated as a call.
pub fn derive(
    automaton: &Automaton,
    threads: &mut Threads,
    members: &[Thread],
    byte: u8,
    max_threads: usize,
) -> Derivative {
    let whole = search(automaton, threads, members, byte, Some(max_threads));
    if whole.cost <= max_threads {
        return whole;
    }
    let split = search(automaton, threads, members, byte, None);
    Derivative { alike: whole.alike & split.alike, cost: whole.cost + split.cost, ..split }
}

/// Follows whole threads until the cost passes `allowance`. Without one, splits them all.
fn search(
    automaton: &Automaton,
    threads: &mut Threads,
    members: &[Thread],
    byte: u8,
    allowance: Option<usize>,
) -> Derivative {
    let mut alike = ByteSet::ALL;
    let mut holds = |set| {
        let set = automaton.byte_set(set);
        let holds = set.contains(byte);
        alike = if holds { alike & set } else { alike - set };
        holds
    };
    let mut pending = members.to_vec();
    let (mut next, mut calls, mut splits) =
        (Vec::with_capacity(members.len() + 4), Vec::new(), Vec::new());
    let (mut pops, mut cost) = (false, 0);
    threads.begin_search();
    while let Some(thread) = pending.pop().filter(|_| allowance.is_none_or(|most| cost <= most)) {
        if thread == Thread::FINISHED {
            pops = true;
            continue;
        }
        if !threads.visit(thread) {
            continue;
        }
        cost += 1;
        let cell = threads.cell(thread);
        let symbol = automaton.symbol(cell.symbol);
        let last = cell.rest == Thread::FINISHED;
        if symbol.nullable && (!last || holds(symbol.follow)) {
            pending.push(cell.rest);
        }
        if !holds(symbol.first) {
            continue;
        }
        if !last && symbol.call {
            calls.push((cell.symbol, cell.rest));
        } else if !last && allowance.is_none() {
            splits.push((cell.rest, cell.symbol));
        } else {
            for (on, stack) in automaton.moves(cell.symbol) {
                let list = match on {
                    None => &mut pending,
                    Some(on) if holds(on) => &mut next,
                    Some(_) => continue,
                };
                list.push(threads.push(automaton, stack, cell.rest));
            }
        }
    }
    Derivative { next, calls, splits, pops, alike, cost }
}
