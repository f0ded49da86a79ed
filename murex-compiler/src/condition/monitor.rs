//! The finite automaton that follows all of a grammar's guards along a sentence.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::follow::Follow;
use super::regular::{Re, Regular, insert};
use super::{Fault, sides};
use crate::automaton::lookahead::classes;
use crate::id::{Id, Interner, id};
use crate::term::{ByteSet, Filter, RuleId, TermId, Test, Written};

id!(
    /// A state of the [`Monitor`].
    pub State
);
id!(
    /// How to come out of one filter, into the state around it.
    pub Exit
);

impl State {
    /// Nothing is open.
    pub const START: Self = Self(0);
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Open {
    /// What is left of the right side of each filter around this place.
    sides: Vec<Re>,
    /// The condition on the rest of the sentence.
    pending: Re,
    /// A token ends here in a character of words.
    after_word: bool,
    /// Skipped text ends here.
    after_skip: bool,
}

/// Filters whose right sides have come to the same share one entry of [`Open::sides`]. That keeps
/// the states finite where a filter is inside itself, and this is what undoes it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Sharing {
    filter: Filter,
    /// Where the filter's own side is, and each of those around it. **0** is nowhere.
    own: Option<usize>,
    outer: Vec<Option<usize>>,
}

pub struct Monitor {
    regular: Regular,
    sides: FxHashMap<TermId, Re>,
    /// Any bytes.
    anything: Re,
    classes: Vec<ByteSet>,
    states: Interner<State, Open>,
    exits: Interner<Exit, Sharing>,
    moves: FxHashMap<State, Arc<[(ByteSet, State)]>>,
    settled: FxHashMap<(Re, Follow), Re>,
    /// The guard that each state stems from, and how many states each guard has.
    causes: Vec<RuleId>,
    counts: Vec<usize>,
}

impl Monitor {
    pub fn new(written: &Written) -> Result<Self, Fault> {
        let mut regular = Regular::new();
        let byte = regular.bytes(ByteSet::ALL);
        let anything = regular.repeat(byte, 0, None);
        let mut monitor = Self {
            sides: sides::translate(written, &mut regular)?,
            anything,
            classes: classes(regular.sets().into_iter()),
            regular,
            states: Interner::default(),
            exits: Interner::default(),
            moves: FxHashMap::default(),
            settled: FxHashMap::default(),
            causes: Vec::new(),
            counts: vec![0; written.roles.len()],
        };
        let first = written.guards().next().map_or(RuleId::new(0), |(rule, _)| rule);
        monitor.state(
            Open { sides: Vec::new(), pending: Re::ONE, after_word: false, after_skip: false },
            first,
        );
        Ok(monitor)
    }

