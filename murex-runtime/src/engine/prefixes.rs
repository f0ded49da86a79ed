//! Many prefixes at once: a machine that can go on from any place where it has been.
//!
//! A [`Machine`] has one stack, and a copy costs as much as that is deep. Here stacks share their
//! lower parts and none is ever changed, so a place is a number. Equal places on the deterministic
//! table have equal numbers.

use alloc::vec::Vec;
use core::hash::Hash;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use crate::engine::general::{Lease, Stacks};
use crate::engine::handle::Handle;
use crate::engine::machine::Machine;
use crate::format::{Action, Frame, State};

/// All that is known of a prefix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Prefix {
    state: State,
    /// A stack of the table or, on the general engine, a list of heads.
    stack: u32,
    pub is_sentence: bool,
}

/// Numbers distinct values in the order of their arrival.
pub struct Interner<T> {
    values: Vec<T>,
    numbers: HashMap<T, u32, FxBuildHasher>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: HashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub fn intern(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }

    pub fn get(&self, number: u32) -> Option<&T> {
        self.values.get(number as usize)
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }
}

/// The number of the empty stack.
pub const EMPTY: u32 = u32::MAX;

pub struct Prefixes {
    tables: Handle,
    /// Each frame, with the stack beneath it.
    stacks: Interner<(Frame, u32)>,
    /// Unless the table is deterministic, this takes every step.
    general: Option<(Lease, Interner<Vec<Stacks>>)>,
}

impl Prefixes {
    /// Also gives the empty prefix.
    pub fn new(tables: Handle) -> (Self, Prefix) {
        let plain = &tables.get().plain;
        let (state, is_sentence) = (plain.start, plain.record(plain.start).accepting);
        let mut start = Prefix { state, stack: EMPTY, is_sentence };
        let general = (!tables.get().is_deterministic()).then(|| {
            let (general, mut heads) =
                (Machine::new(tables.clone()).to_general(), Interner::default());
            (start.stack, start.is_sentence) =
                (heads.intern(general.heads()), general.is_accepting());
            (general, heads)
        });
        (Self { tables, stacks: Interner::default(), general }, start)
    }

    /// `prefix` and then `byte`, if some sentence begins so.
    pub fn after(&mut self, prefix: Prefix, byte: u8) -> Option<Prefix> {
        if let Some((general, heads)) = &mut self.general {
            general.rewind(heads.get(prefix.stack)?);
            general.step(byte)?;
            let stack = heads.intern(general.heads());
            return Some(Prefix { stack, is_sentence: general.is_accepting(), ..prefix });
        }
        let (table, Prefix { mut state, mut stack, .. }) = (&self.tables.get().plain, prefix);
        loop {
            let action = table.action(state, byte);
            (state, stack) = match action {
                Action::Reject | Action::HandOver => return None,
                Action::Shift(next) => (next, stack),
                Action::Push(next, frame) => (next, self.stacks.intern((frame, stack))),
                Action::Pop(row) | Action::Unwind(row) => {
                    let &(frame, below) = self.stacks.get(stack)?;
                    (table.after_pop(row, frame)?, below)
                }
            };
            if !matches!(action, Action::Unwind(_)) {
                return Some(Prefix { state, stack, is_sentence: table.record(state).accepting });
            }
        }
    }

    /// The general engine's work so far.
    pub fn work(&self) -> u64 {
        self.general.as_ref().map_or(0, |(general, _)| general.work())
    }

    /// About how many records are kept.
    pub fn size(&self) -> usize {
        let general = self.general.iter().map(|(general, heads)| general.size() + heads.len());
        self.stacks.len() + general.sum::<usize>()
    }
}
