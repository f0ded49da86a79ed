//! Threads: the few symbols on top of a stack that the general engine follows without a node.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use crate::format::{Automaton, fingerprint};

/// A list of symbols, top before bottom. Equal lists have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Thread(u32);

impl Thread {
    /// The list of no symbols.
    pub const FINISHED: Self = Self(0);
}

/// A thread that is not finished.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub symbol: u32,
    pub rest: Thread,
    /// Every symbol can be popped.
    pub nullable: bool,
    /// Every symbol above [`Automaton::END`] can be popped.
    pub accepting: bool,
    pub fingerprint: u32,
    /// The last search that came by.
    visit: u64,
}

#[derive(Debug)]
pub struct Threads {
    cells: Vec<Cell>,
    ids: HashMap<(u32, Thread), Thread, FxBuildHasher>,
    search: u64,
}

impl Threads {
    pub fn new() -> Self {
        let finished = Cell {
            symbol: Automaton::END,
            rest: Thread::FINISHED,
            nullable: true,
            accepting: false,
            fingerprint: 0,
            visit: 0,
        };
        Self { cells: alloc::vec![finished], ids: HashMap::default(), search: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.cells.capacity() * size_of::<Cell>() + self.ids.allocation_size()
    }

    pub fn cell(&self, thread: Thread) -> Cell {
        self.cells[thread.0 as usize]
    }

    /// `symbols`, from the lowest up, on top of `rest`.
    pub fn push(
        &mut self,
        automaton: &Automaton,
        symbols: impl IntoIterator<Item = u32>,
        mut rest: Thread,
    ) -> Thread {
        for symbol in symbols {
            rest = *self.ids.entry((symbol, rest)).or_insert_with(|| {
                let below = self.cells[rest.0 as usize];
                let nullable = automaton.symbol(symbol).nullable;
                self.cells.push(Cell {
                    symbol,
                    rest,
                    nullable: nullable && below.nullable,
                    accepting: symbol == Automaton::END || nullable && below.accepting,
                    fingerprint: fingerprint(below.fingerprint, symbol),
                    visit: 0,
                });
                Thread(self.cells.len() as u32 - 1)
            });
        }
        rest
    }

    /// The symbols of `thread`, top before bottom.
    pub fn symbols(&self, mut thread: Thread) -> impl Iterator<Item = u32> {
        core::iter::from_fn(move || {
            (thread != Thread::FINISHED).then(|| {
                let cell = self.cell(thread);
                thread = cell.rest;
                cell.symbol
            })
        })
    }

    /// Starts a search, in which [`visit`](Self::visit) is true once for each thread.
    pub fn begin_search(&mut self) {
        self.search += 1;
    }

    pub fn visit(&mut self, thread: Thread) -> bool {
        core::mem::replace(&mut self.cells[thread.0 as usize].visit, self.search) != self.search
    }
}
