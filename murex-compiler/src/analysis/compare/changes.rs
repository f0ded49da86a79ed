//! What a change to a grammar touches. The rest needs no search.
//!
//! The two networks are walked side by side, and each step is paired with its like. A path that has
//! just paired steps is a path of the other network too, however the pairs were chosen.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::analysis::network::product::{Memory, Watcher, Ways, product};
use crate::analysis::network::{Action, Letters, Network, State, StateId};
use crate::term::{ByteSet, Id, Written};

/// How far ahead two steps are compared, to choose among several that could be paired.
const DEPTH: usize = 10;
/// The most comparisons of two steps.
const FUEL: usize = 1 << 26;

/// What one network has that the other does not.
#[derive(Default)]
pub struct Changes {
    states: FxHashSet<StateId>,
    /// For a paired step, the letters that its counterpart does not read.
    letters: FxHashMap<StateId, ByteSet>,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.states.is_empty() && self.letters.is_empty()
    }

    /// The paths of `network` that have at least `count` changes.
    pub fn paths(&self, network: &Network, count: u32) -> Option<Network> {
        product(network, &mut Counter { changes: self, count })
    }
}

struct Counter<'a> {
    changes: &'a Changes,
    count: u32,
}

impl Watcher for Counter<'_> {
    fn arrive(&mut self, state: StateId, memory: Memory) -> Memory {
        Memory((memory.0 + u32::from(self.changes.states.contains(&state))).min(self.count))
    }

    fn step(&mut self, state: StateId, action: Action, memory: Memory) -> Ways {
        match (action, self.changes.letters.get(&state)) {
            (Action::Read { letters, is_skipped }, Some(&own)) if memory.0 < self.count => {
                let ways = [(letters.set - own, memory), (own, Memory(memory.0 + 1))];
                let read = |set| Action::Read { letters: Letters { set, ..letters }, is_skipped };
                let ways = ways.into_iter().filter(|(set, _)| !set.is_empty());
                ways.map(|(set, memory)| (Some(read(set)), memory)).collect()
            }
            _ => vec![(Some(action), memory)],
        }
    }

    fn accepts(&self, memory: Memory) -> bool {
        memory.0 == self.count
    }
}

/// For each state, a hash of what is up to one step ahead, up to two, and so on.
fn signatures(network: &Network, written: &Written) -> Vec<[u32; DEPTH]> {
    let hash = FxBuildHasher;
    let name = |entry| network.origin(entry).rule.map(|rule| &written.grammar.rule(rule).name);
    let own = |state: &State| match *state {
        State::Step(action, _) => hash.hash_one(action),
        State::Call { entry, .. } => hash.hash_one(name(entry)),
        _ => hash.hash_one(std::mem::discriminant(state)) ^ 1,
    };
    let mut all: Vec<_> = network.states.iter().map(|state| [own(state) as u32; DEPTH]).collect();
    for depth in 1..DEPTH {
        for (id, state) in network.all() {
            let join = |sum: u32, next: &StateId| {
                hash.hash_one((sum, all[next.index()][depth - 1])) as u32
            };
            all[id.index()][depth] = state.successors().iter().fold(all[id.index()][0], join);
        }
    }
    all
}

/// The states that are no forks and that `state` leads to by forks alone, in order.
fn steps(network: &Network, state: StateId) -> Vec<StateId> {
    let (mut steps, mut pending, mut seen) = (Vec::new(), vec![state], FxHashSet::default());
    while let Some(state) = pending.pop() {
        match &network[state] {
            State::Fork(branches) if seen.insert(state) => pending.extend(branches.iter().rev()),
            State::Fork(_) => {}
            _ => steps.push(state),
        }
    }
    steps
}

