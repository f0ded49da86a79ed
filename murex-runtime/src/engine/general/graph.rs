//! The graph-structured stack: many stacks that share their lower parts.
//!
//! A node stands for a set of stacks. Each of its edges is a set of threads on top of another
//! node's stacks. Edges lead to older nodes, except among the nodes made for one byte, where left
//! recursion ties cycles. A *junction* has no threads on its edges: it is a union of other nodes.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::cache::{Cache, Set};
use super::chains::{Chains, LinkId};
use super::stacks::{NodeId, Stacks};

/// The most edges of a junction that a collection copies into the nodes above it.
const SMALL_JUNCTION: usize = 8;
/// The entries of shortcuts that each edge may have without making the graph count as larger.
const ENTRIES_FOR_AN_EDGE: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// The node's edges end here, and begin where those of the node before end.
    end: u32,
    /// The most calls in one of its stacks.
    pub depth: u32,
    /// Where the engine last listed the node as active, and as popped. Readers check the lists.
    pub slot: u32,
    pub pop_slot: u32,
    /// One of its stacks can be popped down to the end of the input.
    pub accepting: bool,
    /// The threads on one of its edges can finish at once.
    pub porous: bool,
    pub link: LinkId,
}

impl Node {
    /// A node without edges.
    const BARE: Self = Self {
        end: 0,
        depth: 0,
        slot: 0,
        pop_slot: 0,
        accepting: false,
        porous: false,
        link: LinkId::NONE,
    };
}

/// A new node.
pub struct Made {
    pub id: NodeId,
    /// An edge leads to a node that is yet to be made, and has no part in depth and acceptance.
    pub is_tangled: bool,
    /// A pop of it can go on through two more.
    pub is_chained: bool,
}

#[derive(Clone, Debug)]
pub struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Stacks>,
    /// See [`shorten`](Self::shorten).
    pub chains: Chains,
}

impl Graph {
    /// The node beneath all others, which has no edges.
    pub const ROOT: NodeId = NodeId(0);

    pub fn new() -> Self {
        Self { nodes: alloc::vec![Node::BARE], edges: Vec::new(), chains: Chains::new() }
    }

    pub fn clear(&mut self) {
        self.nodes.truncate(1);
        self.edges.clear();
        self.chains.clear();
    }

    /// The size in edges, which are at least as many as the nodes but for the root.
    #[inline]
    pub fn size(&self) -> usize {
        self.edges.len().max(self.chains.size() / ENTRIES_FOR_AN_EDGE)
    }

    #[cfg(feature = "std")]
    pub fn capacity(&self) -> usize {
        self.edges.capacity() + self.chains.capacity()
    }

    /// The id that the next node gets.
    #[inline]
    pub fn next_id(&self) -> NodeId {
        NodeId(self.nodes.len() as u32)
    }

