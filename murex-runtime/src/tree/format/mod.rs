//! The layout of a parser's tables. Like a recognizer's, they are one byte string that is private
//! to one version of murex. A recognizer has none of them.

mod marks;
mod names;
mod program;
mod table;

use alloc::vec::Vec;

pub use self::marks::{Events, Link, Mark, MarkList, Operators, Packed};
pub use self::names::{Matching, Names};
pub use self::program::{Item, ItemId, Lookahead, Program};
pub use self::table::{Detour, Step, Table};
use crate::format::{Word, join_sections, split_sections, word};

/// A single number in [`Section::Params`].
#[derive(Clone, Copy, Debug)]
pub enum Param {
    /// The item at which every input starts.
    Start,
    /// The number of byte classes in [`Section::ProgramClasses`].
    ProgramClasses,
    /// The most threads in a learned state.
    MaxThreads,
    /// The bound on what is learned, in bytes.
    CacheBytes,
    /// The number of states in the prepared table, or 0 if there is none.
    States,
    /// The length of a row of [`Section::Returns`].
    Frames,
}

/// An array in the byte string. The reader of each says what it holds.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    Pairs,
    PairColumns,
    Classes,
    Steps,
    Detours,
    Returns,
    Links,
    Marks,
    Params,
    ProgramClasses,
    Items,
    Options,
    ByteSets,
    Operators,
    Wraps,
    Explanation,
    NameEnds,
    NameText,
}

const PARAMS: usize = Param::Frames as usize + 1;
const SECTIONS: usize = Section::NameText as usize + 1;

/// What a parser has beside its recognizer.
#[derive(Debug)]
pub struct Tables<'a> {
    pub program: Program<'a>,
    pub(crate) table: Table<'a>,
    pub(crate) operators: Operators<'a>,
    pub(crate) names: Names<'a>,
    /// Further tables, whose program and names are for errors. Empty if there are none.
    pub(crate) explanation: &'a [u8],
    pub(crate) max_threads: usize,
    pub(crate) cache_bytes: usize,
}

impl<'a> Tables<'a> {
    /// Finds the sections in what a [`Writer`] wrote. The expansion calls this at compile time.
    pub const fn decode(bytes: &'a [u8]) -> Self {
        let parts = Parts(split_sections(bytes, 0));
        Self {
            program: Program::new(&parts),
            table: Table::new(&parts),
            operators: Operators::new(&parts),
            names: Names::new(&parts),
            explanation: parts.bytes(Section::Explanation),
            max_threads: parts.param(Param::MaxThreads),
            cache_bytes: parts.param(Param::CacheBytes),
        }
    }
}

/// Tables with no program, for a grammar that did not compile or is too large for trees.
pub static NOTHING: Tables<'static> = Tables::decode(&[0; crate::format::HEADER_BYTES]);

struct Parts<'a>([&'a [u8]; SECTIONS]);

impl<'a> Parts<'a> {
    const fn param(&self, param: Param) -> usize {
        match self.array(Section::Params) {
            [] => 0,
            params => word(params[param as usize]) as usize,
        }
    }

    const fn bytes(&self, section: Section) -> &'a [u8] {
        self.0[section as usize]
    }

    const fn array<const N: usize>(&self, section: Section) -> &'a [[u8; N]] {
        self.bytes(section).as_chunks().0
    }

    const fn records<const N: usize>(&self, section: Section) -> &'a [[Word; N]] {
        self.array(section).as_chunks().0
    }
}

/// Collects parameters and sections in any order.
#[derive(Clone, Debug, Default)]
pub struct Writer {
    params: [u32; PARAMS],
    sections: [Vec<u8>; SECTIONS],
}

impl Writer {
    pub fn param(&mut self, param: Param, value: usize) {
        self.params[param as usize] = u32::try_from(value).unwrap_or(u32::MAX);
    }

    pub fn bytes(&mut self, section: Section, bytes: &[u8]) {
        self.sections[section as usize].extend_from_slice(bytes);
    }

    pub fn words(&mut self, section: Section, values: &[u32]) {
        for value in values {
            self.bytes(section, &value.to_le_bytes());
        }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.words(Section::Params, &self.params.clone());
        join_sections(&[], &self.sections)
    }
}
