//! One byte on the graph-structured stack: pops, then calls, then the new heads.

use alloc::vec::Vec;

use super::General;
use super::cache::{Cache, Set};
use super::graph::{NodeId, Stacks};

/// The threads on top of one node, as the byte finds them.
#[derive(Clone, Copy)]
struct Active {
    stacks: Stacks,
    popped: bool,
}

/// Lists that last for one byte, kept for their allocations.
#[derive(Default)]
pub struct Scratch {
    active: Vec<Active>,
    pops: Vec<NodeId>,
    /// The callees of this byte. Their nodes follow those of the graph, in this order.
    callees: Vec<Set>,
    /// The edges of those nodes, each with the index of its callee.
    edges: Vec<(u32, Stacks)>,
    /// The heads after the byte, before those with equal sets are joined.
    moved: Vec<Stacks>,
}

/// The work that a new edge counts for, since it costs memory as well as time.
const EDGE_WORK: u64 = 4;

impl General {
    /// Takes `byte` and gives the depth of its deepest call, or changes nothing and gives `None`.
    pub fn step(&mut self, byte: u8) -> Option<u32> {
        self.pop(byte);
        self.shift(byte);
        if self.scratch.moved.is_empty() {
            return None;
        }
        let depth = self.add_callees();
        self.join();
        Some(depth)
    }

    /// Finds all that the byte can reach by popping, as one set for each node.
    #[inline]
    fn pop(&mut self, byte: u8) {
        self.scratch.active.clear();
        for head in 0..self.heads.len() {
            self.activate(self.heads[head], byte);
        }
        while let Some(node) = self.scratch.pops.pop() {
            let edges = self.graph.edge_range(node);
            self.work += edges.len() as u64;
            for edge in edges {
                self.activate(self.graph.edge(edge), byte);
            }
        }
    }

    #[inline(always)]
    fn activate(&mut self, stacks: Stacks, byte: u8) {
        let Some(step) = self.cache.step(stacks.set, byte) else { return };
        let Scratch { active, pops, .. } = &mut self.scratch;
        let slot = &mut self.graph.node_mut(stacks.node).slot;
        match active.get_mut(*slot as usize) {
            Some(known) if known.stacks.node == stacks.node => {
                known.stacks.set = self.cache.union(known.stacks.set, stacks.set);
                if !step.pops || known.popped {
                    return;
                }
                known.popped = true;
            }
            _ => {
                *slot = active.len() as u32;
                active.push(Active { stacks, popped: step.pops });
            }
        }
        if step.pops {
            pops.push(stacks.node);
        }
    }

    /// Lets every active set, and every callee that one calls, take the byte.
    #[inline]
    fn shift(&mut self, byte: u8) {
        let Scratch { active, callees, edges, moved, .. } = &mut self.scratch;
        callees.clear();
        edges.clear();
        moved.clear();
        let mut index = 0;
        while let Some(&Active { stacks: Stacks { node, set }, .. }) = active.get(index) {
            index += 1;
            let Some(step) = self.cache.step(set, byte) else { continue };
            if let Some(set) = step.next {
                moved.push(Stacks { node, set });
            }
            for call in step.calls.0..step.calls.1 {
                let call = self.cache.call(call);
                let slot = self.cache.slot(call.callee);
                if callees.get(*slot as usize) != Some(&call.callee) {
                    *slot = callees.len() as u32;
                    callees.push(call.callee);
                    // The caller has looked past a nullable callee, so this node is not popped.
                    let node = NodeId(self.graph.next_id().0 + *slot);
                    active.push(Active { stacks: Stacks { node, set: call.callee }, popped: true });
                }
                edges.push((*slot, Stacks { node, set: call.back }));
            }
        }
        self.work += index as u64 + EDGE_WORK * edges.len() as u64;
    }

    /// Makes the callees' nodes, and gives the greatest depth among them.
    #[inline]
    fn add_callees(&mut self) -> u32 {
        if self.scratch.callees.len() > 1 {
            self.scratch.edges.sort_unstable_by_key(|edge| edge.0);
        }
        let first = self.graph.next_id();
        let (mut deepest, mut tangled) = (0, false);
        for edges in self.scratch.edges.chunk_by(|a, b| a.0 == b.0) {
            let (mut depth, mut accepting) = (0, false);
            for &(_, edge) in edges {
                self.graph.add_edge(edge);
                if edge.node < self.graph.next_id() {
                    depth = depth.max(self.graph.node(edge.node).depth + 1);
                    accepting |= self.accepts(edge);
                } else {
                    tangled = true;
                }
            }
            self.graph.add_node(depth, accepting);
            deepest = deepest.max(depth);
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
    /// they become one head, on a new node that leads to each of theirs.
    #[inline]
    fn join(&mut self) {
        let Scratch { moved, .. } = &mut self.scratch;
        core::mem::swap(&mut self.heads, moved);
        if self.heads.len() < 2 {
            return;
        }
        moved.clear();
        core::mem::swap(&mut self.heads, moved);
        if !moved.is_sorted_by_key(|head| head.set) {
            moved.sort_unstable_by_key(|head| head.set);
        }
        for group in moved.chunk_by(|a, b| a.set == b.set) {
            let mut head = group[0];
            if group.len() > 1 {
                let (mut depth, mut accepting) = (0, false);
                for &Stacks { node, .. } in group {
                    self.graph.add_edge(Stacks { node, set: Cache::FINISHED });
                    depth = depth.max(self.graph.node(node).depth);
                    accepting |= self.graph.node(node).accepting;
                }
                head.node = self.graph.add_node(depth, accepting);
                self.work += group.len() as u64;
            }
            self.heads.push(head);
        }
    }
}
