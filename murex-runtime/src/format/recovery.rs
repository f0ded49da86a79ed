//! What recovery reads. A parser's recognizer has it as its last section, and `murex!` leaves it out.

use super::Automaton;
use super::layout::{Word, layout, word};

/// A single number in the header.
#[derive(Clone, Copy, Debug)]
pub enum Param {
    /// 1 if the grammar skips text, and so has tokens even without a lexer.
    Skips,
}

/// An array in the byte string.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    /// Tables of their own with the automaton alone, if the recognizer has no need of it. Else empty.
    Automaton,
    /// The automaton's first stack, bottom before top. Empty if the language is.
    Start,
    /// The literals of several characters in a grammar without a lexer, each after its length.
    Literals,
}

layout!(Param::Skips, Section::Literals);

pub struct Recovery<'a> {
    pub automaton: Automaton<'a>,
    pub skips: bool,
    start: &'a [Word],
    literals: &'a [u8],
}

impl<'a> Recovery<'a> {
    pub fn of(tables: &super::Tables<'a>) -> Option<Self> {
        let parts = Parts::split(Some(tables.recovery).filter(|bytes| !bytes.is_empty())?);
        Some(Self {
            automaton: match parts.bytes(Section::Automaton) {
                [] => tables.automaton,
                own => Automaton::new(&super::Parts::split(own)),
            },
            skips: parts.param(Param::Skips) != 0,
            start: parts.array(Section::Start),
            literals: parts.bytes(Section::Literals),
        })
    }

    pub fn start(&self) -> impl Iterator<Item = u32> + use<'a> {
        self.start.iter().copied().map(word)
    }

    pub fn literals(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let mut rest = self.literals;
        core::iter::from_fn(move || {
            let length = *rest.split_off_first()?;
            rest.split_off(..usize::from(length))
        })
    }
}

/// A recognizer's `tables`, with `recovery` as the section that they lack.
pub fn attach(tables: &[u8], recovery: &[u8]) -> alloc::vec::Vec<u8> {
    let mut whole = [tables, recovery].concat();
    let length = 4 * (super::PARAMS + super::Section::Recovery as usize);
    whole[length..length + 4].copy_from_slice(&(recovery.len() as u32).to_le_bytes());
    whole
}
