//! The finite automaton that follows all of a grammar's guards along a sentence.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::blame::Blame;
use super::follow::{Follow, neighbours};
use super::regular::{Re, Regular, insert};
use super::{Fault, sides};
use crate::automaton::lookahead::classes;
use crate::id::{Id, Interner, id};
use crate::term::{ByteSet, Filter, Guard, RuleId, TermId, Test, Written};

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
    /// What is sure to hold after a word: no character of words is next, or skipped text may be.
    after_word: Re,
    classes: Vec<ByteSet>,
    states: Interner<State, Open>,
    exits: Interner<Exit, Sharing>,
    moves: FxHashMap<State, Arc<[(ByteSet, State)]>>,
    settled: FxHashMap<(Re, Follow), Re>,
    decisions: FxHashMap<(Re, Re), Option<Re>>,
    blame: Blame,
    /// The state that was last read from.
    latest: State,
}

impl Monitor {
    pub fn new(written: &Written) -> Result<Self, Fault> {
        let mut regular = Regular::new();
        let byte = regular.bytes(ByteSet::ALL);
        let anything = regular.repeat(byte, 0, None);
        let sides = sides::translate(written, &mut regular)?;
        let mut monitor = Self {
            after_word: after_word(written, &sides, &mut regular),
            sides,
            anything,
            classes: classes(regular.sets().into_iter()),
            regular,
            states: Interner::default(),
            exits: Interner::default(),
            moves: FxHashMap::default(),
            settled: FxHashMap::default(),
            decisions: FxHashMap::default(),
            blame: Blame::new(written),
            latest: State::START,
        };
        monitor.state(Open {
            sides: Vec::new(),
            pending: Re::ONE,
            after_word: false,
            after_skip: false,
        });
        Ok(monitor)
    }

