//! The sections of a parser's tables. A recognizer has none of them.

mod marks;
mod names;
mod program;
mod table;

pub use self::marks::{Choice, Events, Link, Mark, MarkList, Packed};
pub use self::names::{Matching, Names};
pub use self::program::{Item, ItemId, Lookahead, NameId, Program};
pub use self::table::{Detour, Step, Table};
use crate::format::layout::{HEADER_BYTES, Word, layout};

/// A single number in the header.
#[derive(Clone, Copy, Debug)]
pub enum Param {
    /// The item at which every input starts.
    Start,
    /// The number of byte classes in [`Section::ProgramClasses`].
    ProgramClasses,
    /// 1 if the program [closes early](Program::closes_early).
    ClosesEarly,
    /// The most threads in a learned state.
    MaxThreads,
    /// The bound on what is learned, in bytes.
    CacheBytes,
    /// The number of states in the prepared table, or 0 if there is none.
    States,
    /// 1 if each of the table's events has one thread, and no choice of callers.
    Decided,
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
    ProgramClasses,
    Items,
    Options,
    ByteSets,
    /// The names of the rules that nest, one on a line.
    Nesting,
    Explanation,
    /// For each kind of token, its kept rule or else `u32::MAX`.
    Leaves,
    NameEnds,
    NameText,
}

layout!(Param::Frames, Section::NameText);

/// What a parser has beside its recognizer.
#[derive(Debug)]
pub struct Tables<'a> {
    pub program: Program<'a>,
    pub(crate) table: Table<'a>,
    pub(crate) names: Names<'a>,
    /// Further tables, whose program and names are for errors. Empty if there are none.
    pub(crate) explanation: &'a [u8],
    pub(crate) leaves: &'a [Word],
    pub(crate) max_threads: usize,
    pub(crate) cache_bytes: usize,
}

impl<'a> Tables<'a> {
    /// Finds the sections in what a [`Writer`] wrote. The expansion calls this at compile time.
    pub const fn decode(bytes: &'a [u8]) -> Self {
        let parts = Parts::split(bytes);
        Self {
            program: Program::new(&parts),
            table: Table::new(&parts),
            names: Names::new(&parts),
            explanation: parts.bytes(Section::Explanation),
            leaves: parts.array(Section::Leaves),
            max_threads: parts.param(Param::MaxThreads),
            cache_bytes: parts.param(Param::CacheBytes),
        }
    }
}

/// Tables with no program, for a grammar that did not compile or is too large for trees.
pub static NOTHING: Tables<'static> = Tables::decode(&[0; HEADER_BYTES]);
