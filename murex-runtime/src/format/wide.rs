//! The deterministic table composed with itself, so that one step reads two or four bytes.

use super::{Frame, Param, Parts, Section, State};
use crate::format::layout::Word;

/// The bytes of one slot in a column of wide steps.
pub const SLOT: usize = 4;

/// How many bytes a wide step reads, and how it finds the class of each half of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    /// There are no wide steps.
    None,
    /// A half is a byte, and has that byte's class.
    Two,
    /// A half is two bytes. The table of halves has a row for each class of the back byte.
    FourByClass,
    /// It has a row for each value of the back byte. That saves two loads a half, and takes 64 KiB.
    FourByValue,
}

impl Grouping {
    /// The bytes of one wide step.
    pub const fn stride(self) -> usize {
        match self {
            Self::None => 0,
            Self::Two => 2,
            Self::FourByClass | Self::FourByValue => 4,
        }
    }
}

/// What a group of bytes does, given the frame on top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outcome {
    pub next: State,
    /// The top frame goes.
    pub pops: bool,
    /// Then these come, from the lower up.
    pub pushes: [Option<Frame>; 2],
}

impl Outcome {
    /// This and then a push, if that is still an outcome.
    pub fn push(mut self, frame: Frame) -> Option<Self> {
        *self.pushes.iter_mut().find(|slot| slot.is_none())? = Some(frame);
        Some(self)
    }

    /// This and then a pop, if that is still an outcome.
    pub fn pop(mut self) -> Option<Self> {
        match self.pushes.iter_mut().rfind(|slot| slot.is_some()) {
            Some(slot) => *slot = None,
            None if self.pops => return None,
            None => self.pops = true,
        }
        Some(self)
    }

    /// The record in [`Section::Outcomes`]: the state's offset in a column, a byte for the pops and
    /// one for the pushes, and two frames. Where there is no outcome, it pops more than can be done.
    pub fn encode(outcome: Option<Self>) -> [u16; 4] {
        let Some(Self { next, pops, pushes }) = outcome else { return [u16::MAX; 4] };
        let counts = u16::from(pops) | (pushes.iter().flatten().count() as u16) << 8;
        let [lower, upper] = pushes.map(|frame| frame.map_or(0, |frame| frame.0));
        [SLOT as u16 * next.0, counts, lower, upper]
    }
}

/// Some of the bytes that shift a state to itself, as ranges: each a lowest byte and a count.
pub type Loop = [[u8; 2]; 4];

/// Wide steps, for the states with the lowest numbers.
#[derive(Debug)]
pub struct Wide<'a> {
    pub grouping: Grouping,
    /// The states that have wide steps. They have the lowest numbers.
    pub states: usize,
    /// The pairs of slots in a column.
    pub pairs: u16,
    /// With a stride of two, each byte's class, as far as these states tell them apart.
    pub classes: &'a [u8; 256],
    /// Where the row of each byte's class starts: in `wholes` with a stride of two, else in `halves`.
    pub rows: &'a [Word; 256],
    /// Rows with the class of half a group, for each value of its front byte.
    pub halves: &'a [u8],
    pub half_classes: usize,
    /// The pair of slots at which a group's column starts, in a row for each class of its front half.
    pub wholes: &'a [[u8; 2]],
    /// Columns, with a slot for each state. Most groups are possible in few states, so the columns
    /// overlap and fill each other's gaps. No two start at the same slot.
    ///
    /// A slot is an entry and then its owner, of 16 bits each. A state is written as the offset of
    /// its slot in a column: a processor loads sooner from an offset than from an index that it must
    /// scale. A state that does not own its slot takes single steps. An entry within a column is the
    /// next state. What is past the column's end, plus the top frame, is an index into `outcomes`.
    pub steps: &'a [[u8; 2 * SLOT]],
    pub outcomes: &'a [[[u8; 2]; 4]],
    pub loops: &'a [Loop],
}

impl<'a> Wide<'a> {
    #[inline(always)]
    pub fn column_bytes(&self) -> usize {
        2 * SLOT * usize::from(self.pairs)
    }

    pub(super) const fn new(parts: &Parts<'a>) -> Self {
        Self {
            grouping: [Grouping::None, Grouping::Two, Grouping::FourByClass, Grouping::FourByValue]
                [parts.param(Param::Grouping)],
            states: parts.param(Param::WideStates),
            pairs: parts.param(Param::WideStates).div_ceil(2) as u16,
            classes: match parts.array(Section::WideClasses) {
                [classes, ..] => classes,
                [] => &[0; 256],
            },
            rows: match parts.records(Section::Rows) {
                [rows, ..] => rows,
                [] => &[[0; 4]; 256],
            },
            halves: parts.bytes(Section::Halves),
            half_classes: parts.param(Param::HalfClasses),
            wholes: parts.array(Section::Wholes),
            steps: parts.array(Section::WideSteps),
            outcomes: parts.array(Section::Outcomes).as_chunks().0,
            loops: parts.array(Section::Loops).as_chunks().0,
        }
    }
}
