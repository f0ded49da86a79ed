//! What a repair can insert: a text for each kind of token, or else characters and literals.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use crate::format::lexer::{Exit, Kind, Lexer, Mode, State};
use crate::format::recovery::Recovery;

/// One token, literal or character.
pub struct Piece {
    pub text: Vec<u8>,
    pub kind: Option<Kind>,
    /// The grammar asks for this very text. Otherwise it stands for any name, digit or the like.
    pub is_fixed: bool,
    /// How unlikely it is to be what an author has left out.
    pub penalty: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PieceId(u32);

#[derive(Default)]
pub struct Pieces {
    all: Vec<Piece>,
    by_text: HashMap<Vec<u8>, PieceId, FxBuildHasher>,
    /// The tokens, or a byte of each class. The likeliest are first.
    pub plain: Vec<PieceId>,
    /// The literals of a grammar without a lexer.
    pub literals: Vec<PieceId>,
    /// The skipped text that keeps two tokens apart, for each mode that has any.
    separators: Vec<(Mode, Vec<u8>)>,
    /// A byte of each of the lexer's classes.
    bytes: Vec<u8>,
}

pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// All bytes, some more than once, in the order in which they are best to show.
fn legible() -> impl Iterator<Item = u8> {
    let marks = *b",;)]}\"':= \n";
    [b'a'..=b'z', b'1'..=b'9', b'A'..=b'Z']
        .into_iter()
        .flatten()
        .chain(marks)
        .chain((b'!'..=b'~').chain(0..=u8::MAX))
}

impl Piece {
    /// Whether it is an operator, a keyword or the like, and no bracket or separator.
    pub fn is_rare(&self) -> bool {
        self.is_fixed && self.penalty >= 7
    }

    fn new(text: Vec<u8>, kind: Option<Kind>, is_fixed: bool) -> Self {
        let penalty = match text[..] {
            [b',' | b';' | b')' | b']' | b'}'] => 2,
            [b'"' | b'\'' | b':' | b'=' | b' '] | [b'\n'] => 4,
            [first, ..] if !is_fixed && first.is_ascii_alphanumeric() => 5,
            _ if !is_fixed => 6,
            [first] if first.is_ascii_graphic() => 7,
            [first, ..] if first.is_ascii_graphic() => 8,
            _ => 10,
        };
        Self { text, kind, is_fixed, penalty }
    }
}

impl core::ops::Index<PieceId> for Pieces {
    type Output = Piece;

    fn index(&self, id: PieceId) -> &Piece {
        &self.all[id.0 as usize]
    }
}

impl Pieces {
    pub fn of_characters(recovery: &Recovery) -> Self {
        let (mut pieces, classes) = (Self::default(), recovery.automaton.classes);
        let (mut sizes, class) = ([0_u16; 256], |byte| usize::from(classes[usize::from(byte)]));
        (0..=u8::MAX).for_each(|byte| sizes[class(byte)] += 1);
        // A byte that goes on with a character is wanted beside others of its class.
        let mut is_taken = [[false; 2]; 256];
        // Any digit tends to do where one is wanted, which is less true of letters.
        for byte in (b'1'..=b'9').chain(legible()) {
            let is_inner = usize::from((0x80..0xC0).contains(&byte));
            if !core::mem::replace(&mut is_taken[class(byte)][is_inner], true) {
                let is_fixed = !byte.is_ascii_alphanumeric() || sizes[class(byte)] < 3;
                let piece = pieces.add(Piece::new([byte].into(), None, is_fixed));
                pieces.plain.push(piece);
            }
        }
        pieces.literals = recovery.literals().map(|text| pieces.text(text)).collect();
        pieces.sorted()
    }

