//! A lexer's tables: one DFA for all tokens, and what each kind of token means.
//!
//! Where a token can only end, the DFA goes straight on into the next one. Such a step leads to a
//! copy of a state that follows the start, and the copies have the highest numbers. So one
//! comparison, which no later step waits for, tells that a token has ended.

use super::byte_set::ByteSet;
use super::layout::{Word, layout, word};

/// A single number in the header.
#[derive(Clone, Copy, Debug)]
pub enum Param {
    /// The lowest state that a step into the next token leads to.
    Restarts,
    /// The codes below this have one byte. Each other byte begins a code of two.
    ShortCodes,
}

/// An array in the byte string.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    /// For each byte, where its column begins in `Steps`.
    Columns,
    /// The next state, a column at a time.
    Steps,
    /// A [`StateRecord`] for each state, and one that closes the last one's exits.
    States,
    Exits,
    /// Each mode's start.
    Starts,
    /// A [`KindRecord`] for each kind, and one that closes the last one's lists.
    Kinds,
    Changes,
    /// For each kind, the bytes that its texts begin with.
    Firsts,
    Names,
}

layout!(Param::ShortCodes, Section::Names);

/// A state of the DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State(pub u16);

impl State {
    /// No step leads on from here without a closer look.
    pub const DEAD: Self = Self(u16::MAX);
}

/// What a token is: in one mode, the rule that it is of, or all the literals and classes that match
/// it. Of two kinds that match one text, the lower wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub u16);

/// A mode, of which `default` is number 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mode(pub u16);

/// What the engines read in place of a token: one byte or two. Skipped text has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Code {
    pub bytes: [u8; 2],
    pub length: u8,
}

impl Code {
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }
}

/// What holds where a token would end in a state.
#[derive(Clone, Copy, Debug)]
pub struct StateRecord {
    /// The token that ends here, unless one of the state's [`Exit`]s goes before it.
    pub kind: Option<Kind>,
    /// No byte goes on with the token. In the automaton of a condition, this says that it holds,
    /// and `kind` says whether it holds at the end of the input.
    pub is_final: bool,
    pub has_exits: bool,
    /// A token that nests may be under way.
    pub may_nest: bool,
}

impl StateRecord {
    /// `exits` is where its own begin in [`Section::Exits`].
    pub fn encode(self, exits: u32) -> [u32; 2] {
        let flags = u32::from(self.is_final)
            | u32::from(self.has_exits) << 1
            | u32::from(self.may_nest) << 2;
        [flags << 16 | u32::from(self.kind.map_or(u16::MAX, |kind| kind.0)), exits]
    }
}

/// A token that takes more than the DFA to tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// It ends here if the rest of the input meets the condition that starts in this state.
    Ahead(State, Kind),
    /// It nests, and the text so far looks like it. The recognizer of such tokens reads it, after
    /// this byte.
    Nested(u8, Kind),
}

impl Exit {
    pub fn encode(self) -> [u32; 2] {
        match self {
            Self::Ahead(state, kind) => [state.0.into(), kind.0.into()],
            Self::Nested(selector, kind) => [1 << 16 | u32::from(selector), kind.0.into()],
        }
    }
}

/// What happens to the mode after a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Push(Mode),
    Pop,
    Switch(Mode),
}

impl Change {
    pub fn encode(self) -> u32 {
        match self {
            Self::Push(mode) => mode.0.into(),
            Self::Pop => 1 << 16,
            Self::Switch(mode) => 2 << 16 | u32::from(mode.0),
        }
    }
}

/// A kind's record in [`Section::Kinds`].
#[derive(Clone, Copy, Debug, Default)]
pub struct KindRecord {
    /// Its code directly after a token, and after skipped text.
    pub codes: [Code; 2],
    pub mode: Mode,
    /// Its text is the beginning of the next token.
    pub is_more: bool,
    /// Where its own begin in [`Section::Changes`].
    pub changes: u32,
    /// Where the name of its rule, and then its literal, begin in [`Section::Names`].
    pub names: [u32; 2],
}

impl KindRecord {
    pub fn encode(self) -> [u32; 6] {
        let code = |Code { bytes, length }| u32::from_le_bytes([bytes[0], bytes[1], length, 0]);
        let ([first, second], [rule, literal]) = (self.codes.map(code), self.names);
        let mode = u32::from(self.is_more) << 16 | u32::from(self.mode.0);
        [first, second, mode, self.changes, rule, literal]
    }
}

/// A compiled lexer.
#[derive(Clone, Copy, Debug)]
pub struct Lexer<'a> {
    pub(crate) restarts: u16,
    pub(crate) short_codes: usize,
    pub(crate) columns: &'a [Word; 256],
    pub(crate) steps: &'a [[u8; 2]],
    states: &'a [[Word; 2]],
    exits: &'a [[Word; 2]],
    starts: &'a [[u8; 2]],
    kinds: &'a [[Word; 6]],
    changes: &'a [Word],
    firsts: &'a [[u8; 32]],
    names: &'a [u8],
}

