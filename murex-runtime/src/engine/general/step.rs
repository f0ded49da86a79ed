//! One byte on the graph-structured stack: pops, then calls, then the new heads.

use alloc::vec::Vec;

use super::General;
use super::cache::{Cache, Call, Input, Set, Step};
use super::graph::Graph;
use super::order::Order;
use super::stacks::{NodeId, Stacks};

/// The threads on top of one node, as the byte finds them.
#[derive(Clone, Copy)]
struct Active {
    stacks: Stacks,
    step: Step,
}

/// Lists that last for one byte, kept for their allocations.
#[derive(Default)]
pub struct Scratch {
    active: Vec<Active>,
    /// The nodes that are popped, each once.
    pops: Vec<NodeId>,
    /// The callees of this byte. Their nodes follow those of the graph, in this order.
    callees: Vec<Set>,
    /// The edges of those nodes, each with the index of its callee.
    edges: Vec<(u32, Stacks)>,
    /// The heads after the byte, before those with equal sets are joined.
    moved: Vec<Stacks>,
    /// The edges of a node that is being made, and its shortcut.
    pub list: Vec<Stacks>,
    order: Order,
}

impl Scratch {
    /// Adds `stacks` to what is active on their node, and the node to the pops, as the byte needs.
    #[inline(always)]
    fn activate(
        &mut self,
        (cache, graph): (&mut Cache, &mut Graph),
        stacks: Stacks,
        input: Input,
        may_pop: bool,
    ) {
        let step = cache.step(stacks.set, input);
        if step == Step::DEAD {
            return;
        }
        let node = graph.node_mut(stacks.node);
        if may_pop && step.pops() && self.pops.get(node.pop_slot as usize) != Some(&stacks.node) {
            node.pop_slot = self.pops.len() as u32;
            self.pops.push(stacks.node);
        }
        if step == Step::POP {
            return;
        }
        match self.active.get_mut(node.slot as usize) {
            Some(known) if known.stacks.node == stacks.node => {
                let set = cache.union(known.stacks.set, stacks.set);
                if set != known.stacks.set {
                    (known.stacks.set, known.step) = (set, cache.step(set, input));
                }
            }
            _ => {
                node.slot = self.active.len() as u32;
                self.active.push(Active { stacks, step });
            }
        }
    }
}

/// The work that a new edge counts for, since it costs memory as well as time.
const EDGE_WORK: u64 = 4;

impl General {
    /// Takes `byte` and gives the depth of its deepest call, or changes nothing and gives `None`.
    #[inline(always)]
    pub fn step(&mut self, byte: u8) -> Option<u32> {
        let input = self.cache.input(byte);
        self.pop(input);
        self.shift(input);
        if self.scratch.moved.is_empty() {
            return None;
        }
        let depth = self.add_callees();
        self.join();
        Some(depth)
    }

    /// Finds all that the byte can reach by popping, as one set for each node.
    #[inline(always)]
    fn pop(&mut self, input: Input) {
        let Self { cache, graph, heads, scratch, meter, .. } = self;
        scratch.active.clear();
        scratch.pops.clear();
        for &head in &*heads {
            scratch.activate((cache, graph), head, input, true);
        }
        let mut index = 0;
        while let Some(&node) = scratch.pops.get(index) {
            index += 1;
            if let length @ 1.. = graph.shortcut(node).len() {
                meter.steps += 1 + length as u64;
                for entry in 0..length {
                    let stacks = graph.shortcut(node)[entry];
                    scratch.activate((cache, graph), stacks, input, stacks.set == Cache::FINISHED);
                }
                continue;
            }
            let edges = graph.edge_range(node);
            meter.steps += 1 + edges.len() as u64;
            for edge in edges {
                let stacks = graph.edge(edge);
                scratch.activate((cache, graph), stacks, input, true);
            }
        }
    }

