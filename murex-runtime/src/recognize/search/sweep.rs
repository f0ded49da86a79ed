//! Runs the attempts from every start at once, in one pass over the input.
//!
//! Attempts in the same state do the same until one of them pops a frame, so they move as one
//! *head*, and a byte costs at most a step for each state of the table. A pop parts a head by its
//! top frames, at a cost that their pushes have paid for. So the time is linear on any input.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::bags::{Bag, Bags, Found};
use crate::format::{Action, Row, State, Table};

/// What came of the attempt from one offset: one of the constants, or the length of its match.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Verdict(u32);

impl Verdict {
    const NO_MATCH: Self = Self(0);
    const RUNNING: Self = Self(u32::MAX);
    /// The table handed over, or the length does not fit.
    const UNKNOWN: Self = Self(u32::MAX - 1);

    #[inline(always)]
    fn of(start: usize, end: Option<usize>) -> Self {
        Self(end.map_or(0, |end| (end - start).min(Self::UNKNOWN.0 as usize) as u32))
    }
}

/// The leftmost start that is not known to fail.
pub enum Lead {
    Match(Range<usize>),
    /// It takes an attempt of its own.
    Unknown(usize),
    /// It depends on input that is yet to come.
    Pending(usize),
    /// There is none before this offset, and the sweep is over.
    Over(usize),
}

#[derive(Clone, Copy)]
struct Head {
    state: State,
    bag: Bag,
}

#[derive(Clone, Default)]
pub struct Sweep {
    bags: Bags,
    heads: Vec<Head>,
    /// The heads that have taken the current byte.
    moved: Vec<Head>,
    /// Where each state was last listed in `moved`. Readers check the list.
    slots: Vec<u16>,
    /// One for each offset from `base` to the next byte.
    verdicts: VecDeque<Verdict>,
    base: usize,
    moves: u64,
}

impl Sweep {
    /// Forgets all else, and takes the byte at `start`.
    pub fn begin(&mut self, table: &Table, input: &[u8], start: usize) {
        self.bags.clear();
        self.heads.clear();
        self.verdicts.clear();
        self.slots.resize(table.states(), 0);
        self.base = start;
        self.advance(table, &input[..=start]);
    }

    pub fn steps(&self) -> u64 {
        self.moves + self.bags.made
    }

    /// The next lead at `from` or later. If `is_whole`, the input ends where the slice does.
    pub fn lead(&mut self, table: &Table, input: &[u8], from: usize, is_whole: bool) -> Lead {
        while let Some(&verdict) = self.verdicts.front() {
            let start = self.base;
            if verdict == Verdict::RUNNING && start >= from {
                if start + self.verdicts.len() < input.len() {
                    self.advance(table, input);
                } else if is_whole {
                    while let Some(head) = self.heads.pop() {
                        self.settle(head.bag, Verdict::of);
                    }
                } else {
                    return Lead::Pending(start);
                }
                continue;
            }
            self.verdicts.pop_front();
            self.base += 1;
            match verdict {
                _ if start < from => {}
                Verdict::NO_MATCH => {}
                Verdict::UNKNOWN => return Lead::Unknown(start),
                Verdict(length) => return Lead::Match(start..start + length as usize),
            }
        }
        Lead::Over(self.base.max(from))
    }

    /// Takes bytes until the oldest attempt is over, or the input is.
    fn advance(&mut self, table: &Table, input: &[u8]) {
        let position = self.base + self.verdicts.len();
        for (offset, &byte) in (position..).zip(&input[position..]) {
            let column = table.column(byte);
            while let Some(Head { state, bag }) = self.heads.pop() {
                self.step(table, column(state), bag, offset);
            }
            match column(table.start) {
                Action::Reject => self.verdicts.push_back(Verdict::NO_MATCH),
                action => {
                    self.verdicts.push_back(Verdict::RUNNING);
                    let bag = self.bags.start(offset);
                    self.step(table, action, bag, offset);
                }
            }
            self.moves += 1 + self.moved.len() as u64;
            core::mem::swap(&mut self.heads, &mut self.moved);
            if self.verdicts.front() != Some(&Verdict::RUNNING) {
                break;
            }
        }
    }

    #[inline(always)]
    fn step(&mut self, table: &Table, action: Action, bag: Bag, offset: usize) {
        match action {
            Action::Shift(next) => self.arrive(table, next, bag, offset),
            Action::Push(next, frame) => {
                let bag = self.bags.push(bag, frame);
                self.arrive(table, next, bag, offset);
            }
            Action::Pop(row) => self.pop(table, row, bag, Some(offset)),
            Action::Unwind(row) => self.pop(table, row, bag, None),
            Action::Reject => self.settle(bag, Verdict::of),
            Action::HandOver => self.settle(bag, |_, _| Verdict::UNKNOWN),
        }
    }

    /// Puts attempts that have taken the byte at `offset` with the others in their state.
    #[inline(always)]
    fn arrive(&mut self, table: &Table, state: State, mut bag: Bag, offset: usize) {
        if table.record(state).accepting {
            bag = self.bags.end(bag, offset + 1);
        }
        let slot = &mut self.slots[usize::from(state.0)];
        match self.moved.get(usize::from(*slot)) {
            Some(head) if head.state == state => self.bags.join(head.bag, bag),
            _ => {
                *slot = self.moved.len() as u16;
                self.moved.push(Head { state, bag });
            }
        }
    }

    /// Pops each attempt's top frame. That takes the byte at `taken`, or leaves it to be tried again.
    #[inline(never)]
    fn pop(&mut self, table: &Table, row: Row, bag: Bag, taken: Option<usize>) {
        let mut lost = Vec::new();
        self.bags.open(bag);
        while let Some((found, end)) = self.bags.take() {
            match found {
                Found::Start(start) => lost.push(self.bags.start(start)),
                Found::Framed(frame, below) => {
                    let bag = end.map_or(below, |end| self.bags.end(below, end));
                    match (table.after_pop(row, frame), taken) {
                        (Some(state), Some(offset)) => self.arrive(table, state, bag, offset),
                        (Some(state), None) => self.heads.push(Head { state, bag }),
                        (None, _) => lost.push(bag),
                    }
                }
            }
        }
        for bag in lost {
            self.settle(bag, |_, _| Verdict::UNKNOWN);
        }
    }

    /// Ends each attempt, with the verdict for its start and the end of its longest sentence.
    #[inline(never)]
    fn settle(&mut self, bag: Bag, verdict: impl Fn(usize, Option<usize>) -> Verdict) {
        self.bags.empty(bag, |start, end| {
            // A start before `base` lies inside a match, and no longer matters.
            if let Some(slot) = self.verdicts.get_mut(start.wrapping_sub(self.base)) {
                *slot = verdict(start, end);
            }
        });
    }
}
