//! The deterministic table composed with itself, so that one step reads two or four bytes.

use super::{Frame, Param, Parts, Section, State, Word};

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
        [2 * next.0, counts, lower, upper]
    }
}

/// Some of the bytes that shift a state to itself, as ranges: each a lowest byte and a count.
pub type Loop = [[u8; 2]; 4];

/// Wide steps, for the states with the lowest numbers.
#[derive(Debug)]
pub struct Wide<'a> {
    pub stride: usize,
    /// The length of a column, in bytes.
    pub column: u16,
    /// The class of half a group, by the half's bytes as a little-endian number.
    pub halves: &'a [u8],
    /// Where a group's column starts, at 256 × its front half's class + its back half's class.
    pub wholes: &'a [Word],
    /// Columns of entries of 16 bits. An entry below `column` is the next state, as the offset of
    /// its own entry: a processor loads sooner from an offset than from an index that it must
    /// scale. What is above `column`, plus the top frame, is an index into `outcomes`. If it is
    /// past those too, the group takes single steps.
    pub steps: &'a [u8],
    pub outcomes: &'a [[[u8; 2]; 4]],
    pub loops: &'a [Loop],
}

impl<'a> Wide<'a> {
    pub(super) const fn new(parts: &Parts<'a>) -> Self {
        Self {
            stride: parts.param(Param::Stride),
            column: 2 * parts.param(Param::WideStates) as u16,
            halves: parts.bytes(Section::Halves),
            wholes: parts.array(Section::Wholes),
            steps: parts.bytes(Section::WideSteps),
            outcomes: parts.array(Section::Outcomes).as_chunks().0,
            loops: parts.array(Section::Loops).as_chunks().0,
        }
    }
}
