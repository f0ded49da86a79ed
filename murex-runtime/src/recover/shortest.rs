//! How far each state is from the end of a sentence, and which bytes lead there.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::stacks::{EMPTY, Edge, Stacks, State};
use crate::format::Automaton;
use crate::format::byte_set::ByteSet;

/// The shortest texts of a symbol or a state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shortest {
    pub length: u32,
    /// The bytes that they begin with.
    pub first: ByteSet,
}

impl Shortest {
    const UNKNOWN: Self = Self { length: u32::MAX, first: ByteSet::EMPTY };
    const NOTHING: Self = Self { length: 0, first: ByteSet::EMPTY };

    fn then(self, other: Self) -> Self {
        let first = if self.length == 0 { other.first } else { self.first };
        Self { length: self.length.saturating_add(other.length), first }
    }

    fn or(self, other: Self) -> Self {
        match self.length.cmp(&other.length) {
            core::cmp::Ordering::Less => self,
            core::cmp::Ordering::Equal => Self { first: self.first | other.first, ..self },
            core::cmp::Ordering::Greater => other,
        }
    }
}

/// Nothing is worked out before it is needed, which for most errors is never.
#[derive(Default)]
pub struct Distances {
    symbols: Vec<Shortest>,
    states: Vec<Shortest>,
}

impl Distances {
    pub fn of(&mut self, stacks: &Stacks, state: State) -> Shortest {
        if self.symbols.is_empty() {
            self.symbols = symbols(&stacks.automaton);
        }
        let new = stacks.states().skip(self.states.len());
        let new: Vec<_> =
            if state.index() < self.states.len() { Vec::new() } else { new.collect() };
        self.states.resize(self.states.len() + new.len(), Shortest::UNKNOWN);
        // A second round is for the cycles.
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for &state in &new {
                let through = |&Edge { symbol, below }: &Edge| match symbol {
                    Automaton::END => Shortest::NOTHING,
                    EMPTY => self.states[below.index()],
                    _ => self.symbols[symbol as usize].then(self.states[below.index()]),
                };
                let best =
                    stacks.edges(state).iter().map(through).fold(Shortest::UNKNOWN, Shortest::or);
                has_changed |= core::mem::replace(&mut self.states[state.index()], best) != best;
            }
        }
        self.states[state.index()]
    }
}

/// Those of each symbol. Shorter ones are settled first, as in Dijkstra's algorithm.
fn symbols(automaton: &Automaton) -> Vec<Shortest> {
    let count = automaton.symbol_count();
    let mut all = alloc::vec![Shortest::UNKNOWN; count as usize];
    // Each symbol that is pushed, with the symbol that pushes it.
    let mut users = Vec::new();
    for symbol in 0..count {
        for (_, stack) in automaton.moves(symbol) {
            users.extend(stack.map(|pushed| (pushed, symbol)));
        }
    }
    users.sort_unstable();
    users.dedup();
    let mut is_queued = alloc::vec![true; count as usize];
    let mut queue: BinaryHeap<_> = (0..count).map(|symbol| (Reverse(0), symbol)).collect();
    while let Some((_, symbol)) = queue.pop() {
        is_queued[symbol as usize] = false;
        let moves = automaton.moves(symbol).map(|(on, stack)| {
            let pushed = stack.fold(Shortest::NOTHING, |below, top| all[top as usize].then(below));
            on.map_or(pushed, |on| {
                Shortest { length: 1, first: automaton.byte_set(on) }.then(pushed)
            })
        });
        let best = match automaton.symbol(symbol).nullable {
            true => Shortest::NOTHING,
            false => moves.fold(Shortest::UNKNOWN, Shortest::or),
        };
        if best.length == u32::MAX || core::mem::replace(&mut all[symbol as usize], best) == best {
            continue;
        }
        let own = &users[users.partition_point(|&(pushed, _)| pushed < symbol)..];
        for &(_, user) in own.iter().take_while(|&&(pushed, _)| pushed == symbol) {
            if !core::mem::replace(&mut is_queued[user as usize], true) {
                queue.push((Reverse(best.length), user));
            }
        }
    }
    all
}