    /// Lets every active set, and every callee that one calls, take the byte.
    #[inline(always)]
    fn shift(&mut self, input: Input) {
        let Scratch { active, callees, edges, moved, .. } = &mut self.scratch;
        callees.clear();
        edges.clear();
        moved.clear();
        let mut index = 0;
        while let Some(&Active { stacks: Stacks { node, .. }, step }) = active.get(index) {
            index += 1;
            let moves = self.cache.moves(step);
            if let Some(set) = moves.next {
                moved.push(Stacks { node, set });
            }
            for call in moves.calls.0..moves.calls.1 {
                let Call { callee, back } = self.cache.call(call);
                let mut slot = self.cache.replace_slot(callee, callees.len() as u32);
                if callees.get(slot as usize) == Some(&callee) {
                    self.cache.replace_slot(callee, slot);
                } else {
                    slot = callees.len() as u32;
                    callees.push(callee);
                    // The caller has looked past a nullable callee, so this node needs no pop.
                    let stacks =
                        Stacks { node: NodeId(self.graph.next_id().0 + slot), set: callee };
                    active.push(Active { stacks, step: self.cache.step(callee, input) });
                }
                edges.push((slot, Stacks { node, set: back }));
            }
        }
        self.meter.steps += index as u64 + EDGE_WORK * edges.len() as u64;
    }

    /// Makes the callees' nodes, and gives the greatest depth among them.
    #[inline(always)]
    fn add_callees(&mut self) -> u32 {
        let Self { cache, graph, scratch, meter, .. } = self;
        let Scratch { callees, edges, moved, list, order, .. } = scratch;
        let first = graph.next_id();
        if callees.len() > 1 {
            edges.sort_unstable_by_key(|edge| edge.0);
            if edges.iter().any(|(callee, edge)| edge.node.0 > first.0 + callee) {
                order.callers_first(first, edges, moved);
            }
        }
        let (mut deepest, mut tangled) = (0, false);
        for edges in edges.chunk_by(|a, b| a.0 == b.0) {
            let node = if let [(_, edge)] = *edges {
                graph.make_node(cache, [edge], 1)
            } else {
                list.clear();
                list.extend(edges.iter().map(|edge| edge.1));
                graph.thin_out(cache, list);
                graph.make_node(cache, list.iter().copied(), 1)
            };
            tangled |= node.is_tangled;
            let node = graph.finish(cache, node, list, meter);
            deepest = deepest.max(graph.node(node).depth);
        }
        // Edges to nodes that did not exist yet may pass acceptance on, in any order.
        while core::mem::take(&mut tangled) {
            for node in (first.0..self.graph.next_id().0).map(NodeId) {
                if !self.graph.node(node).accepting
                    && self.graph.edges(node).iter().any(|&edge| self.accepts(edge))
                {
                    self.graph.node_mut(node).accepting = true;
                    tangled = true;
                }
            }
        }
        deepest
    }

    /// Makes the moved heads the heads. Those with one set would do the same until they pop, so
    /// they become one head, on a junction of their nodes. Finished ones pop at once.
    #[inline(always)]
    fn join(&mut self) {
        let Scratch { moved, list, .. } = &mut self.scratch;
        let mut unfinished =
            moved.iter().enumerate().filter(|(_, head)| head.set != Cache::FINISHED);
        let repeats = moved.len() > 1
            && unfinished.any(|(index, head)| {
                let before = self.cache.replace_slot(head.set, index as u32) as usize;
                before < index && moved[before].set == head.set
            });
        if !repeats {
            return core::mem::swap(&mut self.heads, moved);
        }
        self.heads.clear();
        self.graph.thin_out(&self.cache, moved);
        moved.sort_unstable_by_key(|head| head.set);
        for group in moved.chunk_by(|a, b| a.set == b.set && a.set != Cache::FINISHED) {
            let mut head = group[0];
            if group.len() > 1 {
                let edges = group.iter().map(|head| Stacks { set: Cache::FINISHED, ..*head });
                let junction = self.graph.make_node(&self.cache, edges, 0);
                head.node = self.graph.finish(&self.cache, junction, list, &mut self.meter);
                self.meter.steps += group.len() as u64;
            }
            self.heads.push(head);
        }
    }

    /// Gives shortcuts to a graph that has just been copied.
    pub(super) fn shorten_all(&mut self) {
        for node in (1..self.graph.next_id().0).map(NodeId) {
            if self.graph.node(node).porous {
                self.graph.shorten(&self.cache, node, &mut self.scratch.list);
            }
        }
    }
}
