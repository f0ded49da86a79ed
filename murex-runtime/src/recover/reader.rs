//! Reads units of the text, and pieces that are not in it, from any place that it has been at.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::pieces::{PieceId, Pieces, is_blank};
use super::stacks::{Stacks, State};
use super::text::{Text, Unit};
use crate::engine::handle::Handle;
use crate::engine::limits::Limits;
use crate::format::byte_set::ByteSet;
use crate::format::lexer::{Change, Kind, Lexer, Mode};
use crate::format::recovery::Recovery;

/// The most characters beyond ASCII that are offered at one place.
const WIDE_CHARACTERS: usize = 24;

/// A mode and those to go back to, as an index into [`Reader::modes`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Modes(u32);

/// All that has a bearing on how the text from an offset on is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cursor {
    pub offset: usize,
    pub state: State,
    modes: Modes,
    /// Text was skipped just before, and the grammar has an `#[adjacent]`.
    is_spaced: bool,
    /// A token has begun with a `#[more]`.
    pub is_begun: bool,
}

impl Cursor {
    /// The same, with the text before `offset` deleted.
    pub fn at(self, offset: usize) -> Self {
        Self { offset, ..self }
    }
}

pub struct Reader<'a> {
    pub text: Text<'a>,
    pub stacks: Stacks<'a>,
    pub pieces: Pieces,
    pub start: Cursor,
    /// The grammar has tokens, with a lexer or without.
    pub has_tokens: bool,
    /// Skipped text can change the code of the next token.
    pub has_adjacent: bool,
    modes: Vec<(Mode, Option<Modes>)>,
    mode_numbers: HashMap<(Mode, Option<Modes>), Modes, FxBuildHasher>,
}

impl<'a> Reader<'a> {
    /// `None` if the grammar has no sentence.
    pub fn new(tables: &'a Handle, limits: &'a Limits, input: &[u8]) -> Option<Self> {
        let recovery = Recovery::of(tables.get()).filter(|own| own.start().next().is_some())?;
        let (text, mut stacks) =
            (Text::new(tables, limits, input), Stacks::new(recovery.automaton));
        let state = stacks.single(recovery.start());
        let tells_spacing = |lexer: Lexer| {
            lexer.kinds().any(|kind| lexer.code(kind, false) != lexer.code(kind, true))
        };
        let outermost = (Mode::default(), None);
        Some(Self {
            stacks,
            pieces: text
                .lexer
                .as_ref()
                .map_or_else(|| Pieces::of_characters(&recovery), Pieces::of_tokens),
            start: Cursor { offset: 0, state, modes: Modes(0), is_spaced: false, is_begun: false },
            has_tokens: text.lexer.is_some() || recovery.skips,
            has_adjacent: text.lexer.is_some_and(tells_spacing),
            modes: alloc::vec![outermost],
            mode_numbers: HashMap::from_iter([(outermost, Modes(0))]),
            text,
        })
    }

    /// The steps so far.
    pub fn work(&self) -> u64 {
        self.stacks.work + self.text.work
    }

    pub fn spend(&mut self, steps: usize) {
        self.stacks.work += steps as u64;
    }

    pub fn mode(&self, cursor: Cursor) -> Mode {
        self.modes[cursor.modes.0 as usize].0
    }

    pub fn unit(&mut self, cursor: Cursor) -> Option<Unit> {
        self.text.unit(cursor.offset, self.mode(cursor))
    }

    /// Whether a unit is skipped text that does nothing, or without a lexer, white space.
    pub fn is_trivia(&self, unit: Unit) -> bool {
        match (&self.text.lexer, unit.kind) {
            (Some(lexer), Some(kind)) => {
                lexer.is_skipped(kind) && lexer.changes(kind).next().is_none()
            }
            (Some(_), None) => false,
            (None, _) => is_blank(self.text.bytes[unit.end - 1]),
        }
    }

    /// Whether nearly any character can come, as in a string or a comment that is no lexer's.
    pub fn is_in_free_text(&mut self, cursor: Cursor) -> bool {
        self.text.lexer.is_none() && self.stacks.next(cursor.state).bytes.is_free_text()
    }

    pub fn may_end(&mut self, cursor: Cursor) -> bool {
        !cursor.is_begun && self.stacks.next(cursor.state).end
    }

    /// Whether the text ends here, and is a sentence.
    pub fn is_done(&mut self, cursor: Cursor) -> bool {
        cursor.offset == self.text.bytes.len() && self.may_end(cursor)
    }

    /// The cursor after the `unit` that is at this one, if that can come there.
    pub fn take(&mut self, cursor: Cursor, unit: Unit) -> Option<Cursor> {
        if self.text.lexer.is_some() {
            return Some(self.token(cursor, unit.kind?)?.at(unit.end));
        }
        let state = self.stacks.feed(cursor.state, &self.text.bytes[cursor.offset..unit.end])?;
        Some(Cursor { offset: unit.end, state, ..cursor })
    }

    /// The cursor after a piece, if that can come here.
    pub fn insert(&mut self, cursor: Cursor, piece: PieceId) -> Option<Cursor> {
        match self.pieces[piece].kind {
            Some(kind) => self.token(cursor, kind),
            None => {
                let state = self.stacks.feed(cursor.state, &self.pieces[piece].text)?;
                Some(Cursor { state, ..cursor })
            }
        }
    }

