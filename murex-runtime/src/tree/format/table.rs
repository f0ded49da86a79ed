//! The prepared table: for each state and byte, or pair of bytes, the next state and an event.
//!
//! As in a recognizer's table, steps are stored a column at a time, and a state is the offset of
//! its entry in a column. The start is state 0.

use super::{Events, Param, Parts, Section};
use crate::format::layout::{Word, word};

/// An entry of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// A state or, counting on from the length of a column, a [`Detour`].
    pub next: u16,
    pub event: u16,
}

impl Step {
    /// The length of an entry.
    pub const BYTES: usize = 4;
    /// A table with more byte classes than this has no pairs.
    pub const PAIR_CLASSES: usize = 64;
    /// The entry of a pair that takes single steps.
    pub const SINGLY: Self = Self { next: u16::MAX, event: 0 };

    pub fn encode(self) -> u32 {
        u32::from(self.event) << 16 | u32::from(self.next)
    }

    /// The entry for `state`, if that is in the column.
    #[inline(always)]
    pub fn read(column: &[u8], state: usize) -> Option<Self> {
        let &[a, b, c, d] = column.get(state..state + Self::BYTES)?.first_chunk()?;
        Some(Self { next: u16::from_le_bytes([a, b]), event: u16::from_le_bytes([c, d]) })
    }
}

/// What a state does on a byte that is no plain shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Detour {
    Reject,
    /// Take the byte and push a frame.
    Push {
        next: u16,
        frame: u16,
    },
    /// Pop a frame, take the step for it in this row of returns, and try the byte again.
    Unwind {
        row: u16,
    },
}

impl Detour {
    /// The record in [`Section::Detours`].
    pub fn encode(self) -> [u32; 2] {
        match self {
            Self::Reject => [0, 0],
            Self::Push { next, frame } => [1, u32::from(frame) << 16 | u32::from(next)],
            Self::Unwind { row } => [2, row.into()],
        }
    }
}

#[derive(Debug)]
pub struct Table<'a> {
    /// The length of a column, in bytes. It is 0 if there is no table.
    pub column: usize,
    /// Each byte's column of `steps`. The last column is for the end of the input.
    pub classes: &'a [u8],
    pub class_count: usize,
    steps: &'a [u8],
    /// Where a pair's column starts, at its first class × [`Step::PAIR_CLASSES`] + its second.
    pub pair_columns: &'a [Word],
    pub pairs: &'a [u8],
    detours: &'a [[Word; 2]],
    returns: &'a [u8],
    frames: usize,
    pub events: Events<'a>,
}

impl<'a> Table<'a> {
    pub(super) const fn new(parts: &Parts<'a>) -> Self {
        let (column, steps) =
            (Step::BYTES * parts.param(Param::States), parts.bytes(Section::Steps));
        Self {
            column,
            classes: parts.bytes(Section::Classes),
            class_count: match steps.len().checked_div(column) {
                Some(columns) => columns - 1,
                None => 0,
            },
            steps,
            pair_columns: parts.array(Section::PairColumns),
            pairs: parts.bytes(Section::Pairs),
            detours: parts.records(Section::Detours),
            returns: parts.bytes(Section::Returns),
            frames: parts.param(Param::Frames),
            events: Events {
                links: parts.records(Section::Links),
                marks: parts.array(Section::Marks),
                are_decided: parts.param(Param::Decided) != 0,
            },
        }
    }

    #[inline(always)]
    pub fn step(&self, state: usize, class: usize) -> Option<Step> {
        Step::read(self.steps, class * self.column + state)
    }

    /// What a step does in place of a shift, if anything.
    #[inline(always)]
    pub fn detour(&self, step: Step) -> Option<Detour> {
        let [kind, value] =
            self.detours[usize::from(step.next).checked_sub(self.column)?].map(word);
        Some(match kind {
            0 => Detour::Reject,
            1 => Detour::Push { next: value as u16, frame: (value >> 16) as u16 },
            _ => Detour::Unwind { row: value as u16 },
        })
    }

    /// The step after popping `frame`.
    #[inline(always)]
    pub fn after_pop(&self, row: u16, frame: u16) -> Option<Step> {
        Step::read(
            self.returns,
            Step::BYTES * (usize::from(row) * self.frames + usize::from(frame)),
        )
    }
}
