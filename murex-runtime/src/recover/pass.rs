//! The pass over the text from one fault to the next, and the edits that are made to it on the way.

use alloc::vec::Vec;
use core::ops::Range;

use super::pieces::{PieceId, is_blank};
use super::reader::{Cursor, Reader};
use super::text::{Notes, Unit};
use crate::report::is_word;

/// The units before a fault that a repair may begin at, at least.
const TRAIL: usize = 1 << 14;

/// The most edges in the graph of stacks. It keeps their numbers within 32 bits, too.
const MOST_EDGES: usize = 1 << 25;

/// A change in terms of units and pieces.
#[derive(Clone)]
pub struct Edit {
    /// Where it begins, and how the text is read there.
    pub before: Cursor,
    /// The same where the text goes on.
    pub after: Cursor,
    /// What it deletes. That is all between the two, unless it is inside a token.
    pub range: Range<usize>,
    pub pieces: Vec<PieceId>,
}

impl Edit {
    pub fn new(before: Cursor, pieces: Vec<PieceId>, after: Cursor) -> Self {
        Self { before, after, range: before.offset..after.offset, pieces }
    }
}

/// An edit as bytes, which are known to be read as the edit was.
pub struct Patch {
    pub before: Cursor,
    pub range: Range<usize>,
    pub text: Vec<u8>,
    pub pieces: Vec<PieceId>,
}

/// Why a pass has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Done,
    Fault,
    /// It has done all the work that it may.
    Exhausted,
}

pub struct Pass<'a> {
    pub reader: Reader<'a>,
    pub cursor: Cursor,
    /// The last units before the cursor.
    pub trail: Vec<(Cursor, Unit)>,
    /// The units for which the lexer read on past the next byte, each further than those before.
    overhangs: Vec<(Cursor, usize)>,
    /// Where the last patch ends. No other may begin before that.
    pub floor: usize,
    /// The work at which it stops.
    pub most_work: u64,
    most_edges: usize,
}

