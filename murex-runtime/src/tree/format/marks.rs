//! Marks, which say where nodes begin and end, and the lists that they refer to.

use crate::format::layout::{Word, word};

/// What happens at one offset of a reading. Marks work on a stack of what is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// Ends the latest [`Open`](Self::Open) or [`Begin`](Self::Begin), and all that came since.
    Close,
    /// Begins a node of this kept rule.
    Open(u32),
    /// The same for a node that ends with what it is in.
    Share(u32),
    /// Begins no node. Unless the number is 0, it is that of a loop that stands for left recursion.
    Begin(u32),
    /// Begins an operator's right operand. It ends before an operator that is not above this level.
    Pending(u32),
    /// Ends the operands that this operator ends, and goes back to where its left operand starts.
    /// Operators are numbered from 1, and from the loosest.
    Operator(u32),
    /// Goes back to where the innermost thing that is open starts.
    Rewind,
    /// Comes forward again, in the loop with this number. The nodes that were begun in between now
    /// surround all that was gone back over.
    Resume(u32),
    /// Around text between tokens. What would end after it ends before it.
    SkipStart,
    SkipEnd,
    /// Closes, for a node of this kept rule in skipped text. It finds its parent afterwards.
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
    const CLOSE: u32 = 1 << 7;
    const OPEN: u32 = 1 << 8;

    #[inline(always)]
    pub const fn new(mark: Mark) -> Self {
        let (kind, value) = match mark {
            Mark::Close => (Self::CLOSE, 0),
            Mark::Open(rule) => (Self::OPEN | 1, rule),
            Mark::Share(rule) => (2, rule),
            Mark::Begin(number) => (3, number),
            Mark::Pending(level) => (4, level),
            Mark::Operator(operator) => (5, operator),
            Mark::Rewind => (6, 0),
            Mark::Resume(number) => (7, number),
            Mark::SkipStart => (8, 0),
            Mark::SkipEnd => (9, 0),
            Mark::Leaf(rule) => (10, rule),
            Mark::Nothing => (11, 0),
        };
        Self(value << 9 | kind)
    }

    #[inline(always)]
    pub fn mark(self) -> Mark {
        let value = self.0 >> 9;
        match self.0 & 15 {
            0 => Mark::Close,
            1 => Mark::Open(value),
            2 => Mark::Share(value),
            3 => Mark::Begin(value),
            4 => Mark::Pending(value),
            5 => Mark::Operator(value),
            6 => Mark::Rewind,
            7 => Mark::Resume(value),
            8 => Mark::SkipStart,
            9 => Mark::SkipEnd,
            10 => Mark::Leaf(value),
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
        (self.0 & Self::OPEN != 0).then_some(self.0 >> 9)
    }

    /// Its number, if this is a [`Mark::Operator`].
    #[inline(always)]
    pub fn operator(self) -> Option<u32> {
        (self.0 & 15 == 5).then_some(self.0 >> 9)
    }

    /// The same mark, as the last of its list or not.
    pub const fn ending(self, last: bool) -> Self {
        Self(self.0 & !Self::LAST | if last { Self::LAST } else { 0 })
    }

    #[inline(always)]
    pub fn is_last(self) -> bool {
        self.0 & Self::LAST != 0
    }

    /// The same mark one byte later. It can be two bytes late.
    pub fn late(self) -> Self {
        Self(self.0 + Self::LATE)
    }

    /// How far the mark is past the offset of its step.
    #[inline(always)]
    pub fn delay(self) -> u32 {
        self.0 / Self::LATE % 4
    }
}

/// Where a list of marks begins among those of all events, or else a [`Choice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MarkList(pub u32);

/// What a link has in place of marks, where the callers of a frame share their threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// The frame is pushed, with so many callers. The link's `origin` is where in the event a link
    /// for each begins.
    Among(u32),
    /// The frame is popped, and the reading is that of this caller.
    Made(u32),
}

impl MarkList {
    pub const EMPTY: Self = Self(0);
    /// All marks begin with this, so that no other list has the number 0.
    pub const PRELUDE: Packed = Packed::new(Mark::Nothing).ending(true);

    pub fn of(choice: Choice) -> Self {
        Self(match choice {
            Choice::Among(count) => 2 << 30 | count,
            Choice::Made(caller) => 3 << 30 | caller,
        })
    }

    #[inline(always)]
    pub fn choice(self) -> Option<Choice> {
        let kind = if self.0 >> 30 == 2 { Choice::Among } else { Choice::Made };
        (self.0 >> 31 != 0).then(|| kind(self.0 << 2 >> 2))
    }
}

/// How one thread came out of a step: from which thread, and past which marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    pub origin: u32,
    pub marks: MarkList,
}

impl Link {
    /// What stands before the links of an event with so many threads.
    pub fn header(threads: usize) -> Self {
        Self { origin: threads as u32, marks: MarkList::EMPTY }
    }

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
    /// Each has one thread, and no choice of callers.
    pub are_decided: bool,
}

impl Events<'_> {
    #[inline(always)]
    pub fn link(&self, event: u32, index: u32) -> Link {
        let [origin, marks] = self.links[(event + index) as usize];
        Link { origin: word(origin), marks: MarkList(word(marks)) }
    }

    #[inline(always)]
    pub fn threads(&self, event: u32) -> u32 {
        self.link(event - 1, 0).origin
    }
}
