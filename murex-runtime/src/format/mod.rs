//! The layout of a compiled grammar, which the compiler writes and the engines read.
//!
//! A grammar is one byte string: a header of [`Param`]s and section lengths, then the [`Section`]s.
//! Numbers are little-endian on every target. The layout is private to one version of murex.
//! Every read is bounds-checked, so a damaged table can cause a panic or a wrong answer but no
//! access out of bounds.

mod automaton;
mod spelling;
mod table;
mod wide;

use alloc::vec::Vec;

pub use self::automaton::{Automaton, Move, SymbolRecord};
pub use self::spelling::{Link, Spelling, fingerprint};
pub use self::table::{Action, Frame, Row, State, StateRecord, Table};
pub use self::wide::{Loop, Outcome, Wide};

/// A single number in the header.
#[derive(Clone, Copy, Debug)]
pub enum Param {
    /// The state in which every input starts.
    Start,
    /// The number of frames: the length of a row of [`Section::Returns`].
    Frames,
    /// The most frames that a state holds in itself, instead of on the stack.
    Window,
    /// The bytes read by one wide step: 4 or 2, or 1 if there are no wide steps.
    Stride,
    /// The number of states that have wide steps. They have the lowest numbers.
    WideStates,
    /// The number of byte classes in [`Section::SymbolClasses`].
    SymbolClasses,
    /// The bound on the general engine's cache, in bytes.
    CacheBytes,
    /// The general engine's shortest interval, in bytes or nodes, between two chores.
    Patience,
    /// The most threads that the general engine follows in one set before it splits them.
    MaxThreads,
}

/// An array in the byte string. The reader of each says what it holds.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    WideSteps,
    Halves,
    Wholes,
    Outcomes,
    Loops,
    Classes,
    Steps,
    Actions,
    Returns,
    States,
    Starters,
    Enders,
    SymbolClasses,
    Symbols,
    Moves,
    Stacks,
    ByteSets,
    Links,
    ListStarts,
    Lists,
    Resumptions,
    Openings,
    /// Tables of their own, with the deterministic table before it was unrolled. Else empty.
    Plain,
}

const PARAMS: usize = Param::MaxThreads as usize + 1;
const SECTIONS: usize = Section::Plain as usize + 1;
/// Room for a word for each parameter and section. It keeps the wide steps on a cache line.
pub const HEADER_BYTES: usize = 128;

/// A number of 32 bits in a section.
pub type Word = [u8; 4];

#[inline(always)]
pub const fn word(bytes: Word) -> u32 {
    u32::from_le_bytes(bytes)
}

/// Puts an emitted byte string on a cache line.
#[repr(align(64))]
#[derive(Debug)]
pub struct Aligned<const N: usize>(pub [u8; N]);

/// A compiled grammar.
#[derive(Debug)]
pub struct Tables<'a> {
    pub(crate) table: Table<'a>,
    /// The same language with no frames held in states, so that more runs share a state.
    pub(crate) plain: Table<'a>,
    pub(crate) automaton: Automaton<'a>,
    pub(crate) spelling: Spelling<'a>,
    /// The ways in which skipped text begins, for the wording of errors.
    pub(crate) openings: &'a [[u8; 34]],
    pub(crate) cache_bytes: usize,
    pub(crate) patience: usize,
    pub(crate) max_threads: usize,
}

impl<'a> Tables<'a> {
    /// Finds the sections in what a [`Writer`] wrote. The expansion calls this at compile time.
    pub const fn decode(bytes: &'a [u8]) -> Self {
        let parts = Parts::split(bytes);
        Self {
            table: Table::new(&parts),
            plain: match parts.bytes(Section::Plain) {
                [] => Table::new(&parts),
                plain => Table::new(&Parts::split(plain)),
            },
            automaton: Automaton::new(&parts),
            spelling: Spelling::new(&parts),
            openings: parts.array(Section::Openings),
            cache_bytes: parts.param(Param::CacheBytes),
            patience: parts.param(Param::Patience),
            max_threads: parts.param(Param::MaxThreads),
        }
    }

