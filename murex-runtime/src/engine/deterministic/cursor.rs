//! A place in the deterministic table, and its single steps.

use super::stack::Stack;
use crate::format::byte_set::ByteSet;
use crate::format::{Action, Frame, State, Table};

/// Why the engine did not take a byte. It stays as it was before that byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Reject,
    HandOver,
    /// The byte would push the stack past the caller's ceiling.
    Ceiling,
}

/// The offset of a byte that was not taken, and why.
pub type Stopped = (usize, Stop);

/// The whole effect of one byte.
struct Effect {
    pops: usize,
    push: Option<Frame>,
    state: State,
}

/// A place in the deterministic table.
#[derive(Clone, Debug)]
pub struct Cursor {
    pub state: State,
    pub stack: Stack,
}

impl Cursor {
    #[inline(always)]
    pub const fn new(state: State) -> Self {
        Self { state, stack: Stack::new() }
    }

    /// The nesting, with the frames that the state holds.
    #[inline(always)]
    pub fn depth(&self, table: &Table) -> usize {
        self.stack.depth() + usize::from(table.record(self.state).held)
    }

    /// Takes all of `input`, a byte at a time.
    #[inline(always)]
    pub(super) fn run_singly(
        &mut self,
        table: &Table,
        input: &[u8],
        ceiling: usize,
    ) -> Result<(), Stopped> {
        let mut state = self.state;
        for (offset, &byte) in input.iter().enumerate() {
            state = match table.shift(state, byte) {
                Some(next) => next,
                None => {
                    self.state = state;
                    self.act(table, byte, ceiling).map_err(|stop| (offset, stop))?
                }
            };
        }
        self.state = state;
        Ok(())
    }

    /// Takes one byte.
    #[inline(always)]
    pub fn step(&mut self, table: &Table, byte: u8) -> Result<(), Stop> {
        self.run_singly(table, &[byte], usize::MAX).map_err(|(_, stop)| stop)
    }

    /// The bytes that would be taken, unless one of them needs the general engine.
    pub fn next_bytes(&self, table: &Table) -> Option<ByteSet> {
        let mut bytes = ByteSet::EMPTY;
        for byte in 0..=u8::MAX {
            match self.effect(table, byte) {
                Ok(_) => bytes |= ByteSet::single(byte),
                Err(Stop::Reject) => {}
                Err(Stop::HandOver | Stop::Ceiling) => return None,
            }
        }
        Some(bytes)
    }

    /// A copy with the top of the stack alone, at a cost that does not grow with the depth.
    pub fn shallow_copy(&self) -> Self {
        let mut copy = Self::new(self.state);
        self.stack.top_frames(32).for_each(|frame| copy.stack.push(frame));
        copy
    }

    /// Does a byte's work on the stack, and gives the next state.
    #[inline(never)]
    fn act(&mut self, table: &Table, byte: u8, ceiling: usize) -> Result<State, Stop> {
        let effect = self.effect(table, byte)?;
        if effect.push.is_some() && self.stack.depth() - effect.pops >= ceiling {
            return Err(Stop::Ceiling);
        }
        for _ in 0..effect.pops {
            self.stack.pop();
        }
        if let Some(frame) = effect.push {
            self.stack.push(frame);
        }
        Ok(effect.state)
    }

    /// Follows a byte's action to its end without touching the stack, so that a stop loses nothing.
    #[inline(always)]
    fn effect(&self, table: &Table, byte: u8) -> Result<Effect, Stop> {
        // The stack runs out only where the general engine has handed back and holds the rest.
        let after_pop = |row, above| {
            let frame = self.stack.peek(above).ok_or(Stop::HandOver)?;
            table.after_pop(row, frame).ok_or(Stop::HandOver)
        };
        let (mut action, mut pops) = (table.action(self.state, byte), 0);
        loop {
            return match action {
                Action::Reject => Err(Stop::Reject),
                Action::HandOver => Err(Stop::HandOver),
                Action::Shift(state) => Ok(Effect { pops, push: None, state }),
                Action::Push(state, frame) => Ok(Effect { pops, push: Some(frame), state }),
                Action::Pop(row) => {
                    Ok(Effect { pops: pops + 1, push: None, state: after_pop(row, pops)? })
                }
                Action::Unwind(row) => {
                    action = table.action(after_pop(row, pops)?, byte);
                    pops += 1;
                    continue;
                }
            };
        }
    }
}
