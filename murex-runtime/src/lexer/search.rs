//! The longest sentence at one place in a text.
//!
//! A match is a sentence by itself, so it is cut into tokens as if the text ended where it does. Its
//! last token may then be shorter than the text's, or fall into several. An *attempt* tries all ends
//! from the furthest down, and takes together those for which a token comes out the same.

use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};
use rustc_hash::FxBuildHasher;

use super::longest::{Longest, Match, Place, Visit, longer};
use super::scanner::Setting;
use super::window::{Edge, Undecided, Window};
use crate::engine::handle::Handle;
use crate::engine::limits::Cause;
use crate::engine::prefixes::{EMPTY, Interner, Prefix, Prefixes};
use crate::format::lexer::{Change, Kind, Lexer, Mode, State};

/// The bytes between two looks at whether an earlier attempt has been here.
const STRIDE: usize = 8;

/// The records past which a search starts afresh when it can.
const CROWDED: usize = 1 << 16;

/// The steps of the work limit that trying one token counts for.
const TOKEN_WORK: u64 = 8;

/// All that is known after some tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context {
    prefix: Prefix,
    mode: Mode,
    /// The modes to go back to.
    modes: u32,
    is_spaced: bool,
    is_more: bool,
}

/// A place where a token begins, if the match ends in `least..=most`.
#[derive(Clone, Copy)]
struct Boundary {
    start: usize,
    least: usize,
    most: usize,
    context: Context,
    /// Where its own begin in [`Attempts::ends`].
    ends: usize,
    /// Where the DFA stopped, and the longest token that nests.
    stop: State,
    nested: Option<Match>,
}

/// Why an attempt has no answer.
pub enum Stop {
    /// It depends on input that is yet to come.
    Pending,
    Limit(Cause),
}

impl From<Undecided> for Stop {
    fn from(undecided: Undecided) -> Self {
        if let Undecided::Limit(cause) = undecided { Self::Limit(cause) } else { Self::Pending }
    }
}

/// What the attempts on one text share. Their starts must not decrease.
pub struct Attempts {
    prefixes: Prefixes,
    first: Context,
    modes: Interner<(Mode, u32)>,
    steps: HashMap<(Prefix, Kind, bool), Option<Prefix>, FxBuildHasher>,
    /// Places from which an attempt has found no end that a later start could use.
    tried: HashSet<(Place, Context), FxBuildHasher>,
    /// No attempt has read past this offset.
    frontier: usize,
    longest: Longest,
    boundaries: Vec<Boundary>,
    /// For each boundary, the places at which its token may end, in ascending order.
    ends: Vec<Place>,
    tokens: u64,
}

impl Attempts {
    pub fn new(tables: &Handle) -> Self {
        let (prefixes, prefix) = Prefixes::new(tables.clone());
        let (mode, modes) = (Mode::default(), EMPTY);
        Self {
            prefixes,
            first: Context { prefix, mode, modes, is_spaced: false, is_more: false },
            modes: Interner::default(),
            steps: HashMap::default(),
            tried: HashSet::default(),
            frontier: 0,
            longest: Longest::default(),
            boundaries: Vec::new(),
            ends: Vec::new(),
            tokens: 0,
        }
    }

    pub fn work(&self) -> u64 {
        TOKEN_WORK * self.tokens + self.longest.steps() + self.prefixes.work()
    }

    /// Whether it holds much, none of which an attempt from `start` on needs.
    pub fn is_stale(&self, start: usize) -> bool {
        start >= self.frontier
            && self.prefixes.size() + self.steps.len() + self.tried.len() > CROWDED
    }

    /// The end of the longest sentence at `start`. It stops when [`work`](Self::work) passes `most`.
    pub fn longest(
        &mut self,
        setting: &Setting,
        start: usize,
        most: u64,
    ) -> Result<Option<usize>, Stop> {
        self.longest.advance(start);
        self.boundaries.clear();
        self.ends.clear();
        let mut best = self.enter(setting, self.first, start, start..=setting.window.end())?;
        while let Some(mut boundary) = self.boundaries.pop() {
            if boundary.most < boundary.least.max(boundary.start + 1) {
                self.ends.truncate(boundary.ends);
                continue;
            }
            self.tokens += 1;
            if self.work() > most {
                return Err(Stop::Limit(Cause::Work));
            }
            let (found, least) = self.token(&cut(setting, boundary.most), &mut boundary)?;
            let range = least.max(boundary.least)..=boundary.most;
            self.boundaries.push(Boundary { most: least - 1, ..boundary });
            if let Some((kind, end)) = found
                && let Some(context) = self.after(setting.lexer, boundary.context, kind)
            {
                best = best.max(self.enter(setting, context, end, range)?);
            }
        }
        Ok(best)
    }

