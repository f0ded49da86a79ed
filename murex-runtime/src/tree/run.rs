//! The tree machine: an automaton that goes forward, and can stop and go on.

use alloc::vec::Vec;

use super::assemble::Assembler;
use super::format::Events;
use super::tape::{Entry, Tape};

/// The bytes between two tries at deciding. Their tape should stay in the processor's cache.
const BLOCK: usize = 4096;

/// Why there is no reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Reject,
    /// The automaton dropped threads and the others died, or it has too much to learn.
    GiveUp,
    /// The allowance ran out at this offset.
    Exhausted(u32),
}

/// The automaton of `threads`: a table that the compiler made, or one that is learned on the way.
pub trait Automaton {
    /// Takes `bytes`, which begin at `offset`.
    fn feed(&mut self, run: &mut Run, bytes: &[u8], offset: u32) -> Result<(), Failure>;
    /// Takes the end of the input.
    fn end(&mut self, run: &mut Run, offset: u32) -> Result<(), Failure>;
    fn events(&self) -> Events<'_>;
}

/// Where an automaton stands in one input.
#[derive(Default)]
pub struct Run {
    pub state: u32,
    pub frames: Vec<u32>,
    pub tape: Tape,
    /// If threads were dropped, how many of the frames were beneath them.
    pub dropped: Option<usize>,
}

impl Run {
    #[inline(always)]
    pub fn reset(&mut self) {
        (self.state, self.tape.length, self.tape.undecided) = (0, 0, 0);
        self.frames.clear();
        self.dropped = None;
    }

    /// Takes `N` bytes at a time for as long as `step` gives a next state and an event, up to a block
    /// of them, and gives the rest. The input ends at `end`. No branch but the one that ends the loop
    /// depends on the input.
    #[inline(always)]
    pub fn shift<'a, const N: usize>(
        &mut self,
        (bytes, end): (&'a [u8], u32),
        step: impl Fn([u8; N], usize) -> Option<(usize, u32)>,
    ) -> &'a [u8] {
        let (entries, mut filled) = (self.tape.room(), 0_u8);
        let (mut state, mut offset) = (self.state as usize, end - bytes.len() as u32);
        for &chunk in bytes[..bytes.len().min(N * (Tape::BLOCK - 1))].as_chunks().0 {
            let Some((next, event)) = step(chunk, state) else { break };
            entries[usize::from(filled)] = Entry { offset, event };
            filled += u8::from(event != 0);
            (state, offset) = (next, offset + N as u32);
        }
        self.tape.length += usize::from(filled);
        self.state = state as u32;
        &bytes[bytes.len() - (end - offset) as usize..]
    }

    /// Takes `bytes`, which begin at `offset`. What is decided goes to `assembler`, a block at a time.
    #[inline(always)]
    pub fn feed(
        &mut self,
        automaton: &mut (impl Automaton + ?Sized),
        bytes: &[u8],
        offset: u32,
        assembler: &mut Assembler,
    ) -> Result<(), Failure> {
        for (index, block) in bytes.chunks(BLOCK).enumerate() {
            // A try takes time for all of the tape, so a long doubt is looked at ever less often.
            if self.tape.length > 2 * self.tape.undecided {
                self.decide(automaton, assembler)?;
            }
            automaton.feed(self, block, offset + (index * BLOCK) as u32)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn decide(
        &mut self,
        automaton: &(impl Automaton + ?Sized),
        assembler: &mut Assembler,
    ) -> Result<(), Failure> {
        self.tape.decide(automaton.events(), assembler).map_err(Failure::Exhausted)
    }

    /// Takes the end of the input, and hands on the rest of the reading.
    #[inline(always)]
    pub fn end(
        &mut self,
        automaton: &mut (impl Automaton + ?Sized),
        offset: u32,
        assembler: &mut Assembler,
    ) -> Result<(), Failure> {
        automaton.end(self, offset)?;
        self.tape.accept(automaton.events(), assembler).map_err(Failure::Exhausted)
    }
}