    /// Counts steps of a product.
    pub fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.regular.work += steps;
        if !self.regular.is_spent() {
            return Ok(());
        }
        let Open { sides, pending, .. } = &self.states[self.latest];
        let guard = self.blame.culprit(&[&sides[..], &[*pending]].concat());
        Err(Fault::TooLarge { guard, limit: self.regular.limit })
    }

    /// `None` if no rest of a sentence will do.
    fn state(&mut self, open: Open) -> Option<State> {
        self.regular.work += 1 + open.sides.len();
        (open.pending != Re::ZERO).then(|| self.states.intern(open))
    }

    /// The truth of `condition`, if `premise` is seen to settle it.
    fn decision(&mut self, premise: Re, condition: Re) -> Option<Re> {
        let (regular, classes) = (&mut self.regular, &self.classes);
        *self.decisions.entry((premise, condition)).or_insert_with(|| {
            let mut truths = [Re::ZERO, Re::ONE].into_iter();
            truths.find(|&truth| regular.decides(premise, condition, truth, classes))
        })
    }

    /// Both conditions. Where the `new` one settles the `old`, many states become one.
    fn conjoin(&mut self, mut old: Re, new: Re) -> Re {
        if old > Re::ONE && new > Re::ONE {
            old = self.decision(new, old).unwrap_or(old);
        }
        let both = self.regular.and(&[old, new]);
        self.blame.inherit(both, &[old, new])
    }

    /// Whether a sentence can end in `state`.
    pub fn accepts(&self, state: State) -> bool {
        self.regular.holds_at_end(self.states[state].pending)
    }

    pub fn is_pending(&self, state: State) -> bool {
        self.states[state].pending != Re::ONE
    }

    /// The number of right sides that `state` follows.
    pub fn filters(&self, state: State) -> usize {
        self.states[state].sides.len()
    }

    /// Whether no condition is open.
    pub fn is_idle(&self, state: State) -> bool {
        !self.is_pending(state) && self.filters(state) == 0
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
        self.state(Open { pending, ..open })
    }

    /// Each state that a byte of `set` leads to, with those bytes.
    pub fn read(&mut self, state: State, set: ByteSet) -> Vec<(ByteSet, State)> {
        self.latest = state;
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
            let derive = |&side: &Re| self.blame.inherit(self.regular.derive(side, byte), &[side]);
            let sides = open.sides.iter().map(derive).collect();
            let pending = self.regular.advance(open.pending, byte);
            self.blame.inherit(pending, &[open.pending]);
            let next = Open { sides, pending, after_word: false, after_skip: false };
            let Some(next) = self.state(next) else { continue };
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
            Test::WordEnd => self.end_word(&mut open),
            Test::SkipEnd => open.after_skip = true,
            Test::Adjacent if open.after_skip => return None,
            Test::Adjacent => {}
            Test::Boundary(_) if !std::mem::take(&mut open.after_word) => {}
            Test::NotAhead(side) | Test::Boundary(side) | Test::Apart(side) => {
                let condition = self.regular.not_ahead(self.sides[&side]);
                self.blame.own(condition, rule);
                open.pending = self.conjoin(open.pending, condition);
            }
        }
        self.state(open)
    }

    /// The boundary that is to come settles most of what `!keyword` still asks.
    fn end_word(&mut self, open: &mut Open) {
        open.after_word = true;
        if self.after_word != Re::ONE && open.pending != Re::ONE {
            open.pending = self.decision(self.after_word, open.pending).unwrap_or(open.pending);
        }
    }

    /// The state in which the body of `rule`, which has this filter, begins.
    pub fn enter(&mut self, state: State, rule: RuleId, filter: Filter) -> (State, Exit) {
        let own = match filter {
            Filter::Without(side) | Filter::Within(side) => self.sides[&side],
            Filter::Word(class) => self.regular.seq(self.anything, self.sides[&class]),
        };
        self.blame.own(own, rule);
        let (open, mut sides) = (self.states[state].clone(), Vec::new());
        for &side in open.sides.iter().chain([&own]).filter(|&&side| side != Re::ZERO) {
            insert(&mut sides, side);
        }
        let place = |side: &Re| sides.binary_search(side).ok();
        let outer = open.sides.iter().map(place).collect();
        let exit = self.exits.intern(Sharing { filter, own: place(&own), outer });
        (self.state(Open { sides, ..open }).unwrap_or(state), exit)
    }

    /// The state after a filter whose body ends in `state`, unless it refuses the text. With no
    /// `exit`, that is `state` itself.
    pub fn leave(&mut self, state: State, exit: Option<Exit>) -> Option<State> {
        let Some(exit) = exit else { return Some(state) };
        let (inner, &Sharing { filter, ref own, ref outer }) =
            (&self.states[state], &self.exits[exit]);
        let side = |place: &Option<usize>| place.map_or(Re::ZERO, |place| inner.sides[place]);
        let own = side(own);
        let matches = self.regular.ends(own);
        let mut open = Open { sides: outer.iter().map(side).collect(), ..*inner };
        let condition = match filter {
            Filter::Without(_) => self.regular.minus(Re::ONE, matches),
            Filter::Within(_) => matches,
            Filter::Word(_) => {
                open.after_word = false;
                if matches != Re::ZERO {
                    self.end_word(&mut open);
                }
                Re::ONE
            }
        };
        self.blame.inherit(condition, &[own]);
        open.pending = self.conjoin(open.pending, condition);
        self.state(open)
    }
}

fn after_word(written: &Written, sides: &FxHashMap<TermId, Re>, regular: &mut Regular) -> Re {
    let class = written.guards().find_map(|(_, guard)| match guard {
        Guard::Test(Test::Boundary(class)) => Some(sides[&class]),
        _ => None,
    });
    let Some(class) = class else { return Re::ONE };
    let mut cases = vec![regular.not_ahead(class)];
    if let Some(skipped) = written.skipped() {
        let body = written.grammar.rule(skipped).body;
        let first = regular.bytes(neighbours(&written.grammar).starts[body.index()].bytes);
        cases.push(regular.ahead(first));
    }
    regular.or(&cases)
}
