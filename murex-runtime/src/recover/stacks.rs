//! The automaton's stacks after some input, as a value that costs nothing to copy or to compare.
//!
//! A set of stacks is a node of a graph-structured stack: an edge for each top symbol, to the set of
//! stacks beneath it. Nodes never change and equal ones are shared. So going back is free, a step is
//! worked out once, and two repairs that lead to the same stacks are seen to be as good as each other.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::ops::Range;

use hashbrown::{HashMap, HashTable};
use rustc_hash::FxBuildHasher;

use crate::format::Automaton;
use crate::format::byte_set::ByteSet;

/// A set of stacks, each of which leads to a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(u32);

impl State {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Stacks with the same top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// A symbol, or [`EMPTY`] for the stacks beneath as they are.
    pub symbol: u32,
    pub below: State,
}

/// No symbol. Left recursion makes a cycle of nodes, which goes through such an edge.
pub const EMPTY: u32 = u32::MAX;

/// The end of a list.
const NONE: u32 = u32::MAX;

/// What can come in a state.
#[derive(Clone, Copy, Default)]
pub struct Next {
    pub bytes: ByteSet,
    pub end: bool,
}

#[derive(Clone, Copy)]
struct Node {
    start: u32,
    end: u32,
    /// The last walk that came here.
    walk: u32,
    /// Its index in `nexts`, once that has been asked for.
    next: u32,
}

/// A way for a symbol to read a byte.
#[derive(Clone)]
struct Expansion {
    /// The symbol that is then on top and has to read it, or [`EMPTY`] if it has been read.
    callee: u32,
    /// What is pushed beneath that, in `symbols`.
    pushed: Range<u32>,
}

/// A symbol that reads the byte of this step, and the stacks beneath it. The first has [`EMPTY`],
/// and is the result.
struct Call {
    symbol: u32,
    expansions: Range<u32>,
    /// The calls that have yet to give it their stacks.
    waiting: u32,
    /// The last of those that it has, in `inputs`.
    input: u32,
    is_done: bool,
}

pub struct Stacks<'a> {
    pub automaton: Automaton<'a>,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    shared: HashTable<State>,
    nexts: Vec<Next>,
    /// By the class of the byte, as are `expanded`.
    steps: HashMap<(State, u8), Option<State>, FxBuildHasher>,
    expanded: HashMap<(u32, u8), Range<u32>, FxBuildHasher>,
    expansions: Vec<Expansion>,
    symbols: Vec<u32>,
    /// The steps that the budget counts.
    pub work: u64,
    walk: u32,
    calls: Vec<Call>,
    /// For each symbol its call, if that has the symbol.
    call_of: Vec<u32>,
    inputs: Vec<(State, u32)>,
    pending: Vec<State>,
    ready: Vec<u32>,
    tops: Vec<Edge>,
}

fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl<'a> Stacks<'a> {
    pub fn new(automaton: Automaton<'a>) -> Self {
        Self {
            automaton,
            nodes: Vec::new(),
            edges: Vec::new(),
            shared: HashTable::new(),
            nexts: Vec::new(),
            steps: HashMap::default(),
            expanded: HashMap::default(),
            expansions: Vec::new(),
            symbols: Vec::new(),
            work: 0,
            walk: 0,
            calls: Vec::new(),
            call_of: alloc::vec![0; automaton.symbol_count() as usize],
            inputs: Vec::new(),
            pending: Vec::new(),
            ready: Vec::new(),
            tops: Vec::new(),
        }
    }

    /// The state with one stack, given from the bottom up.
    pub fn single(&mut self, stack: impl Iterator<Item = u32>) -> State {
        let nothing = self.share(&[]);
        stack.fold(nothing, |below, symbol| self.share(&[Edge { symbol, below }]))
    }

    /// The states so far, each after those beneath it unless they are on a cycle.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + use<> {
        (0..self.nodes.len() as u32).map(State)
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn edges(&self, state: State) -> &[Edge] {
        let Node { start, end, .. } = self.nodes[state.index()];
        &self.edges[start as usize..end as usize]
    }

    fn add(&mut self, edges: &[Edge]) -> State {
        let start = self.edges.len() as u32;
        self.edges.extend_from_slice(edges);
        self.nodes.push(Node { start, end: self.edges.len() as u32, walk: 0, next: NONE });
        State(self.nodes.len() as u32 - 1)
    }

    fn share(&mut self, edges: &[Edge]) -> State {
        self.work += 2 + edges.len() as u64;
        let hash = FxBuildHasher.hash_one(edges);
        if let Some(&known) = self.shared.find(hash, |&state| self.edges(state) == edges) {
            return known;
        }
        let state = self.add(edges);
        self.shared.insert_unique(hash, state, |state| {
            let Node { start, end, .. } = self.nodes[state.index()];
            FxBuildHasher.hash_one(&self.edges[start as usize..end as usize])
        });
        state
    }

    /// Puts in `tops` the symbols that are on top, or would be after some pops.
    fn find_tops(&mut self, state: State) {
        self.walk += 1;
        self.tops.clear();
        self.pending.push(state);
        while let Some(state) = self.pending.pop() {
            let node = &mut self.nodes[state.index()];
            if core::mem::replace(&mut node.walk, self.walk) == self.walk {
                continue;
            }
            self.work += u64::from(node.end - node.start);
            for &edge in &self.edges[node.start as usize..node.end as usize] {
                self.tops.extend((edge.symbol != EMPTY).then_some(edge));
                if edge.symbol == EMPTY || self.automaton.symbol(edge.symbol).nullable {
                    self.pending.push(edge.below);
                }
            }
        }
    }

    fn first(&self, symbol: u32) -> ByteSet {
        self.automaton.byte_set(self.automaton.symbol(symbol).first)
    }

    pub fn next(&mut self, state: State) -> Next {
        if let Some(&known) = self.nexts.get(self.nodes[state.index()].next as usize) {
            return known;
        }
        self.find_tops(state);
        let next = self.tops.iter().fold(Next::default(), |next, top| Next {
            bytes: next.bytes | self.first(top.symbol),
            end: next.end || top.symbol == Automaton::END,
        });
        self.nodes[state.index()].next = self.nexts.len() as u32;
        self.nexts.push(next);
        next
    }

    /// The stacks after `bytes`, if some sentence goes on with them.
    pub fn feed(&mut self, state: State, bytes: &[u8]) -> Option<State> {
        bytes.iter().try_fold(state, |state, &byte| {
            self.work += 1;
            let class = self.automaton.classes[usize::from(byte)];
            let next = self.nexts.get(self.nodes[state.index()].next as usize);
            if next.is_some_and(|next| !next.bytes.contains(byte)) {
                return None;
            }
            self.steps.get(&(state, class)).copied().unwrap_or_else(|| {
                let next = self.derive(state, byte);
                self.steps.insert((state, class), next);
                next
            })
        })
    }

    #[inline(never)]
    fn derive(&mut self, state: State, byte: u8) -> Option<State> {
        self.calls.clear();
        self.inputs.clear();
        self.call(EMPTY);
        self.find_tops(state);
        for index in 0..self.tops.len() {
            let Edge { symbol, below } = self.tops[index];
            if self.first(symbol).contains(byte) {
                let call = self.call(symbol);
                self.give(call, below);
            }
        }
        let mut done = 1;
        while let Some(&Call { symbol, .. }) = self.calls.get(done) {
            let expansions = self.expand(symbol, byte);
            self.work += 2 + expansions.len() as u64;
            for index in indices(&expansions) {
                let callee = self.call(self.expansions[index].callee);
                self.calls[callee].waiting += 1;
            }
            self.calls[done].expansions = expansions;
            done += 1;
        }
        (done > 1).then(|| self.resolve())
    }

    /// The call of a symbol in this step.
    fn call(&mut self, symbol: u32) -> usize {
        let known = self.call_of.get(symbol as usize).map_or(0, |&call| call as usize);
        if self.calls.get(known).is_some_and(|call| call.symbol == symbol) {
            return known;
        }
        if symbol != EMPTY {
            self.call_of[symbol as usize] = self.calls.len() as u32;
        }
        self.calls.push(Call { symbol, expansions: 0..0, waiting: 0, input: NONE, is_done: false });
        self.calls.len() - 1
    }

    fn give(&mut self, call: usize, below: State) {
        let earlier = core::mem::replace(&mut self.calls[call].input, self.inputs.len() as u32);
        self.inputs.push((below, earlier));
    }

    fn expand(&mut self, symbol: u32, byte: u8) -> Range<u32> {
        let (automaton, first) = (self.automaton, self.expansions.len() as u32);
        let key = (symbol, automaton.classes[usize::from(byte)]);
        if let Some(known) = self.expanded.get(&key) {
            return known.clone();
        }
        for (on, stack) in automaton.moves(symbol) {
            self.work += 1;
            if on.is_some_and(|on| !automaton.byte_set(on).contains(byte)) {
                continue;
            }
            let start = self.symbols.len() as u32;
            self.symbols.extend(stack);
            let end = self.symbols.len() as u32;
            if on.is_some() {
                self.expansions.push(Expansion { callee: EMPTY, pushed: start..end });
                continue;
            }
            // If all of them may be popped, so may the symbol, and the walk has gone beneath it.
            for top in (start..end).rev() {
                let callee = self.symbols[top as usize];
                if self.first(callee).contains(byte) {
                    self.expansions.push(Expansion { callee, pushed: start..top });
                }
                if !automaton.symbol(callee).nullable {
                    break;
                }
            }
        }
        self.expanded.insert(key, first..self.expansions.len() as u32);
        first..self.expansions.len() as u32
    }

    /// Makes a node of what is beneath each call, callers first, and gives that of the result.
    fn resolve(&mut self) -> State {
        let count = self.calls.len() as u32;
        self.ready.extend((1..count).filter(|&call| self.calls[call as usize].waiting == 0));
        let (mut cycles, mut lowest) = (Vec::new(), 1);
        for _ in 1..count {
            let (call, below) = match self.ready.pop() {
                Some(call) => (call as usize, self.union(call as usize)),
                // It is beneath itself, so it gets its edges last, and is not shared.
                None => {
                    while self.calls[lowest].is_done {
                        lowest += 1;
                    }
                    let below = self.add(&[]);
                    cycles.push((lowest, below));
                    (lowest, self.share(&[Edge { symbol: EMPTY, below }]))
                }
            };
            self.calls[call].is_done = true;
            for index in indices(&self.calls[call].expansions) {
                let Expansion { callee, pushed } = self.expansions[index].clone();
                let stacks = indices(&pushed).fold(below, |below, at| {
                    self.share(&[Edge { symbol: self.symbols[at], below }])
                });
                let callee = self.call(callee);
                self.give(callee, stacks);
                let call = &mut self.calls[callee];
                call.waiting -= 1;
                if call.waiting == 0 && callee > 0 && !call.is_done {
                    self.ready.push(callee as u32);
                }
            }
        }
        for (call, state) in cycles {
            let whole = self.union(call);
            self.nodes[state.index()] = self.nodes[whole.index()];
        }
        self.union(0)
    }

    /// All that has been given to a call.
    fn union(&mut self, call: usize) -> State {
        let mut input = self.calls[call].input;
        if let (only, NONE) = self.inputs[input as usize] {
            return only;
        }
        let mut edges = core::mem::take(&mut self.tops);
        edges.clear();
        while let Some(&(state, earlier)) = self.inputs.get(input as usize) {
            edges.extend_from_slice(self.edges(state));
            input = earlier;
        }
        self.work += 2 * edges.len() as u64;
        edges.sort_unstable();
        edges.dedup();
        let state = self.share(&edges);
        self.tops = edges;
        state
    }
}