/// The changes of each network, or `None` if they are too large to compare. If the `order` counts,
/// so does a step that has moved past another, and whether a letter is skipped.
pub fn changes(
    networks: [&Network; 2],
    written: [&Written; 2],
    order: bool,
) -> Option<[Changes; 2]> {
    let [old, new] = networks;
    let signatures = [0, 1].map(|side| signatures(networks[side], written[side]));
    let likeness = |a: StateId, b: StateId| {
        let can_pair = match (&old[a], &new[b]) {
            (
                &State::Step(Action::Read { letters, is_skipped }, _),
                &State::Step(Action::Read { letters: other, is_skipped: is_too }, _),
            ) => letters.common(other).is_some() && (is_skipped == is_too || !order),
            (State::Step(a, _), State::Step(b, _)) => a == b,
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        };
        let both = signatures[0][a.index()].iter().zip(&signatures[1][b.index()]);
        can_pair.then(|| both.take_while(|(a, b)| a == b).count())
    };
    let (mut changes, mut fuel) = (<[Changes; 2]>::default(), FUEL);
    let (mut pending, mut seen) = (vec![(old.starts[0], new.starts[0])], FxHashSet::default());
    while let Some((a, b)) = pending.pop() {
        if !seen.insert((a, b)) {
            continue;
        }
        let (ours, theirs) = (steps(old, a), steps(new, b));
        let same = |(at, &a): (usize, &StateId)| {
            theirs.get(at).is_some_and(|&b| likeness(a, b) == Some(DEPTH)).then_some(at)
        };
        let mut partners: Vec<_> = ours.iter().enumerate().map(same).collect();
        let mut is_free: Vec<_> =
            (0..theirs.len()).map(|at| partners.get(at) != Some(&Some(at))).collect();
        // The closest likenesses are paired first, and calls of other names last.
        for least in [DEPTH, 2, 1, 0] {
            for (&a, partner) in ours.iter().zip(&mut partners).filter(|(_, p)| p.is_none()) {
                let free = (0..theirs.len()).rev().filter(|&at| is_free[at]);
                let best = free.max_by_key(|&at| likeness(a, theirs[at]));
                *partner = best.filter(|&at| likeness(a, theirs[at]) >= Some(least));
                partner.iter().for_each(|&at| is_free[at] = false);
                fuel = fuel.checked_sub(theirs.len())?;
            }
        }
        fuel = fuel.checked_sub(16 + 4 * (ours.len() + theirs.len()))?;
        let mut sorted: Vec<_> = partners.iter().flatten().copied().collect();
        sorted.sort_unstable();
        let (mut sorted, mut latest) = (sorted.into_iter(), 0);
        for (&a, partner) in ours.iter().zip(partners) {
            let Some(at) = partner else {
                changes[0].states.insert(a);
                continue;
            };
            let b = theirs[at];
            latest = latest.max(at);
            // A step keeps its place if just those that were before it still are.
            if order && (sorted.next() != Some(at) || latest != at) {
                changes[0].states.insert(a);
                changes[1].states.insert(b);
            }
            match (&old[a], &new[b]) {
                (
                    State::Step(Action::Read { letters, .. }, _),
                    State::Step(Action::Read { letters: other, .. }, _),
                ) => {
                    let own = [(a, letters.set - other.set), (b, other.set - letters.set)];
                    for (changes, (state, set)) in changes.iter_mut().zip(own) {
                        if !set.is_empty() {
                            *changes.letters.entry(state).or_default() |= set;
                        }
                    }
                }
                (State::Call { entry, .. }, State::Call { entry: other, .. }) => {
                    pending.push((*entry, *other))
                }
                _ => {}
            }
            pending.extend(
                old[a].successors().iter().copied().zip(new[b].successors().iter().copied()),
            );
        }
        changes[1]
            .states
            .extend(theirs.iter().zip(is_free).filter(|(_, is_free)| *is_free).map(|(&b, _)| b));
    }
    Some(changes)
}

/// One network with the states and the starts of both.
pub fn joined(mut first: Network, second: &Network) -> Network {
    let offset = first.states.len();
    let moved =
        |id: StateId| if id == StateId::DEAD { id } else { StateId::new(id.index() + offset) };
    first.states.extend(second.states.iter().map(|state| match *state {
        State::Step(action, next) => State::Step(action, moved(next)),
        State::Fork(ref branches) => State::Fork(branches.iter().copied().map(moved).collect()),
        State::Call { entry, next } => State::Call { entry: moved(entry), next: moved(next) },
        State::Return | State::Accept => state.clone(),
    }));
    first.origins.extend(&second.origins);
    first.starts.extend(second.starts.iter().copied().map(moved));
    first
}
