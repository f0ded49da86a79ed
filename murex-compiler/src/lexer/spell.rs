//! Finds a text for a sentence of codes, for examples in messages and for `murex generate`.
//!
//! A token's text is a walk through the DFA. Skipped text goes between two tokens where the first
//! could go on into the second. Conditions and nesting are not looked at, so a caller that needs
//! a sentence has to check it.

use std::collections::VecDeque;

use murex_runtime::private::lexer::{Change, Code, Exit, Mode};
use rustc_hash::FxHashMap;

use super::Lexer;
use super::dfa::DEAD;
use super::lexicon::Candidate;
use crate::automaton::lookahead::class_map;

/// Gives a number below its argument.
pub type Chance<'a> = &'a mut dyn FnMut(usize) -> usize;

/// The most pieces of skipped text that are put before one token.
const PIECES: usize = 4;

pub struct Speller<'a> {
    lexer: &'a Lexer,
    classes: [u8; 256],
    /// For each code, the kinds that have it, and whether that says if text is skipped before them.
    kinds: FxHashMap<Code, Vec<(usize, Option<bool>)>>,
    /// The kinds that the rules do not see.
    silent: Vec<usize>,
    predecessors: Vec<Vec<u16>>,
    /// For each kind, the states in which it ends.
    ends: Vec<Vec<u16>>,
    /// For each kind that has been met, how far each state is from such an end.
    distances: FxHashMap<usize, FxHashMap<u16, usize>>,
}

/// A text under way.
struct Draft {
    text: Vec<u8>,
    modes: Vec<Mode>,
    /// Where the DFA is at the end of the last match.
    last: u16,
}

/// A match: its kind, its text, and where the DFA is after that.
type Piece = (usize, Vec<u8>, u16);

impl<'a> Speller<'a> {
    /// `codes` has those of each kind.
    pub fn new(lexer: &'a Lexer, codes: &[[Code; 2]]) -> Self {
        let (mut kinds, mut silent) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for (kind, &[near, far]) in codes.iter().enumerate() {
            if near.length == 0 {
                silent.push(kind);
            } else if near == far {
                kinds.entry(near).or_default().push((kind, None));
            } else {
                kinds.entry(near).or_default().push((kind, Some(false)));
                kinds.entry(far).or_default().push((kind, Some(true)));
            }
        }
        let mut predecessors = vec![Vec::new(); lexer.dfa.states.len()];
        let mut ends = vec![Vec::new(); codes.len()];
        for (number, (state, ending)) in
            (0..).zip(lexer.dfa.states.iter().zip(&lexer.kinds.endings))
        {
            let nexts = state.row.chunk_by(u16::eq).map(|run| run[0]).filter(|&next| next != DEAD);
            nexts.for_each(|next| predecessors[usize::from(next)].push(number));
            let exits =
                ending.exits.iter().map(|(Exit::Ahead(_, kind) | Exit::Nested(_, kind))| *kind);
            exits.chain(ending.kind).for_each(|kind| ends[usize::from(kind.0)].push(number));
        }
        let (classes, distances) = (class_map(&lexer.dfa.classes), FxHashMap::default());
        Self { lexer, classes, kinds, silent, predecessors, ends, distances }
    }

    /// Without `chance`, the text is short and plain. A code that is cut short at the end is left out.
    pub fn spell(&mut self, mut sentence: &[u8], mut chance: Option<Chance>) -> Option<Vec<u8>> {
        let mut draft = Draft { text: Vec::new(), modes: vec![Mode::default()], last: DEAD };
        while let [first, rest @ ..] = sentence {
            let mut code = Code { bytes: [*first, 0], length: 1 };
            if !self.kinds.contains_key(&code) {
                let Some(&second) = rest.first() else { break };
                code = Code { bytes: [*first, second], length: 2 };
            }
            sentence = &sentence[code.length.into()..];
            let &(kind, is_spaced) = self.kinds.get(&code)?.first()?;
            self.token(&mut draft, kind, is_spaced, &mut chance)?;
        }
        Some(draft.text)
    }