    /// Adds a boundary, and gives its `start` if a match can end there.
    fn enter(
        &mut self,
        setting: &Setting,
        context: Context,
        start: usize,
        range: core::ops::RangeInclusive<usize>,
    ) -> Result<Option<usize>, Stop> {
        let (least, mut most) = range.into_inner();
        let is_end = least == start && context.prefix.is_sentence && !context.is_more;
        if is_end {
            // All that is left to try ends sooner.
            self.boundaries.clear();
            self.ends.clear();
        }
        let (setting, ends, mut block) = (cut(setting, most), self.ends.len(), start / STRIDE);
        let first = (setting.lexer.start(context.mode), start);
        let (stop, at) = self.longest.run(&setting, first, |_, place @ (state, at)| {
            // Past the end of a token, it no longer matters where that began.
            let record = setting.lexer.record(state);
            let is_settled = record.kind.is_some() && !record.may_nest && least <= at;
            if is_settled
                && setting.window.edge != Edge::Cut
                && core::mem::replace(&mut block, at / STRIDE) != block
                && !self.tried.insert((place, context))
            {
                most = at - 1;
                return Ok(Visit::Stop);
            }
            self.ends.push(place);
            Ok(Visit::Keep)
        })?;
        self.frontier = self.frontier.max(at);
        let nested = self.longest.nested(&setting, stop, start)?;
        self.boundaries.push(Boundary { start, least, most, context, ends, stop, nested });
        Ok(is_end.then_some(start))
    }

    /// The token at the last boundary, and the least end of a match for which it is the same.
    fn token(
        &mut self,
        setting: &Setting,
        boundary: &mut Boundary,
    ) -> Result<(Option<Match>, usize), Stop> {
        let Boundary { start, most, ends, .. } = *boundary;
        while self.ends.len() > ends && self.ends.pop_if(|(_, end)| *end > most).is_some() {}
        if boundary.nested.is_some_and(|(_, end)| end > most) {
            boundary.nested = self.longest.nested(setting, boundary.stop, start)?;
        }
        let (mut found, mut least) = (None, start + 1);
        for &place in self.ends[ends..].iter().rev() {
            let (kind, read) = self.longest.kind_at(setting, place)?;
            (found, least) = (kind.map(|kind| (kind, place.1)), least.max(read));
            if found.is_some() {
                break;
            }
        }
        let found = longer(found, boundary.nested);
        Ok((found, least.max(found.map_or(0, |(_, end)| end))))
    }

    /// `context` and then a token of this kind, if a sentence can go on so.
    fn after(&mut self, lexer: &Lexer, mut context: Context, kind: Kind) -> Option<Context> {
        let Context { prefix, is_spaced, .. } = context;
        let code = lexer.code(kind, is_spaced);
        if code.length > 0 {
            context.prefix = (*self.steps.entry((prefix, kind, is_spaced)).or_insert_with(|| {
                code.as_bytes()
                    .iter()
                    .try_fold(prefix, |prefix, &byte| self.prefixes.after(prefix, byte))
            }))?;
        }
        for change in lexer.changes(kind) {
            (context.mode, context.modes) = match change {
                Change::Switch(mode) => (mode, context.modes),
                Change::Push(mode) => (mode, self.modes.intern((context.mode, context.modes))),
                Change::Pop => *self.modes.get(context.modes)?,
            };
        }
        context.is_more = lexer.is_more(kind);
        context.is_spaced = if context.is_more { is_spaced } else { code.length == 0 };
        Some(context)
    }
}

/// The same text, as if it ended at `end`.
fn cut<'a>(setting: &Setting<'a>, end: usize) -> Setting<'a> {
    let Window { bytes, base, .. } = setting.window;
    match end < setting.window.end() {
        true => Setting {
            window: Window { bytes: &bytes[..end - base], base, edge: Edge::Cut },
            ..*setting
        },
        false => *setting,
    }
}
