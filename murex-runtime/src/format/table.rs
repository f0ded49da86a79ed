//! The deterministic table: single steps and stack actions.
//!
//! Steps are stored a column at a time. The column depends on the input alone, so the
//! processor finds it ahead of time, and the state waits for one load a step.

use super::{Param, Parts, Section, Sieve, Wide};
use crate::format::byte_set::ByteSet;

/// A state of the deterministic table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub u16);

/// An element of the deterministic engine's stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frame(pub u16);

/// A row of the return table, which gives a state for each frame that may be popped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Row(pub u16);

/// What a state does on a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// No sentence goes on this way.
    Reject,
    /// The table does not know: the general engine takes the byte.
    HandOver,
    /// Take the byte.
    Shift(State),
    /// Take the byte and push a frame.
    Push(State, Frame),
    /// Take the byte, pop a frame and go where the row says.
    Pop(Row),
    /// Pop a frame, go where the row says, and try the byte again there.
    Unwind(Row),
}

impl Action {
    /// The record in [`Section::Actions`], which lists all but shifts.
    pub fn encode(self) -> [u16; 3] {
        match self {
            Self::Reject => [0, 0, 0],
            Self::Push(state, frame) => [1, state.0, frame.0],
            Self::Pop(row) => [2, row.0, 0],
            Self::Unwind(row) => [3, row.0, 0],
            Self::Shift(state) => [4, state.0, 0],
            Self::HandOver => [5, 0, 0],
        }
    }

    #[inline(always)]
    fn decode([kind, first, second]: [u16; 3]) -> Self {
        match kind {
            0 => Self::Reject,
            1 => Self::Push(State(first), Frame(second)),
            2 => Self::Pop(Row(first)),
            3 => Self::Unwind(Row(first)),
            _ => Self::HandOver,
        }
    }
}

/// A state's byte in [`Section::States`].
#[derive(Clone, Copy, Debug)]
pub struct StateRecord {
    /// The input so far is a sentence, whatever is on the stack.
    pub accepting: bool,
    /// The frames that the state holds in itself, on top of those on the stack.
    pub held: u8,
}

impl StateRecord {
    pub fn encode(self) -> u8 {
        self.held << 1 | u8::from(self.accepting)
    }
}

/// The deterministic table.
#[derive(Debug)]
pub struct Table<'a> {
    pub start: State,
    window: usize,
    pub wide: Wide<'a>,
    /// Steps of two bytes for the same states, if `wide` is so large that short inputs need them.
    pub light: Option<Wide<'a>>,
    pub sieve: Option<Sieve<'a>>,
    /// The bytes that can begin a sentence, if there are at most three.
    pub starters: &'a [u8],
    /// A bitmap of the bytes that may end a sentence.
    enders: &'a [[u8; 32]],
    /// Each byte's column of `steps`.
    classes: &'a [u8; 256],
    /// A state to shift to or, counting on from the number of states, an index into `actions`.
    steps: &'a [[u8; 2]],
    actions: &'a [[[u8; 2]; 3]],
    /// A state for each row and frame, or a larger number for a hand-over.
    returns: &'a [[u8; 2]],
    frames: usize,
    states: &'a [u8],
}

impl<'a> Table<'a> {
    pub(super) const fn new(parts: &Parts<'a>) -> Self {
        Self {
            start: State(parts.param(Param::Start) as u16),
            window: parts.param(Param::Window),
            wide: Wide::new(parts),
            light: match parts.bytes(Section::Light) {
                [] => None,
                light => Some(Wide::new(&Parts::split(light))),
            },
            sieve: Sieve::new(parts),
            starters: parts.bytes(Section::Starters),
            enders: parts.array(Section::Enders),
            classes: &parts.array(Section::Classes)[0],
            steps: parts.array(Section::Steps),
            actions: parts.array(Section::Actions).as_chunks().0,
            returns: parts.array(Section::Returns),
            frames: parts.param(Param::Frames),
            states: parts.bytes(Section::States),
        }
    }

    /// How much deeper than the stack an input can nest unseen: the frames that a state holds, and
    /// those that come and go within one wide step.
    #[inline(always)]
    pub fn hidden_depth(&self) -> usize {
        if self.frames == 0 { 0 } else { self.window + self.wide.grouping.stride() }
    }

    pub fn enders(&self) -> ByteSet {
        self.enders.first().map_or(ByteSet::EMPTY, ByteSet::from_bitmap)
    }

    pub fn states(&self) -> usize {
        self.states.len()
    }

    /// Bytes of one class have the same action in every state.
    #[inline(always)]
    pub fn class(&self, byte: u8) -> u8 {
        self.classes[usize::from(byte)]
    }

    #[inline(always)]
    fn entry(&self, state: State, byte: u8) -> u16 {
        let column = &self.steps[usize::from(self.class(byte)) * self.states.len()..];
        u16::from_le_bytes(column[usize::from(state.0)])
    }

    /// The next state, if the action is a shift.
    #[inline(always)]
    pub fn shift(&self, state: State, byte: u8) -> Option<State> {
        let entry = self.entry(state, byte);
        (usize::from(entry) < self.states.len()).then_some(State(entry))
    }

    /// The same for a short loop, which would otherwise load the table's fields at each turn.
    #[inline(always)]
    pub fn shifts(&self) -> impl Fn(State, u8) -> Option<State> {
        let (steps, classes, states) = (self.steps, self.classes, self.states.len());
        move |state, byte| {
            let index = usize::from(classes[usize::from(byte)]) * states + usize::from(state.0);
            let entry = u16::from_le_bytes(*steps.get(index)?);
            (usize::from(entry) < states).then_some(State(entry))
        }
    }

    /// The same if `takes`, and else `state`, with no branch on that.
    #[inline(always)]
    pub fn shift_if(&self, takes: bool, state: State, byte: u8) -> Option<State> {
        let entry = core::hint::select_unpredictable(takes, self.entry(state, byte), state.0);
        (usize::from(entry) < self.states.len()).then_some(State(entry))
    }

    #[inline(always)]
    pub fn action(&self, state: State, byte: u8) -> Action {
        self.meaning(self.entry(state, byte))
    }

    /// The action of each state on `byte`.
    #[inline(always)]
    pub fn column(&self, byte: u8) -> impl Fn(State) -> Action {
        let column = &self.steps[usize::from(self.class(byte)) * self.states.len()..];
        |state| self.meaning(u16::from_le_bytes(column[usize::from(state.0)]))
    }

    #[inline(always)]
    fn meaning(&self, entry: u16) -> Action {
        match usize::from(entry).checked_sub(self.states.len()) {
            None => Action::Shift(State(entry)),
            Some(index) => Action::decode(self.actions[index].map(u16::from_le_bytes)),
        }
    }

    /// Where popping `frame` leads, unless that is a hand-over.
    #[inline(always)]
    pub fn after_pop(&self, row: Row, frame: Frame) -> Option<State> {
        let index = usize::from(row.0) * self.frames + usize::from(frame.0);
        let entry = u16::from_le_bytes(self.returns[index]);
        (usize::from(entry) < self.states.len()).then_some(State(entry))
    }

    #[inline(always)]
    pub fn record(&self, state: State) -> StateRecord {
        let byte = self.states[usize::from(state.0)];
        StateRecord { accepting: byte & 1 != 0, held: byte >> 1 }
    }
}
