//! The letters of grammars that have lexers, and texts for rows of them.
//!
//! A letter is what two lexers make of one text. For one grammar, the two are the same.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use murex_runtime::private::lexer::{Change, Code, Exit, Kind};
use rustc_hash::FxHashSet;

use super::network::{Codes, Letters};
use crate::automaton::lookahead::{class_map, classes};
use crate::lexer::Lexer;
use crate::lexer::dfa::DEAD;
use crate::lexer::lexicon::Candidate;
use crate::term::ByteSet;

/// The most texts that are kept for one letter.
const SAMPLES: usize = 4;
/// The most pairs of states of the two lexers.
const MOST_PAIRS: usize = 1 << 18;
/// The most bytes that are lexed in the search for one text.
const FUEL: usize = 200_000;

/// Bytes, the most legible first.
pub fn legible() -> impl Iterator<Item = u8> {
    [b'a'..=b'z', b'1'..=b'9', b'A'..=b'Z', b' '..=b'~', b'\n'..=b'\n', 0..=u8::MAX]
        .into_iter()
        .flatten()
}

/// The most legible byte of each of `classes`, the most legible first.
pub fn representatives(classes: &[ByteSet]) -> Vec<u8> {
    let (map, mut seen) = (class_map(classes), FxHashSet::default());
    legible().filter(|&byte| seen.insert(map[usize::from(byte)])).collect()
}

struct Letter {
    kinds: [Option<Kind>; 2],
    /// Whether text is skipped before it, if some rule asks.
    is_spaced: Option<bool>,
    samples: Vec<Vec<u8>>,
}

/// An input, and where each of its letters is.
pub struct Text {
    pub bytes: Vec<u8>,
    pub spans: Vec<Range<usize>>,
}

pub struct Tokens<'a> {
    sides: [Scanner<'a>; 2],
    letters: Vec<Letter>,
    /// Texts that the rules do not see, the empty one first.
    gaps: Vec<Vec<u8>>,
    /// The two cut every input in the same places, if their tokens that nest are the same.
    #[cfg_attr(not(feature = "analysis"), expect(dead_code, reason = "it is for `diff`"))]
    pub cut_alike: bool,
    /// They have the same rule for each piece of skipped text.
    #[cfg_attr(not(feature = "analysis"), expect(dead_code, reason = "it is for `diff`"))]
    pub name_alike: bool,
}

/// One lexer, run a byte at a time. A token that nests matches all that looks like it.
struct Scanner<'a> {
    lexer: &'a Lexer,
    classes: [u8; 256],
}

impl Scanner<'_> {
    fn next(&self, state: u16, byte: u8) -> u16 {
        let row = self.lexer.dfa.states.get(usize::from(state)).map(|state| &state.row);
        row.map_or(DEAD, |row| row[usize::from(self.classes[usize::from(byte)])])
    }

    fn condition(&self, state: u16) -> Option<(bool, bool)> {
        self.lexer.dfa.states.get(usize::from(state))?.condition
    }

    /// The kinds that can end in `state`, in order, each with what else it takes.
    fn outcomes(&self, state: u16) -> Vec<(Kind, Option<Exit>)> {
        let Some(ending) = self.lexer.kinds.endings.get(usize::from(state)) else {
            return Vec::new();
        };
        let exit = |&exit: &Exit| match exit {
            Exit::Ahead(_, kind) | Exit::Nested(_, kind) => (kind, Some(exit)),
        };
        ending.exits.iter().map(exit).chain(ending.kind.map(|kind| (kind, None))).collect()
    }

    fn candidate(&self, kind: Kind) -> &Candidate {
        &self.lexer.lexicon[self.lexer.kinds.meanings[usize::from(kind.0)].candidates[0]]
    }

    fn holds(&self, mut state: u16, rest: &[u8]) -> bool {
        for &byte in rest {
            match self.condition(state) {
                Some((_, false)) => state = self.next(state, byte),
                settled => return settled.is_some(),
            }
        }
        self.condition(state).is_some_and(|(at_end, _)| at_end)
    }

    /// The tokens that the rules see: each one's kind, its bytes, and whether text was skipped before it.
    fn scan(&self, text: &[u8]) -> Option<Vec<(Kind, Range<usize>, bool)>> {
        let (mut tokens, mut modes) = (Vec::new(), vec![0]);
        let (mut start, mut at, mut is_spaced) = (0, 0, false);
        while at < text.len() {
            let (mut state, mut longest) =
                (self.lexer.dfa.starts[usize::from(*modes.last()?)], None);
            for end in at + 1..=text.len() {
                state = self.next(state, text[end - 1]);
                if state == DEAD {
                    break;
                }
                let ends = self.outcomes(state).into_iter().find(|(_, exit)| match exit {
                    Some(Exit::Ahead(condition, _)) => self.holds(condition.0, &text[end..]),
                    _ => true,
                });
                longest = ends.map(|(kind, _)| (kind, end)).or(longest);
            }
            let (kind, end) = longest?;
            let candidate = self.candidate(kind);
            for change in &candidate.changes {
                match *change {
                    Change::Push(mode) => modes.push(mode.0),
                    Change::Pop => _ = modes.pop(),
                    Change::Switch(mode) => *modes.last_mut()? = mode.0,
                }
            }
            at = end;
            if !candidate.is_more {
                tokens.extend((!candidate.is_skipped).then_some((kind, start..end, is_spaced)));
                (start, is_spaced) = (end, candidate.is_skipped);
            }
        }
        (start == at && !modes.is_empty()).then_some(tokens)
    }
}