    #[inline]
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }

    #[inline]
    pub fn node_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node.0 as usize]
    }

    #[inline]
    pub fn edge_range(&self, node: NodeId) -> core::ops::Range<usize> {
        let start = node.0.checked_sub(1).map_or(0, |before| self.nodes[before as usize].end);
        start as usize..self.node(node).end as usize
    }

    #[inline]
    pub fn edge(&self, index: usize) -> Stacks {
        self.edges[index]
    }

    #[inline]
    pub fn edges(&self, node: NodeId) -> &[Stacks] {
        &self.edges[self.edge_range(node)]
    }

    #[inline]
    pub fn shortcut(&self, node: NodeId) -> &[Stacks] {
        match self.node(node).link {
            // The chains would say the same, but most pops come here and are spared the look-up.
            LinkId::NONE => &[],
            link => self.chains.shortcut(link),
        }
    }

    /// Makes a node that lies `calls` deeper than the deepest of those that its edges lead to.
    #[inline(always)]
    pub fn make_node(
        &mut self,
        cache: &Cache,
        edges: impl IntoIterator<Item = Stacks>,
        calls: u32,
    ) -> Made {
        let (mut node, mut is_tangled, mut is_chained) = (Node::BARE, false, false);
        for edge in edges {
            self.edges.push(edge);
            let set = cache.info(edge.set);
            node.porous |= set.nullable;
            if let Some(below) = self.nodes.get(edge.node.0 as usize) {
                node.depth = node.depth.max(below.depth + calls);
                node.accepting |= set.accepting || set.nullable && below.accepting;
                is_chained |= set.nullable && below.porous;
            } else {
                is_tangled = true;
            }
        }
        Made { id: self.add_node(node), is_tangled, is_chained }
    }

    /// Makes the next node, from the edges added since the last.
    #[inline]
    fn add_node(&mut self, Node { depth, accepting, porous, .. }: Node) -> NodeId {
        let id = self.next_id();
        let end = u32::try_from(self.edges.len()).expect("the stacks have over 2³² edges");
        self.nodes.push(Node { end, depth, accepting, porous, ..Node::BARE });
        id
    }

    /// A copy of what `roots` reach, in which they are renamed and every set is `translate`d.
    /// Nodes with the same edges become one, so equal contexts that arose apart do not pile up.
    /// The copy has no chains.
    pub fn collect(&self, roots: &mut [Stacks], mut translate: impl FnMut(Set) -> Set) -> Self {
        let live = self.reachable(roots);
        let mut copy = Self::new();
        let mut renamed = alloc::vec![Self::ROOT; self.nodes.len()];
        let mut distinct = HashTable::with_capacity(live.iter().filter(|&&live| live).count());
        // Edges that lead to a node not copied yet, to be renamed at the end.
        let mut forward = Vec::new();
        let mut edges = Vec::new();
        for index in (1..self.nodes.len()).filter(|&index| live[index]) {
            let (id, node) = (NodeId(index as u32), self.nodes[index]);
            edges.clear();
            edges.extend(self.edges(id).iter().map(|e| Stacks { set: translate(e.set), ..*e }));
            if edges.iter().any(|edge| edge.node >= id) {
                forward.push(copy.edges.len()..copy.edges.len() + edges.len());
            } else {
                for edge in &mut edges {
                    edge.node = renamed[edge.node.0 as usize];
                }
                copy.flatten(&mut edges);
                if let [Stacks { node, set: Cache::FINISHED }] = edges[..] {
                    renamed[index] = node;
                    continue;
                }
                let hash = FxBuildHasher.hash_one(&edges);
                if let Some(twin) =
                    distinct.find(hash, |known: &(u64, NodeId)| copy.edges(known.1) == edges)
                {
                    renamed[index] = twin.1;
                    continue;
                }
                distinct.insert_unique(hash, (hash, copy.next_id()), |known| known.0);
            }
            copy.edges.extend_from_slice(&edges);
            renamed[index] = copy.add_node(node);
        }
        for index in forward.into_iter().flatten() {
            copy.edges[index].node = renamed[copy.edges[index].node.0 as usize];
        }
        for root in roots {
            *root = Stacks { node: renamed[root.node.0 as usize], set: translate(root.set) };
        }
        copy
    }

    /// Sorts `edges` and drops repeats. One that just leads on to a small junction gives way to the
    /// junction's own, since a chain of junctions would hide the repeats.
    fn flatten(&self, edges: &mut Vec<Stacks>) {
        let leads_on = |edge: &Stacks| edge.set == Cache::FINISHED;
        for index in 0..edges.len() {
            if leads_on(&edges[index])
                && let beyond @ [first, rest @ ..] = self.edges(edges[index].node)
                && beyond.len() <= SMALL_JUNCTION
                && beyond.iter().all(leads_on)
            {
                edges[index] = *first;
                edges.extend_from_slice(rest);
            }
        }
        edges.sort_unstable();
        edges.dedup();
    }

    fn reachable(&self, roots: &[Stacks]) -> Vec<bool> {
        let mut live = alloc::vec![false; self.nodes.len()];
        let mut pending = roots.to_vec();
        while let Some(Stacks { node, .. }) = pending.pop() {
            if !core::mem::replace(&mut live[node.0 as usize], true) {
                pending.extend(self.edges(node).iter().filter(|e| !live[e.node.0 as usize]));
            }
        }
        live
    }
}