    fn candidate(&self, kind: usize) -> &'a Candidate {
        &self.lexer.lexicon[self.lexer.kinds.meanings[kind].candidates[0]]
    }

    /// Adds a token that counts as this kind does, and what has to come before it.
    fn token(
        &mut self,
        draft: &mut Draft,
        kind: usize,
        is_spaced: Option<bool>,
        chance: &mut Option<Chance>,
    ) -> Option<()> {
        let meanings = &self.lexer.kinds.meanings;
        let mut wants_space =
            is_spaced.unwrap_or_else(|| draft.last != DEAD && roll(chance, 3) == 1);
        for _ in 0..PIECES {
            let mode = *draft.modes.last()?;
            let is_alike = |&other: &usize| {
                let (own, other_own) = (self.candidate(kind), self.candidate(other));
                meanings[other].mode == mode
                    && own.meaning == other_own.meaning
                    && !self.silent.contains(&other)
            };
            let alike = [kind].into_iter().chain(0..meanings.len()).find(is_alike);
            let piece = alike.and_then(|kind| self.walk(kind, chance));
            let before = match &piece {
                None => self.silent_piece(draft, true, chance),
                Some(_) if is_spaced == Some(false) => None,
                Some((_, text, _)) if wants_space || self.goes_on(draft, text) => {
                    self.silent_piece(draft, false, chance)
                }
                Some(_) => None,
            };
            match before {
                Some(before) => self.add(draft, before)?,
                None => return self.add(draft, piece?),
            }
            wants_space = false;
        }
        None
    }

    fn next(&self, state: u16, byte: u8) -> u16 {
        let row = self.lexer.dfa.states.get(usize::from(state)).map(|state| &state.row);
        row.map_or(DEAD, |row| row[usize::from(self.classes[usize::from(byte)])])
    }

    /// Whether the last match could go on into `text`.
    fn goes_on(&self, draft: &Draft, text: &[u8]) -> bool {
        self.next(draft.last, text[0]) != DEAD
    }

    /// A match that the rules do not see. It `changes` the mode, or else is plain skipped text.
    fn silent_piece(
        &mut self,
        draft: &Draft,
        changes: bool,
        chance: &mut Option<Chance>,
    ) -> Option<Piece> {
        let mut kinds = self.silent.clone();
        kinds.retain(|&kind| {
            let own = self.candidate(kind);
            Some(&self.lexer.kinds.meanings[kind].mode) == draft.modes.last()
                && if changes {
                    !own.changes.is_empty()
                } else {
                    own.changes.is_empty() && !own.is_more
                }
        });
        // Most gaps are a plain space, and a line's end is needed after some comments.
        if !changes && roll(chance, 8) != 1 {
            let start = self.lexer.dfa.starts[usize::from(draft.modes.last()?.0)];
            for byte in [b' ', b'\n'].into_iter().filter(|&byte| !self.goes_on(draft, &[byte])) {
                let state = self.next(start, byte);
                let kind =
                    self.lexer.kinds.endings.get(usize::from(state)).and_then(|ending| ending.kind);
                if let Some(kind) =
                    kind.map(|kind| kind.0.into()).filter(|kind| kinds.contains(kind))
                {
                    return Some((kind, vec![byte], state));
                }
            }
        }
        let mut pieces: Vec<_> =
            kinds.into_iter().filter_map(|kind| self.walk(kind, chance)).collect();
        pieces.retain(|(_, text, _)| changes || !self.goes_on(draft, text));
        (!pieces.is_empty()).then(|| pieces.swap_remove(roll(chance, pieces.len())))
    }

    fn add(&self, draft: &mut Draft, (kind, text, state): Piece) -> Option<()> {
        for change in &self.candidate(kind).changes {
            match *change {
                Change::Push(mode) => draft.modes.push(mode),
                Change::Pop => _ = draft.modes.pop(),
                Change::Switch(mode) => *draft.modes.last_mut()? = mode,
            }
        }
        draft.text.extend(text);
        draft.last = state;
        Some(())
    }

    /// A text of this kind: a few steps by chance, and then the shortest way to its end.
    fn walk(&mut self, kind: usize, chance: &mut Option<Chance>) -> Option<Piece> {
        self.measure(kind);
        let distances = &self.distances[&kind];
        let mut state = self.lexer.dfa.starts[usize::from(self.lexer.kinds.meanings[kind].mode.0)];
        let (mut text, free) = (Vec::new(), roll(chance, 6));
        loop {
            let distance = *distances.get(&state)?;
            let most = if text.len() < free { Some(distance + 3) } else { distance.checked_sub(1) };
            let fits = |byte: &u8| {
                distances.get(&self.next(state, *byte)).is_some_and(|&far| Some(far) <= most)
            };
            let legible = [b'a'..=b'z', b'1'..=b'9', b'A'..=b'Z', b' '..=b'~', 0..=u8::MAX];
            let from = if chance.is_some() { 3 * usize::from(roll(chance, 4) > 0) } else { 0 };
            let mut choices =
                legible[from..].iter().map(|range| Vec::from_iter(range.clone().filter(fits)));
            let Some(bytes) = choices.find(|bytes| !bytes.is_empty()) else {
                return Some((kind, text, state));
            };
            text.push(bytes[roll(chance, bytes.len())]);
            state = self.next(state, *text.last()?);
        }
    }

    fn measure(&mut self, kind: usize) {
        self.distances.entry(kind).or_insert_with(|| {
            let mut pending: VecDeque<_> =
                self.ends[kind].iter().map(|&state| (state, 0)).collect();
            let mut distances: FxHashMap<_, _> = pending.iter().copied().collect();
            while let Some((state, distance)) = pending.pop_front() {
                for &before in &self.predecessors[usize::from(state)] {
                    distances.entry(before).or_insert_with(|| {
                        pending.push_back((before, distance + 1));
                        distance + 1
                    });
                }
            }
            distances
        });
    }
}

/// A number below `bound`, which without `chance` is 0.
fn roll(chance: &mut Option<Chance>, bound: usize) -> usize {
    chance.as_mut().map_or(0, |chance| chance(bound))
}