impl<'a> Tokens<'a> {
    /// `None` if there would be too many.
    pub fn new(lexers: [&'a Lexer; 2]) -> Option<Self> {
        let sides = lexers.map(|lexer| Scanner { lexer, classes: class_map(&lexer.dfa.classes) });
        let bytes = representatives(&classes(lexers.iter().flat_map(|l| l.dfa.classes.clone())));
        let mut cut_alike = lexers[0].dfa.starts.len() == lexers[1].dfa.starts.len();
        let modes = lexers[0].dfa.starts.len().max(lexers[1].dfa.starts.len());
        let start = |mode| lexers.map(|lexer| *lexer.dfa.starts.get(mode).unwrap_or(&DEAD));
        let mut pending: VecDeque<_> = (0..modes).map(|mode| (start(mode), Vec::new())).collect();
        let mut seen = FxHashSet::from_iter([[DEAD; 2]]);
        let mut samples = BTreeMap::<_, (usize, Vec<Vec<u8>>)>::new();
        while let Some((states, text)) = pending.pop_front() {
            (seen.len() < MOST_PAIRS).then_some(())?;
            let outcomes = [0, 1].map(|side| sides[side].outcomes(states[side]));
            cut_alike &= sides[0].condition(states[0]) == sides[1].condition(states[1]);
            for index in 0..outcomes[0].len().max(outcomes[1].len()) {
                let both = [0, 1].map(|side| outcomes[side].get(index).copied());
                let effects = [0, 1].map(|side| {
                    let own = sides[side].candidate(both[side]?.0);
                    Some((own.is_skipped, own.is_more, &own.changes))
                });
                cut_alike &= effects[0] == effects[1];
                match both.map(|outcome| outcome?.1) {
                    [Some(Exit::Ahead(a, _)), Some(Exit::Ahead(b, _))] => {
                        pending.extend(seen.insert([a.0, b.0]).then_some(([a.0, b.0], Vec::new())));
                    }
                    [Some(Exit::Nested(a, _)), Some(Exit::Nested(b, _))] => cut_alike &= a == b,
                    exits => cut_alike &= exits == [None; 2],
                }
                let (rank, key) = (samples.len(), both.map(|outcome| Some(outcome?.0.0)));
                let (_, texts) = samples.entry(key).or_insert((rank, Vec::new()));
                texts.extend((texts.len() < SAMPLES && !text.is_empty()).then(|| text.clone()));
            }
            for &byte in &bytes {
                let next = [0, 1].map(|side| sides[side].next(states[side], byte));
                pending.extend(seen.insert(next).then(|| (next, [&text[..], &[byte]].concat())));
            }
        }
        let has_spacing =
            lexers.iter().flat_map(|l| &l.written_codes).any(|[near, far]| near != far);
        let spacings: &[_] = if has_spacing { &[Some(false), Some(true)] } else { &[None] };
        let mut samples: Vec<_> = samples.into_iter().collect();
        samples.sort_unstable_by_key(|(_, (rank, _))| *rank);
        let (mut letters, mut gaps, mut name_alike) = (Vec::new(), vec![Vec::new()], true);
        for (kinds, (_, samples)) in samples {
            let kinds = kinds.map(|kind| kind.map(Kind));
            let is_silent = |side: usize| {
                let own = kinds[side].map(|kind| sides[side].candidate(kind));
                own.is_some_and(|own| own.is_skipped || own.is_more)
            };
            let name = |side: usize| kinds[side].map(|kind| &sides[side].candidate(kind).name);
            name_alike &= !is_silent(0) || name(0) == name(1);
            gaps.extend(samples.iter().filter(|_| is_silent(0) || is_silent(1)).cloned());
            let letter = |&is_spaced| Letter { kinds, is_spaced, samples: samples.clone() };
            letters.extend(spacings.iter().map(letter));
        }
        // A comment may need a line's end after it, and a mode two tokens to enter.
        gaps[1..].sort_by_key(|gap| (gap.len(), gap != b" "));
        let few = &gaps[1..gaps.len().min(6)];
        let pairs: Vec<_> =
            few.iter().flat_map(|a| few.iter().map(|b| [&a[..], b].concat())).collect();
        gaps.extend(pairs);
        (letters.len() <= 1 << 16).then_some(Self { sides, letters, gaps, cut_alike, name_alike })
    }

    /// Whether some part of `text` looks like a token that nests, so that the real lexer may cut it
    /// in other places than [`spell`](Self::spell) says.
    pub fn may_nest(&self, text: &[u8]) -> bool {
        let (scanner, starts) = (&self.sides[0], &self.sides[0].lexer.dfa.starts);
        let nests = |state| {
            scanner.outcomes(state).iter().any(|(_, exit)| matches!(exit, Some(Exit::Nested(..))))
        };
        let begins = |from: usize, start: u16| {
            let states = text[from..].iter().scan(start, |state, &byte| {
                *state = scanner.next(*state, byte);
                Some(*state).filter(|&state| state != DEAD)
            });
            states.into_iter().any(nests)
        };
        scanner.lexer.nested.is_some()
            && (0..text.len()).any(|from| starts.iter().any(|&start| begins(from, start)))
    }

    /// What the codes of one of the two grammars stand for.
    pub fn codes(&self, side: usize) -> impl Codes + use<> {
        let written = &self.sides[side].lexer.written_codes;
        let code = |letter: &Letter| {
            let spacing = usize::from(letter.is_spaced == Some(true));
            letter.kinds[side].map_or(Code::default(), |kind| written[usize::from(kind.0)][spacing])
        };
        let long = written.iter().flatten().filter(|code| code.length == 2);
        CodeTable {
            leads: long.map(|code| code.bytes[0]).collect(),
            codes: self.letters.iter().map(code).collect(),
        }
    }

    /// A text that one of the lexers cuts into a letter of each of these. Tokens may not be able
    /// to stand side by side, or in those modes. Also gives the steps that it took.
    pub fn spell(&self, side: usize, row: &[Letters]) -> (Option<Text>, u64) {
        let choices = |letters: Letters| {
            let page = &self.letters[usize::from(letters.page) << 8..];
            self.gaps.iter().flat_map(move |gap| {
                letters.set.iter().map(|at| &page[usize::from(at)]).flat_map(move |letter| {
                    letter.samples.iter().map(move |text| (gap, letter, text))
                })
            })
        };
        let (mut text, mut fuel) =
            (Text { bytes: Vec::new(), spans: Vec::new() }, FUEL + 64 * row.len().pow(2).min(FUEL));
        let (mut open, allowed) = (Vec::new(), fuel);
        while text.spans.len() < row.len() {
            let at = text.spans.len();
            if open.len() == at {
                open.push(choices(row[at]));
            }
            text.bytes.truncate(text.spans.last().map_or(0, |span| span.end));
            let Some((gap, letter, sample)) = open[at].next().filter(|_| fuel > 0) else {
                open.pop();
                if text.spans.pop().is_none() {
                    return (None, (allowed - fuel) as u64 / 4);
                }
                continue;
            };
            text.bytes.extend(gap.iter().chain(sample));
            fuel = fuel.saturating_sub(text.bytes.len());
            if let Some(mut tokens) = self.sides[side].scan(&text.bytes)
                && let Some((kind, span, is_spaced)) = tokens.pop()
                && tokens.iter().map(|token| &token.1).eq(&text.spans)
                && (Some(kind), span.end) == (letter.kinds[side], text.bytes.len())
                && letter.is_spaced.is_none_or(|wanted| wanted == is_spaced)
                && (at == 0 || self.keeps_kinds(side, &tokens, row))
            {
                text.spans.push(span);
            }
        }
        (Some(text), (allowed - fuel) as u64 / 4)
    }

    /// Whether each token is still of its letters. One with a condition depends on what follows it.
    fn keeps_kinds(
        &self,
        side: usize,
        tokens: &[(Kind, Range<usize>, bool)],
        row: &[Letters],
    ) -> bool {
        tokens.iter().zip(row).all(|((kind, ..), letters)| {
            let page = &self.letters[usize::from(letters.page) << 8..];
            letters.set.iter().any(|at| page[usize::from(at)].kinds[side] == Some(*kind))
        })
    }
}

struct CodeTable {
    leads: ByteSet,
    /// One for each letter.
    codes: Vec<Code>,
}

impl Codes for CodeTable {
    fn leads(&self) -> ByteSet {
        self.leads
    }

    fn letters(&self, lead: Option<u8>, bytes: ByteSet) -> Vec<Letters> {
        let fits = |code: &Code| {
            (code.as_bytes().split_last())
                .is_some_and(|(&last, rest)| rest == lead.as_slice() && bytes.contains(last))
        };
        let page = |(page, codes): (u8, &[Code])| {
            let set = (0..=u8::MAX).zip(codes).filter(|(_, code)| fits(code)).map(|(at, _)| at);
            Letters { page, set: set.collect() }
        };
        (0..=u8::MAX).zip(self.codes.chunks(256)).map(page).filter(|l| !l.set.is_empty()).collect()
    }
}

/// A text for a row of letters, which are bytes unless there are `tokens`, and the steps that it took.
pub fn spell(tokens: Option<&Tokens>, side: usize, row: &[Letters]) -> (Option<Text>, u64) {
    if let Some(tokens) = tokens {
        return tokens.spell(side, row);
    }
    let bytes = row.iter().filter_map(|letters| legible().find(|&byte| letters.set.contains(byte)));
    let spans = (0..row.len()).map(|at| at..at + 1).collect();
    (Some(Text { bytes: bytes.collect(), spans }), row.len() as u64)
}
