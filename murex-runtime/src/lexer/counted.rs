//! All readings of a token that nests, where they differ in little but their depth.
//!
//! In `"/*" (comment | !"*/" _)* "*/"`, an inner `/*` may open a comment or be plain text. After *n*
//! of them there is a reading at every depth up to *n*, which takes the general engine cubic time.
//! Here a part of a stack that repeats is written once, with a range of counts, so those readings are
//! one record. Where that does not keep the records few, the general engine takes the token after all.

use alloc::vec::Vec;

use crate::format::byte_set::ByteSet;
use crate::format::{Automaton, Link, Tables};

/// The most symbols in a record, and the most records at a time. More covers further grammars, and
/// makes giving up dearer.
const SYMBOLS: usize = 16;
const RECORDS: usize = 96;

/// The distance between the counts of one record. In `/*/*/*…` each pair of bytes opens or closes a
/// level, so the depths there are all even or all odd.
const STEP: usize = 2;

/// Stacks with their counts left out.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Shape {
    /// From the bottom up. Those past `length` are 0.
    symbols: [u32; SYMBOLS],
    length: usize,
    /// The start and the end of the part that repeats, if one does.
    part: Option<(usize, usize)>,
}

/// The stacks that have the repeating part from `least` to `most` times, in steps of [`STEP`].
/// That is at least once.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Stacks {
    shape: Shape,
    least: usize,
    most: usize,
}

/// The readings do not fit.
pub struct TooMany;

impl Shape {
    fn symbols(&self) -> &[u32] {
        &self.symbols[..self.length]
    }

    fn append(&mut self, symbol: u32) -> Result<(), TooMany> {
        *self.symbols.get_mut(self.length).ok_or(TooMany)? = symbol;
        self.length += 1;
        Ok(())
    }

    fn truncate(&mut self, length: usize) {
        self.symbols[length..].fill(0);
        self.length = length;
    }
}

impl Stacks {
    fn push(&mut self, symbol: u32) -> Result<(), TooMany> {
        self.shape.append(symbol)?;
        let (symbols, length) = (self.shape.symbols(), self.shape.length);
        let is_doubled = |&(start, end): &(usize, usize)| symbols[start..end] == symbols[end..];
        let mut squares = (1..=length / 2).map(|half| (length - 2 * half, length - half));
        let part = match self.shape.part {
            Some(part) => Some(part).filter(is_doubled),
            None => squares.find(is_doubled),
        };
        if let Some((_, end)) = part {
            (self.least, self.most) = (self.least.max(1) + 1, self.most.max(1) + 1);
            self.shape.part = part;
            self.shape.truncate(end);
        }
        Ok(())
    }

    /// What is beneath the top symbol. If that is of the repeating part, the last turn is apart.
    fn popped(mut self) -> Result<[Option<Self>; 2], TooMany> {
        let Some((start, end)) = self.shape.part.filter(|&(_, end)| end == self.shape.length)
        else {
            self.shape.truncate(self.shape.length - 1);
            return Ok([Some(self), None]);
        };
        let mut once = Self { shape: Shape { part: None, ..self.shape }, least: 0, most: 0 };
        once.shape.truncate(end - 1);
        let mut more = Self {
            least: if self.least == 1 { STEP } else { self.least - 1 },
            most: self.most - 1,
            ..self
        };
        self.shape.symbols[start..end - 1]
            .iter()
            .try_for_each(|&symbol| more.shape.append(symbol))?;
        Ok([(self.least == 1).then_some(once), (self.most > 1).then_some(more)])
    }

    /// The union of both, if that is one record.
    fn union(&self, other: &Self) -> Option<Self> {
        let touch = self.least % STEP == other.least % STEP
            && self.least <= other.most + STEP
            && other.least <= self.most + STEP;
        let (least, most) = (self.least.min(other.least), self.most.max(other.most));
        (touch && self.shape == other.shape).then_some(Self { least, most, ..*self })
    }
}

#[derive(Clone, Default)]
pub struct Counted {
    stacks: Vec<Stacks>,
    /// Bytes that are known to leave those as they are.
    idle: ByteSet,
    pub is_accepting: bool,
}

impl Counted {
    /// At the start of an input. The tables must not be deterministic.
    pub fn new(Tables { spelling, table, .. }: &Tables) -> Result<Self, TooMany> {
        let mut counted = Self::default();
        for mut thread in spelling.list(spelling.list_of_state(table.start)) {
            let (mut symbols, mut stacks) = (Vec::new(), Stacks::default());
            while let Link::Symbol { symbol, rest } = spelling.link(thread) {
                symbols.push(symbol);
                thread = rest;
            }
            symbols.into_iter().rev().try_for_each(|symbol| stacks.push(symbol))?;
            counted.add(stacks)?;
        }
        Ok(counted)
    }

    fn add(&mut self, mut new: Stacks) -> Result<(), TooMany> {
        while let Some((index, union)) =
            self.stacks.iter().enumerate().find_map(|(index, old)| Some((index, old.union(&new)?)))
        {
            self.stacks.swap_remove(index);
            new = union;
        }
        self.stacks.push(new);
        if self.stacks.len() > RECORDS { Err(TooMany) } else { Ok(()) }
    }

    /// Takes `byte`, and says whether any reading is left.
    pub fn step(&mut self, automaton: &Automaton, byte: u8) -> Result<bool, TooMany> {
        if self.idle.contains(byte) {
            return Ok(true);
        }
        let before = core::mem::take(&mut self.stacks);
        let (mut pending, mut fuel) = (before.clone(), RECORDS * SYMBOLS);
        while let Some(stacks) = pending.pop() {
            // Left recursion would never end, and a repeating part that may be empty takes too long.
            fuel = fuel.checked_sub(1).ok_or(TooMany)?;
            let Some(&symbol) = stacks.shape.symbols().last() else { continue };
            for rest in stacks.popped()?.into_iter().flatten() {
                pending.extend(automaton.symbol(symbol).nullable.then_some(rest));
                for (on, mut pushed) in automaton.moves(symbol) {
                    let read = on.unwrap_or(automaton.symbol(symbol).first);
                    if automaton.byte_set(read).contains(byte) {
                        let mut next = rest;
                        pushed.try_for_each(|symbol| next.push(symbol))?;
                        if on.is_some() { self.add(next)? } else { pending.push(next) }
                    }
                }
            }
        }
        let is_same =
            before.len() == self.stacks.len() && before.iter().all(|old| self.stacks.contains(old));
        self.idle = if is_same { self.idle | ByteSet::single(byte) } else { ByteSet::EMPTY };
        let may_end = |&symbol: &u32| symbol == Automaton::END || automaton.symbol(symbol).nullable;
        self.is_accepting =
            self.stacks.iter().any(|stacks| stacks.shape.symbols().iter().all(may_end));
        Ok(!self.stacks.is_empty())
    }
}