    /// A table that never hands over comes without the general engine's sections.
    pub(crate) const fn is_deterministic(&self) -> bool {
        self.automaton.is_absent()
    }
}

/// A header of `params` and the lengths of `sections`, and then those.
pub fn join_sections(params: &[u32], sections: &[Vec<u8>]) -> Vec<u8> {
    let lengths = sections.iter().map(|section| section.len() as u32);
    let mut bytes: Vec<_> =
        params.iter().copied().chain(lengths).flat_map(u32::to_le_bytes).collect();
    bytes.resize(HEADER_BYTES, 0);
    for section in sections {
        bytes.extend_from_slice(section);
        bytes.resize(bytes.len().next_multiple_of(4), 0);
    }
    bytes
}

/// The sections that were joined after so many `params`.
pub const fn split_sections<const N: usize>(bytes: &[u8], params: usize) -> [&[u8]; N] {
    let (header, mut rest) = bytes.split_at(HEADER_BYTES);
    let header = header.as_chunks().0;
    let mut sections: [&[u8]; N] = [&[]; N];
    let mut index = 0;
    while index < N {
        let length = word(header[params + index]) as usize;
        sections[index] = rest.split_at(length).0;
        rest = rest.split_at(length.next_multiple_of(4)).1;
        index += 1;
    }
    sections
}

/// A byte string, cut into its header and sections.
struct Parts<'a> {
    header: &'a [Word],
    sections: [&'a [u8]; SECTIONS],
}

impl<'a> Parts<'a> {
    const fn split(bytes: &'a [u8]) -> Self {
        Self { header: bytes.as_chunks().0, sections: split_sections(bytes, PARAMS) }
    }

    const fn param(&self, param: Param) -> usize {
        word(self.header[param as usize]) as usize
    }

    const fn bytes(&self, section: Section) -> &'a [u8] {
        self.sections[section as usize]
    }

    const fn array<const N: usize>(&self, section: Section) -> &'a [[u8; N]] {
        self.bytes(section).as_chunks().0
    }

    const fn records<const N: usize>(&self, section: Section) -> &'a [[Word; N]] {
        self.array(section).as_chunks().0
    }
}

/// Collects parameters and sections in any order.
#[derive(Debug, Default)]
pub struct Writer {
    params: [u32; PARAMS],
    sections: [Vec<u8>; SECTIONS],
}

impl Writer {
    pub fn param(&mut self, param: Param, value: usize) {
        self.params[param as usize] = u32::try_from(value).unwrap_or(u32::MAX);
    }

    pub fn section(&mut self, section: Section) -> &mut Vec<u8> {
        &mut self.sections[section as usize]
    }

    pub fn halfwords(&mut self, section: Section, values: &[u16]) {
        let bytes = self.section(section);
        for value in values {
            bytes.extend_from_slice(&value.to_le_bytes());
        }
    }

    pub fn words(&mut self, section: Section, values: &[u32]) {
        let bytes = self.section(section);
        for value in values {
            bytes.extend_from_slice(&value.to_le_bytes());
        }
    }

    pub fn finish(self) -> Vec<u8> {
        join_sections(&self.params, &self.sections)
    }
}

/// The tables of the empty language: one state, whose one step is [`Action::Reject`].
pub static NOTHING: Tables<'static> = {
    const BYTES: [u8; HEADER_BYTES + 256 + 4 + 8 + 4] = {
        let mut bytes = [0; _];
        bytes[4 * (PARAMS + Section::Classes as usize) + 1] = 1;
        bytes[4 * (PARAMS + Section::Steps as usize)] = 2;
        bytes[4 * (PARAMS + Section::Actions as usize)] = 6;
        bytes[4 * (PARAMS + Section::States as usize)] = 1;
        bytes[HEADER_BYTES + 256] = 1;
        bytes
    };
    Tables::decode(&BYTES)
};