impl<'a> Lexer<'a> {
    /// Finds the sections in what a [`Writer`] wrote.
    #[inline]
    pub const fn decode(bytes: &'a [u8]) -> Self {
        let parts = Parts::split(bytes);
        Self {
            restarts: parts.param(Param::Restarts) as u16,
            short_codes: parts.param(Param::ShortCodes),
            columns: &parts.records(Section::Columns)[0],
            steps: parts.array(Section::Steps),
            states: parts.records(Section::States),
            exits: parts.records(Section::Exits),
            starts: parts.array(Section::Starts),
            kinds: parts.records(Section::Kinds),
            changes: parts.array(Section::Changes),
            firsts: parts.array(Section::Firsts),
            names: parts.bytes(Section::Names),
        }
    }

    #[inline]
    pub fn start(&self, mode: Mode) -> State {
        State(u16::from_le_bytes(self.starts[usize::from(mode.0)]))
    }

    /// The state in which the token goes on with `byte`, if it does.
    #[inline(always)]
    pub fn next(&self, state: State, byte: u8) -> Option<State> {
        let column = word(self.columns[usize::from(byte)]) as usize;
        let next = u16::from_le_bytes(self.steps[column + usize::from(state.0)]);
        (next < self.restarts).then_some(State(next))
    }

    #[inline(always)]
    pub fn record(&self, state: State) -> StateRecord {
        let packed = word(self.states[usize::from(state.0)][0]);
        StateRecord {
            kind: Some(Kind(packed as u16)).filter(|kind| kind.0 != u16::MAX),
            is_final: packed & 1 << 16 != 0,
            has_exits: packed & 2 << 16 != 0,
            may_nest: packed & 4 << 16 != 0,
        }
    }

    /// The kind of a state from which a step has gone into the next token.
    #[inline(always)]
    pub(crate) fn ended(&self, state: State) -> Kind {
        Kind(word(self.states[usize::from(state.0)][0]) as u16)
    }

    /// In the order of their kinds.
    pub fn exits(&self, state: State) -> impl Iterator<Item = Exit> + use<'a> {
        let [start, end] = [0, 1].map(|next| word(self.states[usize::from(state.0) + next][1]));
        self.exits[start as usize..end as usize].iter().map(|exit| match exit.map(word) {
            [state @ ..=0xFFFF, kind] => Exit::Ahead(State(state as u16), Kind(kind as u16)),
            [selector, kind] => Exit::Nested(selector as u8, Kind(kind as u16)),
        })
    }

    pub fn kinds(&self) -> impl Iterator<Item = Kind> + use<> {
        (0..self.kinds.len() as u16 - 1).map(Kind)
    }

    /// The code of a token, which may depend on whether text was skipped just before it.
    #[inline(always)]
    pub fn code(&self, kind: Kind, is_spaced: bool) -> Code {
        let [first, second, length, _] = self.kinds[usize::from(kind.0)][usize::from(is_spaced)];
        Code { bytes: [first, second], length }
    }

    pub fn is_skipped(&self, kind: Kind) -> bool {
        self.code(kind, false).length == 0 && !self.is_more(kind)
    }

    #[inline]
    pub fn is_more(&self, kind: Kind) -> bool {
        self.field(kind, 0, 2) >> 16 != 0
    }

    pub fn mode(&self, kind: Kind) -> Mode {
        Mode(self.field(kind, 0, 2) as u16)
    }

    #[inline]
    pub fn changes(&self, kind: Kind) -> impl Iterator<Item = Change> + use<'a> {
        let changes = &self.changes[self.field(kind, 0, 3)..self.field(kind, 1, 3)];
        changes.iter().map(|&change| match (word(change) >> 16, Mode(word(change) as u16)) {
            (0, mode) => Change::Push(mode),
            (1, _) => Change::Pop,
            (_, mode) => Change::Switch(mode),
        })
    }

    pub fn first(&self, kind: Kind) -> ByteSet {
        ByteSet::from_bitmap(&self.firsts[usize::from(kind.0)])
    }

    /// The name of the kind's rule, if it has one.
    pub fn rule(&self, kind: Kind) -> Option<&'a str> {
        self.name(self.field(kind, 0, 4), self.field(kind, 0, 5))
    }

    /// The kind's one text, in one of its cases, if it has no other.
    pub fn literal(&self, kind: Kind) -> Option<&'a str> {
        self.name(self.field(kind, 0, 5), self.field(kind, 1, 4))
    }

    fn name(&self, start: usize, end: usize) -> Option<&'a str> {
        str::from_utf8(&self.names[start..end]).ok().filter(|name| !name.is_empty())
    }

    /// A word of the record that is `ahead` of the kind's.
    #[inline(always)]
    fn field(&self, kind: Kind, ahead: usize, index: usize) -> usize {
        word(self.kinds[usize::from(kind.0) + ahead][index]) as usize
    }
}
