//! Marks, which say where nodes begin and end, and the lists that they refer to.

use super::{Parts, Section};
use crate::format::layout::{Word, word};

/// What happens at one offset of a reading. Marks are carried out from the end of the input to its
/// start, on a stack of the ends that wait for their starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// Pushes an end.
    Close,
    /// Pops an end, for a node of this kept rule.
    Open(u32),
    /// A node that ends where the top end is, and leaves it for the node around.
    Share(u32),
    /// Pops an end, for no node.
    Drop,
    /// Where the text of this operator ends. Numbers ascend with the levels, from the loosest.
    Postfix(u32),
    Infix(u32),
    /// The same for a prefix, with its level in place of its number.
    Prefix(u32),
    /// The start of a chain of operators, whose end is a [`Close`](Self::Close).
    Chain,
    /// The reading is that of this caller, among those of a frame that share its threads.
    Save(u32),
    /// Around text between tokens. What would end after it ends before it.
    SkipStart,
    SkipEnd,
    /// Pops an end, for a node of this kept rule in skipped text. It finds its parent afterwards.
    Leaf(u32),
    Nothing,
}

/// A [`Mark`] in a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Packed(pub u32);

impl Packed {
    const LAST: u32 = 1 << 4;
    const LATE: u32 = 1 << 5;
    /// Bits of their own keep the tests for these two out of a jump table.
    const CLOSE: u32 = 1 << 6;
    const OPEN: u32 = 1 << 7;

    #[inline(always)]
    pub const fn new(mark: Mark) -> Self {
        let (kind, value) = match mark {
            Mark::Close => (Self::CLOSE, 0),
            Mark::Open(rule) => (Self::OPEN | 1, rule),
            Mark::Share(rule) => (2, rule),
            Mark::Drop => (3, 0),
            Mark::Postfix(operator) => (4, operator),
            Mark::Prefix(level) => (5, level),
            Mark::Infix(operator) => (6, operator),
            Mark::Chain => (8, 0),
            Mark::Save(caller) => (9, caller),
            Mark::Nothing => (10, 0),
            Mark::SkipStart => (11, 0),
            Mark::SkipEnd => (12, 0),
            Mark::Leaf(rule) => (13, rule),
        };
        Self(value << 8 | kind)
    }

    #[inline(always)]
    pub fn mark(self) -> Mark {
        let value = self.0 >> 8;
        match self.0 & 15 {
            0 => Mark::Close,
            1 => Mark::Open(value),
            2 => Mark::Share(value),
            3 => Mark::Drop,
            4 => Mark::Postfix(value),
            5 => Mark::Prefix(value),
            6 => Mark::Infix(value),
            8 => Mark::Chain,
            9 => Mark::Save(value),
            11 => Mark::SkipStart,
            12 => Mark::SkipEnd,
            13 => Mark::Leaf(value),
            _ => Mark::Nothing,
        }
    }

    #[inline(always)]
    pub fn closes(self) -> bool {
        self.0 & Self::CLOSE != 0
    }

    /// The rule, if this is a [`Mark::Open`].
    #[inline(always)]
    pub fn opens(self) -> Option<u32> {
        (self.0 & Self::OPEN != 0).then_some(self.0 >> 8)
    }

    /// The same mark, as the last of its list or not.
    pub const fn ending(self, last: bool) -> Self {
        Self(self.0 & !Self::LAST | if last { Self::LAST } else { 0 })
    }

    #[inline(always)]
    pub fn is_last(self) -> bool {
        self.0 & Self::LAST != 0
    }

    /// The same mark at the second byte of a pair.
    pub fn late(self) -> Self {
        Self(self.0 | Self::LATE)
    }

    /// How far the mark is past the offset of its step.
    #[inline(always)]
    pub fn delay(self) -> u32 {
        u32::from(self.0 & Self::LATE != 0)
    }
}

/// Where a list of marks begins among those of all events. It holds the latest mark first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MarkList(pub u32);

impl MarkList {
    pub const EMPTY: Self = Self(0);
    /// No list: the link of the caller that was saved last applies.
    pub const RESTORE: Self = Self(1);
    /// All marks begin with these, so that no true list has one of the numbers above.
    pub const PRELUDE: [Packed; 2] = [Packed::new(Mark::Nothing); 2];
}

/// How one thread came out of a step: from which thread, and past which marks.
///
/// With [`MarkList::RESTORE`], `origin` is where in the event a link for each caller begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    pub origin: u32,
    pub marks: MarkList,
}

impl Link {
    pub fn encode(self) -> [Word; 2] {
        [self.origin, self.marks.0].map(u32::to_le_bytes)
    }

    /// Whether in an event of these links no thread moves or meets a mark.
    pub fn are_quiet(links: &[Self]) -> bool {
        (0..).zip(links).all(|(origin, &link)| link == Self { origin, marks: MarkList::EMPTY })
    }
}

/// An *event* is a link for each thread after a step. It is known by the index of the first, and
/// event 0 stands for all that are quiet.
#[derive(Clone, Copy, Debug)]
pub struct Events<'a> {
    pub links: &'a [[Word; 2]],
    pub marks: &'a [Word],
}

impl Events<'_> {
    #[inline(always)]
    pub fn link(&self, index: usize) -> Link {
        let [origin, marks] = self.links[index];
        Link { origin: word(origin), marks: MarkList(word(marks)) }
    }
}

/// The nodes that each operator makes when it has its operands.
#[derive(Debug)]
pub struct Operators<'a> {
    /// For each operator, where its rules end in `wraps`, and its level. Operator 0 is none.
    records: &'a [[Word; 2]],
    wraps: &'a [Word],
}

impl<'a> Operators<'a> {
    pub(super) const fn new(parts: &Parts<'a>) -> Self {
        Self { records: parts.records(Section::Operators), wraps: parts.array(Section::Wraps) }
    }

    /// The operators above this number go into the right operand of `operator`.
    #[inline(always)]
    pub fn level(&self, operator: u32) -> u32 {
        word(self.records[operator as usize][1])
    }

    /// The kept rules of an operator's nodes, from the innermost out.
    #[inline(always)]
    pub fn rules(&self, operator: u32) -> impl Iterator<Item = u32> {
        let [start, end] =
            [operator - 1, operator].map(|at| word(self.records[at as usize][0]) as usize);
        self.wraps[start..end].iter().copied().map(word)
    }
}
