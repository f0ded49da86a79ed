//! The longest match at one place.
//!
//! To find it, the DFA reads past its end, and the next token reads that text again: with the tokens
//! `a` and `a*b`, `aaaa…` would take quadratic time. So a run notes the states that it was in after
//! its last match, and a later run that comes to one of them at the same offset stops there (Reps,
//! *Maximal-munch tokenization in linear time*). The automata of conditions share those notes.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::nested::Nested;
use super::window::{Edge, Undecided, Window};
use crate::engine::handle::Handle;
use crate::engine::limits::Limits;
use crate::format::lexer::{Exit, Kind, Lexer, State};

/// The bytes between two notes. More saves memory and costs steps.
const STRIDE: usize = 8;

/// A state at an offset.
pub type Place = (State, usize);

/// What a search for tokens reads, and within which limits.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub tables: &'a Handle,
    pub lexer: &'a Lexer<'a>,
    pub window: Window<'a>,
    pub limits: &'a Limits,
}

/// A kind of token, and where it ends.
pub type Match = (Kind, usize);

/// What a run does after a state in which a token may end.
pub enum Visit {
    /// It goes on, and a later run need not come here.
    Pass,
    /// It goes on, and a later run has to come here too.
    Keep,
    Stop,
}

#[derive(Clone, Default)]
pub struct Longest {
    /// Where the run from a place stops, if nothing is to be kept on the way.
    stops: HashMap<Place, Place, FxBuildHasher>,
    /// The size of `stops` at which those that no run can come to are dropped.
    crowded: usize,
    /// The places to note when the runs that are under way stop.
    passed: Vec<Place>,
    /// No run has read past this offset.
    pub frontier: usize,
    pub nested: Nested,
    pub steps: u64,
}

impl Longest {
    pub fn steps(&self) -> u64 {
        self.steps + self.nested.steps
    }

    /// Forgets what no run from `start` on can use.
    #[inline]
    pub fn advance(&mut self, start: usize) {
        if self.stops.len() > self.crowded {
            self.stops.retain(|&(_, offset), _| offset > start);
            self.crowded = 2 * self.stops.len() + 64;
            self.stops.shrink_to(self.crowded);
        }
    }

    /// The longest match at `start` from `state`, and where the DFA stopped.
    pub fn find(
        &mut self,
        setting: &Setting,
        (state, start): Place,
    ) -> Result<(Option<Match>, Place), Undecided> {
        self.advance(start);
        let mut best = None;
        let stop = self.run(setting, (state, start), |this, place| {
            let Some(kind) = this.kind_at(setting, place)?.0 else { return Ok(Visit::Pass) };
            best = Some((kind, place.1));
            Ok(Visit::Keep)
        })?;
        Ok((longer(best, self.nested(setting, stop.0, start)?), stop))
    }

    /// Runs the DFA until it stops, and visits each state after the first in which a token may end.
    #[inline]
    pub fn run(
        &mut self,
        Setting { lexer, window, .. }: &Setting,
        (mut state, mut at): Place,
        mut visit: impl FnMut(&mut Self, Place) -> Result<Visit, Undecided>,
    ) -> Result<Place, Undecided> {
        let (own, start, is_noted) = (self.passed.len(), at, window.edge != Edge::Cut);
        let mut known = None;
        let outcome = loop {
            let Some(byte) = window.get(at) else {
                let goes_on = window.edge == Edge::More && !lexer.record(state).is_final;
                break if goes_on { Err(Undecided::Token(state)) } else { Ok(()) };
            };
            let Some(next) = lexer.next(state, byte) else { break Ok(()) };
            (state, at) = (next, at + 1);
            let record = lexer.record(state);
            if record.kind.is_some() || record.has_exits {
                match visit(self, (state, at)) {
                    Ok(Visit::Pass) => {}
                    Ok(Visit::Keep) => {
                        self.passed.truncate(own);
                        continue;
                    }
                    stop => {
                        self.passed.truncate(own);
                        break stop.map(drop);
                    }
                }
            }
            if at % STRIDE == 0 && is_noted {
                known =
                    (at <= self.frontier).then(|| self.stops.get(&(state, at)).copied()).flatten();
                if known.is_some() {
                    break Ok(());
                }
                self.passed.push((state, at));
            }
        };
        self.steps += (at - start) as u64 + 1;
        let stop = known.unwrap_or((state, at));
        if outcome.is_ok() && is_noted {
            self.frontier = self.frontier.max(at);
            self.stops.extend(self.passed[own..].iter().map(|&place| (place, stop)));
        }
        self.passed.truncate(own);
        outcome.map(|()| stop)
    }

    /// The kind of a token that ends at `place`. Also gives the offset up to which the input was
    /// read for that: the answer is the same wherever it is cut from there on.
    #[inline]
    pub fn kind_at(
        &mut self,
        setting: &Setting,
        (state, at): Place,
    ) -> Result<(Option<Kind>, usize), Undecided> {
        let (record, mut read) = (setting.lexer.record(state), at);
        if record.has_exits {
            for exit in setting.lexer.exits(state) {
                let Exit::Ahead(condition, kind) = exit else { continue };
                let (holds, until) = self.holds(setting, (condition, at))?;
                read = read.max(until);
                if holds {
                    return Ok((Some(kind), read));
                }
            }
        }
        Ok((record.kind, read))
    }

    /// Whether the input from `place` on meets a condition, and how far it was read for that.
    #[inline(never)]
    fn holds(&mut self, setting: &Setting, place: Place) -> Result<(bool, usize), Undecided> {
        let (state, at) =
            self.run(setting, place, |_, _| Ok(Visit::Pass)).map_err(|why| match why {
                Undecided::Token(state) => Undecided::Condition(state),
                other => other,
            })?;
        let record = setting.lexer.record(state);
        Ok(match record.is_final || at == setting.window.end() {
            true => (record.kind.is_some(), at),
            false => (false, at + 1),
        })
    }

    /// The longest match at `start` among the tokens that nest, if the DFA stopped in `state`.
    #[inline]
    pub fn nested(
        &mut self,
        Setting { tables, lexer, window, limits }: &Setting,
        state: State,
        start: usize,
    ) -> Result<Option<Match>, Undecided> {
        let mut best = None;
        if lexer.record(state).has_exits {
            for exit in lexer.exits(state) {
                let Exit::Nested(selector, kind) = exit else { continue };
                let end = self.nested.longest(tables, selector, start, *window, limits)?;
                best = longer(best, end.map(|end| (kind, end)));
            }
        }
        Ok(best)
    }
}

/// The longer match, or of two that are as long, the one of the lower kind.
pub fn longer(a: Option<Match>, b: Option<Match>) -> Option<Match> {
    let rank = |found: Option<Match>| found.map(|(kind, end)| (end, core::cmp::Reverse(kind)));
    if rank(b) > rank(a) { b } else { a }
}
