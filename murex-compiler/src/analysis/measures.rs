//! What guides and prunes a search: the shortest ways to and from each state, and what can come next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{Action, Network, State, StateId};
use crate::term::components::components;
use crate::term::{ByteSet, Id, RuleId};

/// A number of letters. Sums stop at [`FAR`].
pub type Length = u32;

/// The length of a way that does not exist, or that is too long to show.
pub const FAR: Length = 1 << 24;

/// The letters that can come next. Pages are not told apart, so there may be fewer.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ahead {
    pub set: ByteSet,
    pub end: bool,
}

impl Ahead {
    pub fn or(self, other: Self) -> Self {
        Self { set: self.set | other.set, end: self.end || other.end }
    }

    pub fn meets(self, other: Self) -> bool {
        self.end && other.end || !(self.set & other.set).is_empty()
    }
}

/// What is known of one state.
#[derive(Clone, Default)]
pub struct Measure {
    /// The entry of its routine.
    pub routine: StateId,
    /// The shortest way from there, and the state before this one on it.
    pub before: Length,
    pub previous: StateId,
    /// The shortest way to the routine's end, and for a fork, the branch that this takes.
    pub after: Length,
    pub best: StateId,
    /// What the rest of the routine can begin with, and the same with what can follow the routine.
    pub first: Ahead,
    pub ahead: Ahead,
    /// The first state from here that is no mark.
    pub bare: StateId,
    /// A call within a cycle of routines returns here, so a stack can have any number of such frames.
    pub nests: bool,
    /// For an entry: the shortest text around its routine, the call in that, and all calls.
    pub context: Length,
    pub caller: StateId,
    pub callers: Vec<StateId>,
}

/// A network that is ready to be searched.
pub struct Measured {
    pub network: Network,
    measures: Vec<Measure>,
}

/// Dijkstra's queue, in which each state comes out once, with the state that it was reached from.
struct Queue {
    heap: BinaryHeap<Reverse<(Length, StateId, StateId)>>,
    is_done: Vec<bool>,
}

impl Queue {
    fn new(count: usize, starts: impl Iterator<Item = StateId>) -> Self {
        let heap = starts.map(|start| Reverse((0, start, StateId::DEAD))).collect();
        Self { heap, is_done: (0..count).map(|index| index == StateId::DEAD.index()).collect() }
    }

    fn push(&mut self, length: Length, state: StateId, from: StateId) {
        self.heap.push(Reverse((length.min(FAR), state, from)));
    }

    fn pop(&mut self) -> Option<(Length, StateId, StateId)> {
        loop {
            let Reverse(entry) = self.heap.pop()?;
            if !std::mem::replace(&mut self.is_done[entry.1.index()], true) {
                return Some(entry);
            }
        }
    }
}

impl Measured {
    pub fn new(network: Network) -> Self {
        let blank = Measure { after: FAR, ..Measure::default() };
        let mut this = Self { measures: vec![blank; network.states.len()], network };
        let mut users = vec![Vec::new(); this.measures.len()];
        for (id, state) in this.network.all() {
            state.successors().iter().for_each(|next| users[next.index()].push(id));
            if let State::Call { entry, .. } = *state {
                users[entry.index()].push(id);
                this.measures[entry.index()].callers.push(id);
            }
        }
        this.measure_after(&users);
        this.measure_before();
        this.measure_contexts();
        this.look_ahead(&users);
        this.find_nesting();
        this
    }

    #[inline(always)]
    pub fn of(&self, state: StateId) -> &Measure {
        &self.measures[state.index()]
    }

    /// What a state adds to the shortest way through it.
    fn own_length(&self, state: StateId) -> Length {
        match self.network[state] {
            State::Step(Action::Read { .. }, _) => 1,
            State::Call { entry, .. } => self.of(entry).after,
            _ => 0,
        }
    }

    fn measure_after(&mut self, users: &[Vec<StateId>]) {
        let is_end = |(_, state): &(_, &State)| matches!(state, State::Return | State::Accept);
        let mut queue = Queue::new(users.len(), self.network.all().filter(is_end).map(|end| end.0));
        while let Some((after, state, best)) = queue.pop() {
            let bare = match self.network[state] {
                State::Step(Action::Mark(_), next) => self.of(next).bare,
                _ => state,
            };
            let own = &mut self.measures[state.index()];
            (own.after, own.best, own.bare) = (after, best, bare);
            for &user in &users[state.index()] {
                let next = match self.network[user] {
                    State::Call { entry, next } if !queue.is_done[entry.index()] => (next, false),
                    State::Call { next, .. } => (next, queue.is_done[next.index()]),
                    _ => (state, true),
                };
                if let (next, true) = next {
                    queue.push(self.own_length(user) + self.of(next).after, user, next);
                }
            }
        }
    }

