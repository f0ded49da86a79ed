//! The product of a network with a finite automaton that watches its paths.
//!
//! A routine is copied for each memory that it can begin with and each that it can then end with.
//! So the result is context-free again: any path of a routine will do wherever that is called.

use rustc_hash::{FxHashMap, FxHashSet};

use super::states::{Action, MAX_STATES, Network, Origin, Site, State, StateId};
use crate::id::{Id, Interner, id};

id!(
    /// A state of a [`Watcher`]. The first is the start.
    pub Memory
);
id!(SpotId);

/// The end of the start, which does not return.
const ACCEPTED: Memory = Memory(u32::MAX);

pub trait Watcher {
    /// The ways through the step at `state`: what is left of its action, and the memory after it.
    fn step(&mut self, state: StateId, action: Action, memory: Memory) -> Ways;

    /// The memory once a path has come to `state`.
    fn arrive(&mut self, _state: StateId, memory: Memory) -> Memory {
        memory
    }

    /// The memory with which the routine at `entry` begins.
    fn enter(&mut self, _entry: StateId, memory: Memory) -> Memory {
        memory
    }

    /// The memory with which a routine ends, unless it is refused.
    fn leave(&mut self, memory: Memory) -> Option<Memory> {
        Some(memory)
    }

    /// The memory of a caller, once its call has ended with `end`.
    fn resume(&mut self, _caller: Memory, end: Memory) -> Memory {
        end
    }

    fn accepts(&self, memory: Memory) -> bool;

    fn is_spent(&mut self) -> bool {
        false
    }
}

pub type Ways = Vec<(Option<Action>, Memory)>;

#[derive(Clone, Copy)]
enum Edge {
    Silent,
    Step(Action),
    /// The callee's entry, and its end.
    Call(SpotId, Memory),
}

/// What is known of a state with a memory.
#[derive(Default)]
struct Spot {
    edges: Vec<(Edge, SpotId)>,
    sources: Vec<SpotId>,
    callers: Vec<SpotId>,
    /// The memories with which its routine can end from here.
    ends: Vec<Memory>,
}

struct Search<'a> {
    source: &'a Network,
    watcher: &'a mut dyn Watcher,
    keys: Interner<SpotId, (StateId, Memory)>,
    spots: Vec<Spot>,
    live: FxHashSet<(SpotId, Memory)>,
    pending: Vec<(SpotId, Memory)>,
    work: usize,
}

/// `None` if it would be too large.
pub fn product(source: &Network, watcher: &mut dyn Watcher) -> Option<Network> {
    let (keys, spots, live, pending) = Default::default();
    let mut search = Search { source, watcher, keys, spots, live, pending, work: 0 };
    let start = search.spot(source.starts[0], Memory(0));
    let mut expanded = 0;
    loop {
        if let Some((spot, end)) = search.pending.pop() {
            search.end(spot, end);
        } else if expanded < search.spots.len() {
            search.expand(SpotId::new(expanded));
            expanded += 1;
        } else {
            break;
        }
        let is_large = search.spots.len() > MAX_STATES || search.work > 8 * MAX_STATES;
        (!is_large && !search.watcher.is_spent()).then_some(())?;
    }
    let network = Network { is_ordered: source.is_ordered, ..Network::new() };
    let mut copier = Copier { search, network, copies: FxHashMap::default(), pending: Vec::new() };
    let start = copier.state((start, ACCEPTED), start);
    copier.network.starts.push(start);
    while let Some((routine, spot, copy)) = copier.pending.pop() {
        (copier.network.states.len() < MAX_STATES).then_some(())?;
        copier.write(routine, spot, copy);
    }
    Some(copier.network)
}

