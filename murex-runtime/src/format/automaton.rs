//! The pushdown automaton UA(t), as the general engine reads it.

use super::{Param, Parts, Section};
use crate::format::byte_set::ByteSet;
use crate::format::layout::{Word, word};

/// A stack symbol's record in [`Section::Symbols`]. One more record closes the last one's moves.
#[derive(Clone, Copy, Debug)]
pub struct SymbolRecord {
    /// The symbol may be popped.
    pub nullable: bool,
    /// Recursion passes through the symbol, so what lies beneath it belongs on a real stack.
    pub call: bool,
    /// The bytes that the symbol can begin with, as an index into [`Section::ByteSets`].
    pub first: u32,
    /// The bytes that can come after it is popped, likewise.
    pub follow: u32,
    /// Where its moves begin in [`Section::Moves`].
    pub moves: u32,
}

impl SymbolRecord {
    pub fn encode(self) -> [u32; 3] {
        [
            self.moves << 2 | u32::from(self.call) << 1 | u32::from(self.nullable),
            self.first,
            self.follow,
        ]
    }
}

/// A move's record in [`Section::Moves`]. One more record closes the last one's stack.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    /// The bytes that it reads, as an index into [`Section::ByteSets`]; none for an ε-move.
    pub on: Option<u32>,
    /// Where the symbols that it pushes begin in [`Section::Stacks`], bottom before top.
    pub stack: u32,
}

impl Move {
    pub fn encode(self) -> [u32; 2] {
        [self.on.unwrap_or(u32::MAX), self.stack]
    }
}

/// The symbols of Δ(t) and their moves.
#[derive(Clone, Copy, Debug)]
pub struct Automaton<'a> {
    pub class_count: usize,
    /// Bytes of one class are in the same byte sets.
    pub classes: &'a [u8],
    symbols: &'a [[Word; 3]],
    moves: &'a [[Word; 2]],
    stacks: &'a [Word],
    byte_sets: &'a [[u8; 32]],
}

impl<'a> Automaton<'a> {
    /// The symbol beneath all others. It has no move and is never popped: to bare it is to accept.
    pub const END: u32 = 0;

    pub(super) const fn new(parts: &Parts<'a>) -> Self {
        Self {
            class_count: parts.param(Param::SymbolClasses),
            classes: parts.bytes(Section::SymbolClasses),
            symbols: parts.records(Section::Symbols),
            moves: parts.records(Section::Moves),
            stacks: parts.array(Section::Stacks),
            byte_sets: parts.array(Section::ByteSets),
        }
    }

    pub(super) const fn is_absent(&self) -> bool {
        self.symbols.is_empty()
    }

    pub fn symbol_count(&self) -> u32 {
        self.symbols.len() as u32 - 1
    }

    pub fn symbol(&self, symbol: u32) -> SymbolRecord {
        let [packed, first, follow] = self.symbols[symbol as usize].map(word);
        SymbolRecord {
            nullable: packed & 1 != 0,
            call: packed & 2 != 0,
            first,
            follow,
            moves: packed >> 2,
        }
    }

    /// Each move of `symbol`: the byte set that it reads, if any, and the symbols that it pushes.
    pub fn moves(
        &self,
        symbol: u32,
    ) -> impl Iterator<Item = (Option<u32>, impl Iterator<Item = u32>)> {
        let range = self.symbol(symbol).moves as usize..=self.symbol(symbol + 1).moves as usize;
        self.moves[range].windows(2).map(|pair| {
            let ([on, start], [_, end]) = (pair[0].map(word), pair[1].map(word));
            let stack = self.stacks[start as usize..end as usize].iter().copied().map(word);
            ((on != u32::MAX).then_some(on), stack)
        })
    }

    #[inline]
    pub fn byte_set(&self, set: u32) -> ByteSet {
        ByteSet::from_bitmap(&self.byte_sets[set as usize])
    }
}