impl<'a> Pass<'a> {
    pub fn new(reader: Reader<'a>, most_work: u64) -> Self {
        let cursor = reader.start;
        Self {
            reader,
            cursor,
            trail: Vec::new(),
            overhangs: Vec::new(),
            floor: 0,
            most_work,
            most_edges: MOST_EDGES,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.reader.work() > self.most_work || self.reader.stacks.edge_count() > self.most_edges
    }

    /// Lets it do so much work from now on.
    pub fn allow(&mut self, work: u64) {
        self.most_work = self.reader.work().saturating_add(work);
        self.most_edges = self.reader.stacks.edge_count() + MOST_EDGES;
    }

    pub fn run(&mut self) -> Stop {
        while let Some(unit) =
            self.reader.text.unit_once(self.cursor.offset, self.reader.mode(self.cursor))
        {
            if self.is_exhausted() {
                return Stop::Exhausted;
            }
            let Some(next) = self.reader.take(self.cursor, unit) else { return Stop::Fault };
            if unit.read > unit.end + 1 && unit.read > self.read() {
                self.overhangs.push((self.cursor, unit.read));
            }
            if self.trail.len() == 2 * TRAIL {
                self.trail.drain(..TRAIL);
            }
            self.trail.push((self.cursor, unit));
            self.cursor = next;
        }
        if self.reader.is_done(self.cursor) { Stop::Done } else { Stop::Fault }
    }

    /// No byte from here on has a bearing on the units before the cursor.
    pub fn read(&self) -> usize {
        self.overhangs.last().map_or(0, |&(_, read)| read).max(self.cursor.offset + 1)
    }

    /// The cursor before the first unit that a change at `offset` has a bearing on.
    fn restart(&self, offset: usize) -> Cursor {
        let before = self.trail.partition_point(|(cursor, _)| cursor.offset < offset);
        let near = before.checked_sub(1).map_or(self.reader.start, |last| self.trail[last].0);
        let far = self.overhangs.get(self.overhangs.partition_point(|&(_, read)| read <= offset));
        far.map(|&(cursor, _)| cursor).filter(|far| far.offset < near.offset).unwrap_or(near)
    }

    /// Makes a patch, and goes back to before it.
    pub fn apply(&mut self, Patch { range, text, .. }: &Patch) {
        self.cursor = self.restart(range.start);
        let offset = self.cursor.offset;
        self.trail.truncate(self.trail.partition_point(|(cursor, _)| cursor.offset < offset));
        self.overhangs
            .truncate(self.overhangs.partition_point(|(cursor, _)| cursor.offset < offset));
        self.reader.text.replace(range.clone(), text, Notes::default());
        self.floor = range.start + text.len();
    }

    /// The bytes for an edit. Tokens that touch can be read as others, so this tries them out, with
    /// skipped text on either side and without.
    pub fn spell(&mut self, edit: &Edit) -> Option<Patch> {
        let Edit { before, after, range, pieces } = edit;
        let (text, goal) = (self.joined(pieces), self.past_next_token(*after));
        let separator = |cursor| self.reader.pieces.separator(self.reader.mode(cursor)).to_vec();
        let (left, right) = (separator(*before), separator(*after));

        // What ends something belongs to the text before the gap.
        let ends = after.offset == self.reader.text.bytes.len()
            || matches!(text[..], [b',' | b';' | b':' | b')' | b']' | b'}', ..]);
        let earlier = (ends && range.is_empty()).then(|| self.before_trivia(range.start));
        let earlier =
            earlier.filter(|&start| start < range.start).map(|start| (start..start, false, false));
        let pads = [(false, false), (true, false), (false, true), (true, true)];
        let pads =
            pads.into_iter().filter(|pad| !(pad.0 && left.is_empty() || pad.1 && right.is_empty()));
        for (range, pads_left, pads_right) in
            earlier.into_iter().chain(pads.map(|pad| (range.clone(), pad.0, pad.1)))
        {
            let sides = [(pads_left, &left), (true, &text), (pads_right, &right)];
            let text =
                sides.iter().filter(|side| side.0).flat_map(|side| side.1).copied().collect();
            let patch = Patch { before: *before, range, text, pieces: pieces.clone() };
            if self.leads_to(&patch, goal) {
                return Some(patch);
            }
        }
        None
    }

    /// The texts of `pieces`, with skipped text where one could go on into the next.
    fn joined(&self, pieces: &[PieceId]) -> Vec<u8> {
        let (mut text, mut last, is_upper) = (Vec::new(), None, self.has_capitals());
        for piece in pieces.iter().map(|&id| &self.reader.pieces[id]) {
            let mut own = piece.text.clone();
            if let (Some(lexer), Some(kind)) = (&self.reader.text.lexer, piece.kind) {
                let (mode, first) = (lexer.mode(kind), piece.text[0]);
                let are_words = is_word(first) && text.last().is_some_and(|&last| is_word(last));
                if last.and_then(|state| lexer.next(state, first)).is_some()
                    || are_words && !self.reader.has_adjacent
                {
                    text.extend_from_slice(self.reader.pieces.separator(mode));
                }
                let end = |text: &[u8]| {
                    text.iter().try_fold(lexer.start(mode), |state, &byte| lexer.next(state, byte))
                };
                last = end(&own);
                if is_upper && piece.is_fixed && end(&own.to_ascii_uppercase()) == last {
                    own.make_ascii_uppercase();
                }
            }
            text.append(&mut own);
        }
        text
    }

    /// Whether the last keyword is in capitals, which the grammar does not ask for.
    fn has_capitals(&self) -> bool {
        let Some(lexer) = &self.reader.text.lexer else { return false };
        let keyword = |&(cursor, unit): &(Cursor, Unit)| {
            let literal =
                lexer.literal(unit.kind?).filter(|text| text.starts_with(char::is_lowercase))?;
            Some(
                self.reader.text.bytes[cursor.offset..unit.end]
                    == *literal.to_ascii_uppercase().as_bytes(),
            )
        };
        self.trail.iter().rev().take(64).find_map(keyword).unwrap_or(false)
    }

    /// The cursor after the next unit that is no trivia, or as near to that as it comes.
    fn past_next_token(&mut self, mut cursor: Cursor) -> Cursor {
        while let Some(unit) = self.reader.unit(cursor) {
            let Some(next) = self.reader.take(cursor, unit) else { break };
            cursor = next;
            if !self.reader.is_trivia(unit) {
                break;
            }
        }
        cursor
    }

    /// Where the trivia before `offset` begin.
    fn before_trivia(&self, offset: usize) -> usize {
        if self.reader.text.lexer.is_none() {
            let bytes = &self.reader.text.bytes[self.floor.min(offset)..offset];
            return offset - bytes.iter().rev().take_while(|&&byte| is_blank(byte)).count();
        }
        let before =
            &self.trail[..self.trail.partition_point(|(cursor, _)| cursor.offset < offset)];
        let is_gap = |(cursor, unit): &&(Cursor, Unit)| {
            cursor.offset >= self.floor && self.reader.is_trivia(*unit)
        };
        before.iter().rev().take_while(is_gap).last().map_or(offset, |(cursor, _)| cursor.offset)
    }

    /// Whether a pass over the patched text comes to `goal`, which is after the patch.
    fn leads_to(&mut self, Patch { range, text, .. }: &Patch, goal: Cursor) -> bool {
        let mut cursor = Some(self.restart(range.start));
        let (reader, end) = (&mut self.reader, goal.offset - range.len() + text.len());
        let was_done = reader.is_done(goal);
        let (old, notes) = reader.text.replace(range.clone(), text, Notes::default());
        while let Some(at) = cursor.filter(|at| at.offset < end) {
            let unit = self.reader.text.unit_once(at.offset, self.reader.mode(at));
            cursor =
                unit.and_then(|unit| self.reader.take(at, unit)).filter(|_| !self.is_exhausted());
        }
        let arrives = cursor.is_some_and(|at| match was_done {
            true => self.reader.is_done(at),
            false => at == goal.at(end),
        });
        self.reader.text.replace(range.start..range.start + text.len(), &old, notes);
        arrives
    }
}