    pub fn of_tokens(lexer: &Lexer) -> Self {
        let mut pieces = Self::default();
        for byte in legible() {
            let column = |byte| lexer.columns[usize::from(byte)];
            if pieces.bytes.iter().all(|&other| column(other) != column(byte)) {
                pieces.bytes.push(byte);
            }
        }
        let literal = |kind| lexer.literal(kind).map(|text| text.as_bytes().to_vec());
        let mut texts: Vec<_> = lexer.kinds().map(literal).collect();
        for kind in lexer.kinds() {
            let mode = lexer.mode(kind);
            if texts[usize::from(kind.0)].is_none() {
                let is_open = |other: &Kind| texts[usize::from(other.0)].is_none();
                let mut left = lexer
                    .kinds()
                    .filter(is_open)
                    .filter(|&other| lexer.mode(other) == mode)
                    .count();
                pieces.search(lexer, lexer.start(mode), |found, text| {
                    let known = &mut texts[usize::from(found.0)];
                    left = left.saturating_sub(known.is_none().into());
                    known.get_or_insert_with(text);
                    left == 0
                });
            }
            let Some(text) = texts[usize::from(kind.0)].clone() else { continue };
            if !lexer.is_skipped(kind) || lexer.changes(kind).next().is_some() {
                let piece = pieces.add(Piece::new(text, Some(kind), lexer.literal(kind).is_some()));
                pieces.plain.push(piece);
                continue;
            }
            let after = |byte| lexer.next(lexer.start(mode), byte);
            let is_own =
                |&byte: &u8| after(byte).is_some_and(|at| lexer.record(at).kind == Some(kind));
            let text = b" \n".iter().copied().find(is_own).map_or(text, |byte| [byte].into());
            pieces.separators.push((mode, text));
        }
        pieces.separators.sort_by_key(|(_, text)| (text.len(), text != b" "));
        pieces.sorted()
    }

    fn sorted(mut self) -> Self {
        self.plain.sort_by_key(|id| self.all[id.0 as usize].penalty);
        self
    }

    fn add(&mut self, piece: Piece) -> PieceId {
        self.all.push(piece);
        PieceId(self.all.len() as u32 - 1)
    }

    /// The piece for a text that is no token.
    pub fn text(&mut self, text: &[u8]) -> PieceId {
        self.by_text.get(text).copied().unwrap_or_else(|| {
            let id = self.add(Piece::new(text.into(), None, true));
            self.by_text.insert(text.into(), id);
            id
        })
    }

    /// Short texts of tokens, skipped text and characters, the shortest first and without end.
    pub fn guesses(&self) -> impl Iterator<Item = Vec<u8>> {
        let mut parts: Vec<&[u8]> = self.plain.iter().map(|&id| &self[id].text[..]).collect();
        parts.extend(self.separators.iter().map(|(_, text)| &text[..]));
        parts.extend(self.bytes.chunks(1).filter(|byte| byte.is_ascii()));
        parts.sort_unstable();
        parts.dedup();
        (0_usize..).map(move |number| {
            let higher =
                |&number: &usize| (number - 1).checked_div(parts.len()).filter(|&rest| rest > 0);
            let digits = core::iter::successors(Some(number).filter(|&number| number > 0), higher);
            digits
                .filter_map(|digit| parts.get((digit - 1).checked_rem(parts.len())?))
                .flat_map(|part| *part)
                .copied()
                .collect()
        })
    }

    pub fn separator(&self, mode: Mode) -> &[u8] {
        self.separators.iter().find(|(own, _)| *own == mode).map_or(&[], |(_, text)| text)
    }

    /// Tells `found` of each kind that a match in `start` can come to have, the nearest first, and
    /// how to get the text that leads there. It says whether that is enough.
    pub fn search(
        &self,
        lexer: &Lexer,
        start: State,
        mut found: impl FnMut(Kind, &dyn Fn() -> Vec<u8>) -> bool,
    ) {
        let mut sources = HashMap::<State, (State, u8), FxBuildHasher>::default();
        let mut queue = VecDeque::from([start]);
        while let Some(from) = queue.pop_front() {
            for &byte in &self.bytes {
                let Some(state) = lexer.next(from, byte) else { continue };
                if sources.contains_key(&state) {
                    continue;
                }
                sources.insert(state, (from, byte));
                queue.push_back(state);
                let text = || {
                    let back = |&(from, _): &(State, u8)| (from != start).then(|| sources[&from]);
                    let steps = core::iter::successors(Some((from, byte)), back);
                    let mut text: Vec<_> = steps.map(|(_, byte)| byte).collect();
                    text.reverse();
                    text
                };
                let exits =
                    lexer.exits(state).map(|(Exit::Ahead(_, kind) | Exit::Nested(_, kind))| kind);
                if exits.chain(lexer.record(state).kind).any(|kind| found(kind, &text)) {
                    return;
                }
            }
        }
    }
}