    fn measure_before(&mut self) {
        let all = self.network.all().map(|(id, _)| id);
        let entries = all.filter(|&id| !self.of(id).callers.is_empty());
        let mut queue = Queue::new(self.measures.len(), entries.chain(self.network.starts.clone()));
        while let Some((before, state, previous)) = queue.pop() {
            let routine = if previous == StateId::DEAD { state } else { self.of(previous).routine };
            let own = &mut self.measures[state.index()];
            (own.before, own.previous, own.routine) = (before, previous, routine);
            for &next in self.network[state].successors() {
                queue.push(before + self.own_length(state), next, state);
            }
        }
    }

    /// Each call with its callee and what comes after it, by the routine that it is in.
    fn calls(&self) -> Vec<Vec<[StateId; 3]>> {
        let mut calls = vec![Vec::new(); self.measures.len()];
        for (id, state) in self.network.all() {
            if let State::Call { entry, next } = *state {
                calls[self.of(id).routine.index()].push([id, entry, next]);
            }
        }
        calls
    }

    fn measure_contexts(&mut self) {
        let calls = self.calls();
        let mut queue = Queue::new(calls.len(), self.network.starts.iter().copied());
        while let Some((context, routine, caller)) = queue.pop() {
            let own = &mut self.measures[routine.index()];
            (own.context, own.caller) = (context, caller);
            for &[call, entry, next] in &calls[routine.index()] {
                queue.push(context + self.of(call).before + self.of(next).after, entry, call);
            }
        }
    }

    fn find_nesting(&mut self) {
        // `components` takes any graph whose nodes are numbered.
        let (calls, node) = (self.calls(), |id: StateId| RuleId(id.0));
        let starts: Vec<_> = self.network.starts.iter().copied().map(node).collect();
        let callees = |from: RuleId| calls[from.index()].iter().map(|call| node(call[1])).collect();
        for cycle in components(calls.len(), &starts, callees) {
            for &[_, entry, next] in cycle.rules.iter().flat_map(|routine| &calls[routine.index()])
            {
                for state in [next, self.of(next).bare] {
                    self.measures[state.index()].nests |=
                        cycle.rules.binary_search(&node(entry)).is_ok();
                }
            }
        }
    }

    fn look_ahead(&mut self, users: &[Vec<StateId>]) {
        let mut pending: std::collections::VecDeque<_> = self.network.all().map(|s| s.0).collect();
        let mut is_pending = vec![true; users.len()];
        while let Some(state) = pending.pop_back() {
            is_pending[state.index()] = false;
            let first = match self.network[state] {
                State::Accept => Ahead { set: ByteSet::EMPTY, end: true },
                State::Step(Action::Read { letters, .. }, _) => {
                    Ahead { set: letters.set, end: false }
                }
                State::Call { entry, next } => self.then(entry, self.of(next).first),
                ref other => (other.successors().iter())
                    .fold(Ahead::default(), |all, &next| all.or(self.of(next).first)),
            };
            if std::mem::replace(&mut self.measures[state.index()].first, first) != first {
                let is_new =
                    |user: &&StateId| !std::mem::replace(&mut is_pending[user.index()], true);
                users[state.index()]
                    .iter()
                    .filter(is_new)
                    .for_each(|&user| pending.push_front(user));
            }
        }
        let (calls, mut follows) = (self.calls(), vec![Ahead::default(); users.len()]);
        pending.extend(self.network.all().map(|(id, _)| id));
        while let Some(routine) = pending.pop_front() {
            for &[_, entry, next] in &calls[routine.index()] {
                let grown = follows[entry.index()].or(self.then(next, follows[routine.index()]));
                if std::mem::replace(&mut follows[entry.index()], grown) != grown {
                    pending.push_back(entry);
                }
            }
        }
        for state in (0..users.len()).map(StateId::new) {
            self.measures[state.index()].ahead =
                self.then(state, follows[self.of(state).routine.index()]);
        }
    }

    /// What can come next at `state`, if `following` comes after its routine.
    #[inline]
    pub fn then(&self, state: StateId, following: Ahead) -> Ahead {
        let own = self.of(state);
        if own.after == 0 { own.first.or(following) } else { own.first }
    }
}
