//! The left-corner transformation, for left recursion that is no chain of operators.
//!
//! A routine of a cycle begins with a way through any routine of it that has no such call. Then it
//! goes on after a call of that routine, and so on outwards until it has ended its own.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::states::{Action, MAX_STATES, Mark, Network, Origin, Site, State, StateId, Symbols};
use crate::term::components::components;
use crate::term::{Id, RuleId};

/// A call after more forks and marks than this stays a call.
const DEPTH: usize = 64;

/// A call with which a routine can begin.
struct Corner {
    caller: StateId,
    marks: Vec<Mark>,
    callee: StateId,
    next: StateId,
}

/// Left recursion behind a condition, or behind a call that can be empty, stays as it is.
pub fn make_loops(draft: &mut Draft, symbols: &mut Symbols) -> Option<()> {
    let network = &draft.network;
    // `components` takes any graph whose nodes are numbered.
    let (node, state) = (|id: StateId| RuleId(id.0), |node: RuleId| StateId(node.0));
    let entries = network.states.iter().filter_map(|each| match *each {
        State::Call { entry, .. } => Some(node(entry)),
        _ => None,
    });
    let found =
        components(network.states.len(), &entries.collect::<Vec<_>>(), |from| {
            match network[state(from)] {
                State::Call { entry, .. } if !draft.filters.contains_key(&entry) => {
                    vec![node(entry)]
                }
                ref each @ (State::Fork(_) | State::Step(Action::Mark(_), _)) => {
                    each.successors().iter().copied().map(node).collect()
                }
                _ => Vec::new(),
            }
        });
    for cycle in found.iter().filter(|cycle| cycle.cyclic) {
        let callee = |&each: &RuleId| match draft.network[state(each)] {
            State::Call { entry, .. } => Some(entry),
            _ => None,
        };
        let mut members: Vec<_> = cycle.rules.iter().filter_map(callee).collect();
        members.sort_unstable();
        members.dedup();
        draft.network.is_ordered &= members.is_empty();
        make_loop(&mut draft.network, &members, symbols)?;
    }
    Some(())
}

fn make_loop(network: &mut Network, members: &[StateId], symbols: &mut Symbols) -> Option<()> {
    let mut cutter = Cutter { network, members, corners: Vec::new(), path: Vec::new() };
    let bases: Vec<_> = members.iter().map(|&entry| cutter.cut(entry)).collect::<Option<_>>()?;
    let corners = cutter.corners;
    let is_marked = corners.iter().any(|corner| !corner.marks.is_empty());
    for &own in members {
        (network.states.len() < MAX_STATES).then_some(())?;
        let origin = Origin { site: Site::Corners, ..network.origin(own) };
        let marked = |network: &mut Network, mark, next| match is_marked {
            true => network.add(State::Step(Action::Mark(mark), next), origin),
            false => next,
        };
        let fork = |&member| (member, network.add(State::Fork(Vec::new()), origin));
        let after: FxHashMap<_, _> = members.iter().map(fork).collect();
        let branch = |network: &mut Network, member, to| {
            if let State::Fork(branches) = &mut network.states[after[&member].index()] {
                branches.push(to);
            }
        };
        for Corner { caller, marks, callee, next } in &corners {
            let rest = network.add(State::Call { entry: *next, next: after[caller] }, origin);
            let rest = marked(network, Mark::Wrap(symbols.lists.intern(marks.clone())), rest);
            branch(network, *callee, rest);
        }
        let end = network.add(State::Return, origin);
        let end = marked(network, Mark::Close, end);
        branch(network, own, end);

        let base =
            |(member, &entry)| network.add(State::Call { entry, next: after[member] }, origin);
        let first = State::Fork(members.iter().zip(&bases).map(base).collect());
        let first = network.add(first, origin);
        network.states[own.index()] = State::Fork(vec![marked(network, Mark::Anchor, first)]);
    }
    Some(())
}

struct Cutter<'a> {
    network: &'a mut Network,
    members: &'a [StateId],
    corners: Vec<Corner>,
    /// The states from the routine's entry on.
    path: Vec<StateId>,
}

impl Cutter<'_> {
    /// A copy of what follows `state`, without the calls of members that come before all else.
    fn cut(&mut self, state: StateId) -> Option<StateId> {
        (self.network.states.len() + self.corners.len() < MAX_STATES).then_some(())?;
        if self.path.len() > DEPTH || self.path.contains(&state) {
            return Some(state);
        }
        self.path.push(state);
        let copy = match self.network[state].clone() {
            State::Fork(branches) => {
                Some(State::Fork(branches.iter().map(|&to| self.cut(to)).collect::<Option<_>>()?))
            }
            State::Step(mark @ Action::Mark(_), next) => Some(State::Step(mark, self.cut(next)?)),
            State::Call { entry, next } if self.members.contains(&entry) => {
                let marks = self.path.iter().filter_map(|&passed| match self.network[passed] {
                    State::Step(Action::Mark(mark), _) => Some(mark),
                    _ => None,
                });
                let (caller, marks) = (self.path[0], marks.collect());
                self.corners.push(Corner { caller, marks, callee: entry, next });
                Some(State::Fork(Vec::new()))
            }
            _ => None,
        };
        self.path.pop();
        Some(copy.map_or(state, |copy| self.network.add(copy, self.network.origin(state))))
    }
}