    /// The cursor after a match of this kind, at the same offset.
    pub fn token(&mut self, mut cursor: Cursor, kind: Kind) -> Option<Cursor> {
        let lexer = self.text.lexer.as_ref()?;
        cursor.state =
            self.stacks.feed(cursor.state, lexer.code(kind, cursor.is_spaced).as_bytes())?;
        cursor.is_begun = lexer.is_more(kind);
        if !cursor.is_begun {
            cursor.is_spaced = self.has_adjacent && lexer.is_skipped(kind);
        }
        for change in lexer.changes(kind) {
            let (_, outer) = self.modes[cursor.modes.0 as usize];
            let modes = match change {
                Change::Push(mode) => (mode, Some(cursor.modes)),
                Change::Switch(mode) => (mode, outer),
                Change::Pop => self.modes[outer?.0 as usize],
            };
            cursor.modes = *self.mode_numbers.entry(modes).or_insert_with(|| {
                self.modes.push(modes);
                Modes(self.modes.len() as u32 - 1)
            });
        }
        Some(cursor)
    }

    /// Whether the engines would read one of `bytes` first, or nothing, for a piece at `cursor`.
    pub fn begins_with(&self, cursor: Cursor, piece: PieceId, bytes: ByteSet) -> bool {
        match (&self.text.lexer, self.pieces[piece].kind) {
            (Some(lexer), Some(kind)) => {
                let code = lexer.code(kind, cursor.is_spaced);
                lexer.mode(kind) == self.mode(cursor)
                    && (code.length == 0 || bytes.contains(code.bytes[0]))
            }
            _ => bytes.contains(self.pieces[piece].text[0]),
        }
    }

    /// The tokens or characters that can come and begin with one of `bytes`, the likeliest first.
    /// Of those that lead to one cursor, it has the first.
    pub fn options(&mut self, cursor: Cursor, bytes: ByteSet) -> Vec<(PieceId, Cursor)> {
        let (mut options, mut wide) = (Vec::new(), WIDE_CHARACTERS);
        let bytes = bytes & self.stacks.next(cursor.state).bytes;
        self.spend(self.pieces.plain.len() / 4);
        for index in 0..self.pieces.plain.len() {
            let piece = self.pieces.plain[index];
            if !self.begins_with(cursor, piece, bytes) {
                continue;
            }
            let Some(after) = self.insert(cursor, piece) else { continue };
            match self.pieces[piece].text[..] {
                [lead @ 0xC2..=0xF4] if self.text.lexer.is_none() => {
                    self.characters(&mut alloc::vec![lead], after, &mut wide, &mut options);
                }
                _ => offer(&mut options, piece, after),
            }
        }
        options
    }

    /// Offers the characters that begin with `begun`, while some are `left`. In a grammar of bytes,
    /// that is `begun` itself.
    fn characters(
        &mut self,
        begun: &mut Vec<u8>,
        cursor: Cursor,
        left: &mut usize,
        options: &mut Vec<(PieceId, Cursor)>,
    ) {
        let next = self.stacks.next(cursor.state);
        let is_inside = !next.end && (next.bytes - ByteSet::range(0x80, 0xBF)).is_empty();
        if !is_inside || begun.len() == 4 || str::from_utf8(begun).is_ok() {
            *left = left.saturating_sub(1);
            return offer(options, self.pieces.text(begun), cursor);
        }
        let mut last = None;
        for byte in next.bytes.iter() {
            let state =
                self.stacks.feed(cursor.state, &[byte]).filter(|&state| last != Some(state));
            let Some(state) = state.filter(|_| *left > 0) else { continue };
            last = Some(state);
            begun.push(byte);
            self.characters(begun, Cursor { state, ..cursor }, left, options);
            begun.pop();
        }
    }

    /// How many tokens or characters lead where `piece` does, with that one.
    pub fn alike(&mut self, cursor: Cursor, piece: PieceId) -> usize {
        let (after, all) = (self.insert(cursor, piece), self.pieces.plain.clone());
        let is_alike = |&id: &PieceId| {
            self.begins_with(cursor, id, ByteSet::ALL) && self.insert(cursor, id) == after
        };
        all.into_iter().filter(is_alike).count()
    }

    /// The kinds of token that can come.
    pub fn kinds(&mut self, cursor: Cursor) -> Vec<Kind> {
        let Some(lexer) = self.text.lexer else { return Vec::new() };
        let mode = self.mode(cursor);
        let kinds =
            lexer.kinds().filter(|&kind| lexer.mode(kind) == mode && !lexer.is_skipped(kind));
        kinds.filter(|&kind| self.token(cursor, kind).is_some()).collect()
    }

    /// The bytes of the text with which a unit that can come begins, if it is no skipped text.
    pub fn expected(&mut self, cursor: Cursor) -> ByteSet {
        let Some(lexer) = self.text.lexer else { return self.stacks.next(cursor.state).bytes };
        self.kinds(cursor).into_iter().fold(ByteSet::EMPTY, |all, kind| all | lexer.first(kind))
    }
}

fn offer(options: &mut Vec<(PieceId, Cursor)>, piece: PieceId, after: Cursor) {
    if options.iter().all(|&(_, known)| known != after) {
        options.push((piece, after));
    }
}