    /// Counts steps of a product. Past the limit, the guard with the most states is at fault.
    pub fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.regular.work += steps;
        if !self.regular.is_spent() {
            return Ok(());
        }
        let most = (0..self.counts.len()).max_by_key(|&rule| self.counts[rule]);
        Err(Fault::TooLarge { guard: RuleId::new(most.unwrap_or(0)), limit: self.regular.limit })
    }

    /// `None` if no rest of a sentence will do.
    fn state(&mut self, open: Open, cause: RuleId) -> Option<State> {
        self.regular.work += 1 + open.sides.len();
        let state = (open.pending != Re::ZERO).then(|| self.states.intern(open))?;
        if state.index() == self.causes.len() {
            self.causes.push(cause);
            self.counts[cause.index()] += 1;
        }
        Some(state)
    }

    /// Whether a sentence can end in `state`.
    pub fn accepts(&self, state: State) -> bool {
        self.regular.holds_at_end(self.states[state].pending)
    }

    pub fn is_pending(&self, state: State) -> bool {
        self.states[state].pending != Re::ONE
    }

    /// `state` without its condition if all that can `follow` meets it, and `None` if nothing does.
    pub fn settle(&mut self, state: State, follow: Follow) -> Option<State> {
        let open = self.states[state].clone();
        let (regular, condition) = (&mut self.regular, open.pending);
        let pending = *self.settled.entry((condition, follow)).or_insert_with(|| {
            let bytes = self.classes.iter().filter_map(|&class| (class & follow.bytes).pop());
            let mut outcomes: Vec<_> = bytes.map(|byte| regular.advance(condition, byte)).collect();
            let at_end = if regular.holds_at_end(condition) { Re::ONE } else { Re::ZERO };
            outcomes.extend(follow.end.then_some(at_end));
            let is_certain = |&truth: &Re| outcomes.iter().all(|&outcome| outcome == truth);
            [Re::ZERO, Re::ONE].into_iter().find(is_certain).unwrap_or(condition)
        });
        self.state(Open { pending, ..open }, self.causes[state.index()])
    }

    /// Each state that a byte of `set` leads to, with those bytes.
    pub fn read(&mut self, state: State, set: ByteSet) -> Vec<(ByteSet, State)> {
        let moves = self.moves.get(&state).cloned().unwrap_or_else(|| self.explore(state));
        let within = moves.iter().map(|&(bytes, next)| (bytes & set, next));
        within.filter(|(bytes, _)| !bytes.is_empty()).collect()
    }

    fn explore(&mut self, state: State) -> Arc<[(ByteSet, State)]> {
        let open = self.states[state].clone();
        // Most bytes end every side at once, and need not be told apart.
        let firsts = open.sides.iter().map(|&side| self.regular.first(side));
        let telling = match open.pending {
            Re::ONE => firsts.fold(ByteSet::EMPTY, |all, first| all | first),
            _ => ByteSet::ALL,
        };
        let mut classes = self.classes.clone();
        classes.retain(|&class| !(class & telling).is_empty());
        classes.push(ByteSet::ALL - telling);

        let mut moves: Vec<(ByteSet, State)> = Vec::new();
        for class in classes {
            let Some(byte) = class.iter().next() else { continue };
            let sides = open.sides.iter().map(|&side| self.regular.derive(side, byte)).collect();
            let pending = self.regular.advance(open.pending, byte);
            let next = Open { sides, pending, after_word: false, after_skip: false };
            let Some(next) = self.state(next, self.causes[state.index()]) else { continue };
            match moves.iter_mut().find(|(_, known)| *known == next) {
                Some((bytes, _)) => *bytes |= class,
                None => moves.push((class, next)),
            }
        }
        self.moves.entry(state).or_insert(moves.into()).clone()
    }

    /// The state after the test of `rule`, unless that fails.
    pub fn test(&mut self, state: State, rule: RuleId, test: Test) -> Option<State> {
        let mut open = self.states[state].clone();
        match test {
            Test::WordEnd => open.after_word = true,
            Test::SkipEnd => open.after_skip = true,
            Test::Adjacent if open.after_skip => return None,
            Test::Adjacent => {}
            Test::Boundary(_) if !std::mem::take(&mut open.after_word) => {}
            Test::NotAhead(side) | Test::Boundary(side) | Test::Apart(side) => {
                let condition = self.regular.not_ahead(self.sides[&side]);
                open.pending = self.regular.and(&[open.pending, condition]);
            }
        }
        self.state(open, rule)
    }

    /// The state in which the body of `rule`, which has this filter, begins.
    pub fn enter(&mut self, state: State, rule: RuleId, filter: Filter) -> (State, Exit) {
        let own = match filter {
            Filter::Without(side) | Filter::Within(side) => self.sides[&side],
            Filter::Word(class) => self.regular.seq(self.anything, self.sides[&class]),
        };
        let (open, mut sides) = (self.states[state].clone(), Vec::new());
        for &side in open.sides.iter().chain([&own]).filter(|&&side| side != Re::ZERO) {
            insert(&mut sides, side);
        }
        let place = |side: &Re| sides.binary_search(side).ok();
        let outer = open.sides.iter().map(place).collect();
        let exit = self.exits.intern(Sharing { filter, own: place(&own), outer });
        (self.state(Open { sides, ..open }, rule).unwrap_or(state), exit)
    }

    /// The state after a filter whose body ends in `state`, unless it refuses the text. With no
    /// `exit`, that is `state` itself.
    pub fn leave(&mut self, state: State, exit: Option<Exit>) -> Option<State> {
        let Some(exit) = exit else { return Some(state) };
        let (inner, Sharing { filter, own, outer }) = (&self.states[state], &self.exits[exit]);
        let side = |place: &Option<usize>| place.map_or(Re::ZERO, |place| inner.sides[place]);
        let matches = self.regular.ends(side(own));
        let mut open = Open { sides: outer.iter().map(side).collect(), ..*inner };
        let condition = match filter {
            Filter::Without(_) => self.regular.minus(Re::ONE, matches),
            Filter::Within(_) => matches,
            Filter::Word(_) => {
                open.after_word = matches != Re::ZERO;
                Re::ONE
            }
        };
        open.pending = self.regular.and(&[open.pending, condition]);
        self.state(open, self.causes[state.index()])
    }
}
