//! The sections of a recognizer's tables, which the compiler writes and the engines read.

pub mod byte_set;
pub mod layout;
pub mod lexer;
pub mod recovery;

mod automaton;
mod sieve;
mod spelling;
mod table;
mod wide;

pub use self::automaton::{Automaton, Move, SymbolRecord};
use self::layout::{HEADER_BYTES, layout};
pub use self::sieve::{AsciiSet, Mesh, Sieve, Vectors};
pub use self::spelling::{Link, Spelling, fingerprint};
pub use self::table::{Action, Frame, Row, State, StateRecord, Table};
pub use self::wide::{Grouping, Loop, Outcome, SLOT, Wide};

/// A single number in the header.
#[derive(Clone, Copy, Debug)]
pub enum Param {
    /// The state in which every input starts.
    Start,
    /// The number of frames: the length of a row of [`Section::Returns`].
    Frames,
    /// The most frames that a state holds in itself, instead of on the stack.
    Window,
    /// The [`Grouping`] of wide steps.
    Grouping,
    /// The number of classes of half a group: the length of a row of [`Section::Wholes`].
    HalfClasses,
    /// The widest [`Vectors`] that the sieve may use.
    Vectors,
    /// The bytes that the table takes as they are, each time it is in charge, before it sifts.
    Unsifted,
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
    Halves,
    WideClasses,
    Rows,
    WideSteps,
    Wholes,
    Outcomes,
    Loops,
    /// Tables of their own, with no sections but those of wide steps. Or empty.
    Light,
    Meshes,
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
    /// The tables of a lexer, if the other sections are for the codes of its tokens.
    Lexer,
    /// Tables of their own, for the lexer's tokens that nest. Or empty.
    Nested,
    /// How messages speak of some rules, as text.
    Descriptions,
    /// See the module `recovery`. It is the last, so that it can be added to finished tables.
    Recovery,
}

layout!(Param::MaxThreads, Section::Recovery);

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
    pub(crate) lexer: &'a [u8],
    /// The tables of the tokens that nest. Static tables have them decoded, too.
    pub(crate) nested: (&'a [u8], Option<&'a Self>),
    pub(crate) descriptions: &'a [u8],
    pub(crate) recovery: &'a [u8],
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
            lexer: parts.bytes(Section::Lexer),
            nested: (parts.bytes(Section::Nested), None),
            descriptions: parts.bytes(Section::Descriptions),
            recovery: parts.bytes(Section::Recovery),
            cache_bytes: parts.param(Param::CacheBytes),
            patience: parts.param(Param::Patience),
            max_threads: parts.param(Param::MaxThreads),
        }
    }

    /// The tables of the tokens that nest, for [`with_nested`](Self::with_nested).
    pub const fn decode_nested(bytes: &'a [u8]) -> Self {
        Self::decode(Parts::split(bytes).bytes(Section::Nested))
    }

    pub const fn with_nested(self, nested: &'a Self) -> Self {
        Self { nested: (self.nested.0, Some(nested)), ..self }
    }

    /// A table that never hands over comes without the general engine's sections.
    pub(crate) const fn is_deterministic(&self) -> bool {
        self.automaton.is_absent()
    }

    /// Whether the tables of the tokens that nest are deterministic too.
    pub(crate) const fn is_linear(&self) -> bool {
        self.is_deterministic()
            && (self.nested.0.is_empty()
                || Parts::split(self.nested.0).bytes(Section::Symbols).is_empty())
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