impl Search<'_> {
    fn spot(&mut self, state: StateId, memory: Memory) -> SpotId {
        let id = self.keys.intern((state, self.watcher.arrive(state, memory)));
        self.spots.resize_with(self.keys.len(), Spot::default);
        id
    }

    fn link(&mut self, from: SpotId, edge: Edge, state: StateId, memory: Memory) {
        let to = self.spot(state, memory);
        self.spots[from.index()].edges.push((edge, to));
        let Spot { sources, ends, .. } = &mut self.spots[to.index()];
        sources.push(from);
        self.pending.extend(ends.iter().map(|&end| (from, end)));
        self.work += 1;
    }

    fn expand(&mut self, id: SpotId) {
        let (source, (state, memory)) = (self.source, self.keys[id]);
        match source[state] {
            State::Fork(ref branches) => {
                branches.iter().for_each(|&next| self.link(id, Edge::Silent, next, memory));
            }
            State::Step(action, next) => {
                for (action, memory) in self.watcher.step(state, action, memory) {
                    self.link(id, action.map_or(Edge::Silent, Edge::Step), next, memory);
                }
            }
            State::Call { entry, .. } => {
                let memory = self.watcher.enter(entry, memory);
                let callee = self.spot(entry, memory);
                self.spots[callee.index()].callers.push(id);
                for end in self.spots[callee.index()].ends.clone() {
                    self.resume(id, callee, end);
                }
            }
            State::Return => self.pending.extend(self.watcher.leave(memory).map(|end| (id, end))),
            State::Accept => {
                self.pending.extend(self.watcher.accepts(memory).then_some((id, ACCEPTED)));
            }
        }
    }

    fn resume(&mut self, call: SpotId, callee: SpotId, end: Memory) {
        let (state, memory) = self.keys[call];
        let memory = self.watcher.resume(memory, end);
        self.link(call, Edge::Call(callee, end), self.source[state].successors()[0], memory);
    }

    fn end(&mut self, id: SpotId, end: Memory) {
        self.work += 1;
        if self.live.insert((id, end)) {
            let spot = &mut self.spots[id.index()];
            spot.ends.push(end);
            self.pending.extend(spot.sources.iter().map(|&source| (source, end)));
            spot.callers.clone().into_iter().for_each(|call| self.resume(call, id, end));
        }
    }
}

/// An entry and an end.
type Routine = (SpotId, Memory);

struct Copier<'a> {
    search: Search<'a>,
    network: Network,
    copies: FxHashMap<(Routine, SpotId), StateId>,
    pending: Vec<(Routine, SpotId, StateId)>,
}

impl Copier<'_> {
    /// The copy of `spot` in `routine`, or of what it leads to with no choice and no action.
    fn state(&mut self, routine: Routine, mut spot: SpotId) -> StateId {
        let search = &self.search;
        let is_live = |spot| search.live.contains(&(spot, routine.1));
        let origin = |spot| search.source.origin(search.keys[spot].0);
        if !is_live(spot) {
            return StateId::DEAD;
        }
        loop {
            let edges = &search.spots[spot.index()].edges;
            let mut live = edges.iter().enumerate().filter(|(_, (_, to))| is_live(*to));
            let (Some((index, &(Edge::Silent, to))), None) = (live.next(), live.next()) else {
                break;
            };
            self.network.forced.extend((edges.len() > 1).then(|| (origin(spot), index)));
            spot = to;
        }
        *self.copies.entry((routine, spot)).or_insert_with(|| {
            let copy = self.network.add(State::Return, origin(spot));
            self.pending.push((routine, spot, copy));
            copy
        })
    }

    fn write(&mut self, routine: Routine, spot: SpotId, copy: StateId) {
        let source = &self.search.source[self.search.keys[spot].0];
        let edges = self.search.spots[spot.index()].edges.clone();
        let ways = edges.into_iter().map(|(edge, to)| (edge, self.state(routine, to)));
        let ways: Vec<_> = ways.collect();
        self.network.states[copy.index()] = match source {
            State::Return | State::Accept => source.clone(),
            State::Fork(_) => State::Fork(ways.into_iter().map(|(_, next)| next).collect()),
            State::Step(..) | State::Call { .. } => {
                let live = ways.into_iter().filter(|&(_, next)| next != StateId::DEAD);
                let state = |(edge, next)| match edge {
                    Edge::Silent => State::Fork(vec![next]),
                    Edge::Step(action) => State::Step(action, next),
                    Edge::Call(entry, end) => {
                        State::Call { entry: self.state((entry, end), entry), next }
                    }
                };
                let mut states: Vec<_> = live.map(state).collect();
                let origin = Origin { site: Site::Other, ..self.network.origin(copy) };
                self.network.origins[copy.index()] = origin;
                match states.len() {
                    1 => states.remove(0),
                    _ => State::Fork(
                        states.into_iter().map(|s| self.network.add(s, origin)).collect(),
                    ),
                }
            }
        };
    }
}
