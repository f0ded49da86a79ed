//! Runs the automaton on a set of threads: ε-moves and pops as far as they lead, then one byte.
//!
//! Symbols are taken in ascending order, and the compiler numbers each before those that it leads
//! to without reading. So a rule is entered once, on top of all the threads that begin it.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use hashbrown::HashSet;
use rustc_hash::FxBuildHasher;

use super::threads::{Entry, FINISHED, Threads, Trie, entry, rest, top};
use crate::format::Automaton;
use crate::format::byte_set::ByteSet;

/// What a byte does to a set of threads. The lists may have repeats.
#[derive(Default)]
pub struct Derivative {
    /// The threads that have taken the byte.
    pub next: Vec<Entry>,
    /// Each symbol that is called with the byte, on the threads beneath it.
    pub calls: Vec<Entry>,
    /// Likewise for threads that were split to keep their number down.
    pub splits: Vec<Entry>,
    /// A thread may finish before the byte.
    pub pops: bool,
    /// The bytes that pass and fail the same tests, and so have the same derivative.
    pub alike: ByteSet,

    /// The entries that have been reached, those of them that can begin with the byte, and those
    /// whose ε-moves have been made.
    reached: Vec<Entry>,
    ready: BinaryHeap<Reverse<Entry>>,
    entered: HashSet<Entry, FxBuildHasher>,
    /// Those of one symbol.
    belows: Vec<Entry>,
}

impl Derivative {
    /// Threads can multiply where a grammar is ambiguous, while calls share their work. So if more
    /// than `max_threads` entries take part, the top of each is treated as a call.
    pub fn find(
        &mut self,
        (automaton, threads): (&Automaton, &mut Threads),
        set: Trie,
        byte: u8,
        max_threads: usize,
    ) {
        self.alike = ByteSet::ALL;
        if !self.search((automaton, threads), set, byte, Some(max_threads)) {
            self.search((automaton, threads), set, byte, None);
        }
    }

    #[inline(always)]
    fn holds(alike: &mut ByteSet, set: ByteSet, byte: u8) -> bool {
        let holds = set.contains(byte);
        *alike = if holds { *alike & set } else { *alike - set };
        holds
    }

    /// Follows whole threads, and fails once the cost passes `allowance`. Without one, splits them.
    fn search(
        &mut self,
        (automaton, threads): (&Automaton, &mut Threads),
        set: Trie,
        byte: u8,
        allowance: Option<usize>,
    ) -> bool {
        let Self { next, calls, splits, pops, alike, reached, ready, entered, belows } = self;
        let mut holds = |set| Self::holds(alike, automaton.byte_set(set), byte);
        [&mut *next, calls, splits, reached].into_iter().for_each(Vec::clear);
        ready.clear();
        entered.clear();
        threads.begin_search();
        reached.extend_from_slice(threads.entries(set));
        *pops = threads.node(set).has_finished;
        // What is counted must not depend on which unions are known.
        let mut cost = 0;
        loop {
            while let Some(found) = reached.pop() {
                if found == FINISHED {
                    continue;
                }
                (cost, threads.work) = (cost + 1, threads.work + 1);
                let (symbol, below) = (automaton.symbol(top(found)), rest(found));
                if symbol.nullable {
                    *pops = *pops || threads.node(below).has_finished && holds(symbol.follow);
                    if threads.visit(below) {
                        reached.extend_from_slice(threads.entries(below));
                    }
                }
                if holds(symbol.first) {
                    ready.push(Reverse(found));
                }
            }
            if allowance.is_some_and(|most| cost > most) {
                return false;
            }
            let Some(Reverse(first)) = ready.pop() else { return true };
            let symbol = top(first);
            belows.clear();
            belows.push(first);
            while let Some(&Reverse(other)) = ready.peek().filter(|other| top(other.0) == symbol) {
                belows.push(other);
                ready.pop();
            }
            let mut below = threads.beneath(automaton, belows);
            let is_call = automaton.symbol(symbol).call;
            if below != Trie::FINISHED && (is_call || allowance.is_none()) {
                let list = if is_call { &mut *calls } else { &mut *splits };
                list.push(entry(symbol, threads.unfinished(automaton, below)));
                // With nothing beneath, a call is a jump.
                if !threads.node(below).has_finished {
                    continue;
                }
                below = Trie::FINISHED;
            }
            let mut is_new = None;
            for (on, stack) in automaton.moves(symbol) {
                let list = match on {
                    Some(on) if holds(on) => &mut *next,
                    None if *is_new.get_or_insert_with(|| entered.insert(entry(symbol, below))) => {
                        &mut *reached
                    }
                    _ => continue,
                };
                match threads.push(automaton, stack, below) {
                    Some(pushed) => list.push(pushed),
                    None => list.extend_from_slice(threads.entries(below)),
                }
            }
        }
    }
}
