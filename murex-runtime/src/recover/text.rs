//! The input with the repairs so far, cut into units: the lexer's matches, or else characters.

use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use crate::engine::handle::Handle;
use crate::engine::limits::Limits;
use crate::format::lexer::{Exit, Kind, Lexer, Mode};
use crate::lexer::longest::{Longest, Setting, Visit, longer};
use crate::lexer::window::Window;

/// What is read, or deleted, as one. With a lexer, one that has no kind is text that is no token.
#[derive(Clone, Copy)]
pub struct Unit {
    pub kind: Option<Kind>,
    pub end: usize,
    /// No byte from here on has a bearing on it.
    pub read: usize,
}

/// What the lexer has found out about one text.
#[derive(Default)]
pub struct Notes {
    longest: Longest,
    units: HashMap<(usize, Mode), Unit, FxBuildHasher>,
}

pub struct Text<'a> {
    pub bytes: Vec<u8>,
    pub lexer: Option<Lexer<'a>>,
    tables: &'a Handle,
    limits: &'a Limits,
    notes: Notes,
    /// The steps that the budget counts.
    pub work: u64,
}

/// The length of the character that `bytes` begin with, or 1 if they begin with none.
pub fn character_length(bytes: &[u8]) -> usize {
    let first = bytes[..bytes.len().min(4)].utf8_chunks().next();
    first.and_then(|chunk| chunk.valid().chars().next()).map_or(1, char::len_utf8)
}

impl<'a> Text<'a> {
    pub fn new(tables: &'a Handle, limits: &'a Limits, input: &[u8]) -> Self {
        let lexer = Some(tables.get().lexer).filter(|bytes| !bytes.is_empty()).map(Lexer::decode);
        Self { bytes: input.into(), lexer, tables, limits, notes: Notes::default(), work: 0 }
    }

    /// Puts `text` in place of `range`, and gives what was there and what was known of the whole.
    pub fn replace(&mut self, range: Range<usize>, text: &[u8], notes: Notes) -> (Vec<u8>, Notes) {
        self.work += (self.bytes.len() - range.start + text.len()) as u64 / 128;
        let old = self.bytes.splice(range, text.iter().copied()).collect();
        (old, core::mem::replace(&mut self.notes, notes))
    }

    /// The unit at `start`, for a caller that is likely to ask again.
    pub fn unit(&mut self, start: usize, mode: Mode) -> Option<Unit> {
        if self.lexer.is_none() {
            return self.unit_once(start, mode);
        }
        self.work += 1;
        self.notes.units.get(&(start, mode)).copied().or_else(|| {
            let unit = self.unit_once(start, mode)?;
            self.notes.units.insert((start, mode), unit);
            Some(unit)
        })
    }

    pub fn unit_once(&mut self, start: usize, mode: Mode) -> Option<Unit> {
        self.work += 1;
        let first = *self.bytes.get(start)?;
        let end = start + if first.is_ascii() { 1 } else { character_length(&self.bytes[start..]) };
        let read = if first.is_ascii() { end } else { start + 4 };
        let plain = Unit { kind: None, end, read };
        let Some(lexer) = &self.lexer else { return Some(plain) };

        let (tables, limits, longest) = (self.tables, self.limits, &mut self.notes.longest);
        let setting = &Setting { tables, lexer, window: Window::whole(&self.bytes), limits };
        let (mut best, mut read, before) = (None, read, longest.steps());
        let stop = longest.run(setting, (lexer.start(mode), start), |longest, place| {
            let (kind, until) = longest.kind_at(setting, place)?;
            read = read.max(until + 1);
            best = kind.map(|kind| (kind, place.1)).or(best);
            Ok(if kind.is_some() { Visit::Keep } else { Visit::Pass })
        });
        let Ok((state, stop)) = stop else { return Some(plain) };
        let best = longer(best, longest.nested(setting, state, start).ok().flatten());
        let nests = lexer.exits(state).any(|exit| matches!(exit, Exit::Nested(..)));
        let read = if nests { usize::MAX } else { read.max(stop + 1) };
        self.work += (longest.steps() - before) / 4;
        Some(best.map_or(Unit { read, ..plain }, |(kind, end)| Unit {
            kind: Some(kind),
            end,
            read,
        }))
    }
}
