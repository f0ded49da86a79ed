//! The grammar as a program for a backtracking matcher: the definition of the first reading.

use alloc::vec::Vec;

use super::{Packed, Param, Parts, Section};
use crate::format::byte_set::ByteSet;
use crate::format::layout::{Word, word};

/// An item of the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemId(pub u32);

/// A line of [`Section::Nesting`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(pub u32);

/// One instruction. No path that reads nothing comes back to an item, but through a [`Join`](Self::Join).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// Reads a byte of the item's look-ahead.
    Byte(ItemId),
    /// Tries these of [`Section::Options`], in order.
    Choose {
        start: u32,
        end: u32,
    },
    Mark(Packed, ItemId),
    Call {
        entry: ItemId,
        next: ItemId,
        /// Unbounded nesting passes through here, so what is beneath belongs on a real stack.
        /// The name is that of the rule.
        nests: Option<NameId>,
    },
    /// With guards, a rule can end in several ways, and this says in which. Otherwise it is 0.
    Return(u32),
    /// Stands after a call, for where each way of returning goes on. These of [`Section::Options`]
    /// are pairs of a way and an item, in ascending order.
    Exits {
        start: u32,
        end: u32,
    },
    /// Begins a turn of a repetition that could be empty, and must not be.
    BeginTurn(ItemId),
    /// Fails if no byte has been read since the last turn began.
    EndTurn(ItemId),
    /// Fails if the same path has been here at the same offset.
    Join(ItemId),
    Accept,
}

/// What can come next at an item, in any context.
#[derive(Clone, Copy, Debug)]
pub struct Lookahead {
    /// An index into [`Section::ByteSets`].
    pub bytes: u32,
    pub end: bool,
}

impl Item {
    /// The record in [`Section::Items`]. A return has its [`Program::followers`].
    pub fn encode(self, lookahead: Lookahead, followers: ItemId) -> [u32; 4] {
        let [head, first, second] = match self {
            Self::Byte(next) => [0, next.0, 0],
            Self::Choose { start, end } => [1, start, end],
            Self::Mark(mark, next) => [2, next.0, mark.0],
            Self::Call { entry, next, nests } => {
                [3 | nests.map_or(0, |name| name.0 + 1) << 4, next.0, entry.0]
            }
            Self::Return(way) => [4, way, followers.0],
            Self::BeginTurn(next) => [5, next.0, 0],
            Self::EndTurn(next) => [6, next.0, 0],
            Self::Accept => [7, 0, 0],
            Self::Exits { start, end } => [8, start, end],
            Self::Join(next) => [9, next.0, 0],
        };
        [head, first, second, lookahead.bytes << 1 | u32::from(lookahead.end)]
    }
}

/// The items, and what they refer to.
#[derive(Debug)]
pub struct Program<'a> {
    pub start: ItemId,
    pub class_count: usize,
    /// A node is closed with its last byte, and not with the next.
    pub closes_early: bool,
    /// Bytes of one class are in the same byte sets.
    pub classes: &'a [u8],
    items: &'a [[Word; 4]],
    options: &'a [Word],
    byte_sets: &'a [[u8; 32]],
    nesting: &'a [u8],
}

impl<'a> Program<'a> {
    pub(super) const fn new(parts: &Parts<'a>) -> Self {
        Self {
            start: ItemId(parts.param(Param::Start) as u32),
            closes_early: parts.param(Param::ClosesEarly) != 0,
            class_count: parts.param(Param::ProgramClasses),
            classes: parts.bytes(Section::ProgramClasses),
            items: parts.records(Section::Items),
            options: parts.array(Section::Options),
            byte_sets: parts.array(Section::ByteSets),
            nesting: parts.bytes(Section::Nesting),
        }
    }

    pub(crate) fn len(&self) -> u32 {
        self.items.len() as u32
    }

    pub fn is_absent(&self) -> bool {
        self.items.is_empty()
    }

    /// Empty if the rule has no name.
    pub fn nesting_rule(&self, name: NameId) -> &'a str {
        let names = str::from_utf8(self.nesting).unwrap_or_default();
        names.split('\n').nth(name.0 as usize).unwrap_or_default()
    }

    /// A byte of each class.
    pub fn members(&self) -> Vec<u8> {
        let mut members = alloc::vec![0; self.class_count];
        (0..=u8::MAX)
            .zip(self.classes)
            .for_each(|(byte, &class)| members[usize::from(class)] = byte);
        members
    }

    // Plain indexing, because the compiler runs this unoptimised inside the macro.
    #[inline(always)]
    pub fn item(&self, id: ItemId) -> Item {
        let record = &self.items[id.0 as usize];
        let (head, first, second) = (word(record[0]), word(record[1]), word(record[2]));
        let next = ItemId(first);
        match head & 15 {
            0 => Item::Byte(next),
            1 => Item::Choose { start: first, end: second },
            2 => Item::Mark(Packed(second), next),
            3 => Item::Call {
                entry: ItemId(second),
                next,
                nests: (head >> 4).checked_sub(1).map(NameId),
            },
            4 => Item::Return(first),
            5 => Item::BeginTurn(next),
            6 => Item::EndTurn(next),
            7 => Item::Accept,
            8 => Item::Exits { start: first, end: second },
            _ => Item::Join(next),
        }
    }

    /// Where a caller that waits at `next` goes on, if it does, when its callee returns this `way`.
    pub fn after(&self, next: ItemId, way: u32) -> Option<ItemId> {
        let Item::Exits { start, end } = self.item(next) else { return Some(next) };
        let pairs = self.options[start as usize..end as usize].as_chunks::<2>().0;
        let found = pairs.binary_search_by_key(&way, |pair| word(pair[0])).ok()?;
        Some(ItemId(word(pairs[found][1])))
    }

    /// A choice among all items that can come after this return, whoever called.
    pub fn followers(&self, exit: ItemId) -> ItemId {
        ItemId(word(self.items[exit.0 as usize][2]))
    }

    #[inline(always)]
    pub fn option(&self, index: u32) -> ItemId {
        ItemId(word(self.options[index as usize]))
    }

    /// The bytes that can come at the item.
    #[inline(always)]
    pub fn bytes(&self, id: ItemId) -> ByteSet {
        ByteSet::from_bitmap(&self.byte_sets[word(self.items[id.0 as usize][3]) as usize >> 1])
    }

    /// Whether `next`, a byte or else the end of the input, can come at the item.
    #[inline(always)]
    pub fn admits(&self, id: ItemId, next: Option<u8>) -> bool {
        let lookahead = word(self.items[id.0 as usize][3]) as usize;
        match next {
            Some(byte) => self.byte_sets[lookahead >> 1][byte as usize / 8] >> (byte % 8) & 1 != 0,
            None => lookahead & 1 != 0,
        }
    }
}
