//! The part of an input that the lexer can see, and why it may stop in it.

use super::counted::Counted;
use crate::engine::limits::Cause;
use crate::engine::machine::Machine;
use crate::format::lexer::State;

/// Offsets count from the start of the whole input.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub bytes: &'a [u8],
    /// The offset of the first byte.
    pub base: usize,
    pub edge: Edge,
}

/// What comes after a window.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    /// More input, which is yet to be read.
    More,
    End,
    /// The input goes on, and is taken to end here. What is found then holds for this cut alone.
    Cut,
}

impl<'a> Window<'a> {
    pub fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, base: 0, edge: Edge::End }
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.base + self.bytes.len()
    }

    #[inline(always)]
    pub fn get(&self, offset: usize) -> Option<u8> {
        self.bytes.get(offset - self.base).copied()
    }

    #[inline(always)]
    pub fn from(&self, offset: usize) -> &'a [u8] {
        &self.bytes[offset - self.base..]
    }
}

/// Why a token is not known.
#[derive(Clone)]
pub enum Undecided {
    /// It has come to the end of the window in this state.
    Token(State),
    /// One of its conditions has, in this state.
    Condition(State),
    /// It nests, and this has read it to the end of the window.
    Nested(alloc::boxed::Box<Machine>),
    /// The same, where its readings differ in their depth.
    Counted(Counted),
    /// It nests, and passes a limit.
    Limit(Cause),
}
