//! Numbers the nodes of one byte so that each comes after its callers, cycles apart.
//!
//! A callee is numbered when it is met, and may then be called by one that is met later. An edge to
//! a newer node would hide its depth, and keep the node from being covered or merged.

use alloc::vec::Vec;

use super::stacks::{NodeId, Stacks};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Unseen,
    Open,
    At(u32),
}

/// The lists of a depth-first search, kept for their allocations.
#[derive(Default)]
pub struct Order {
    places: Vec<Place>,
    /// Each open callee, and the index of its next edge.
    path: Vec<(u32, usize)>,
}

impl Order {
    /// Renumbers the callees in `edges`, which are and stay sorted by callee, and in `heads`. The
    /// nodes of the callees begin at `first`.
    #[inline(never)]
    pub fn callers_first(
        &mut self,
        first: NodeId,
        edges: &mut [(u32, Stacks)],
        heads: &mut [Stacks],
    ) {
        let Self { places, path } = self;
        let count = edges.last().map_or(0, |edge| edge.0 + 1);
        let callee_of = |node: NodeId| node.0.checked_sub(first.0);
        let open = |callee| (callee, edges.partition_point(|edge| edge.0 < callee));
        places.clear();
        places.resize(count as usize, Place::Unseen);
        let mut placed = 0;
        for root in 0..count {
            let mut met = Some(root);
            loop {
                if let Some(callee) = met.take().filter(|&c| places[c as usize] == Place::Unseen) {
                    places[callee as usize] = Place::Open;
                    path.push(open(callee));
                }
                let Some((callee, next)) = path.last_mut() else { break };
                if let Some((_, edge)) = edges.get(*next).filter(|edge| edge.0 == *callee) {
                    met = callee_of(edge.node);
                    *next += 1;
                } else {
                    places[*callee as usize] = Place::At(placed);
                    placed += 1;
                    path.pop();
                }
            }
        }

        let place = |callee: u32| match places[callee as usize] {
            Place::At(place) => place,
            Place::Unseen | Place::Open => unreachable!("the search has left every callee"),
        };
        let rename = |stacks: &mut Stacks| {
            if let Some(callee) = callee_of(stacks.node) {
                stacks.node = NodeId(first.0 + place(callee));
            }
        };
        heads.iter_mut().for_each(rename);
        for (callee, edge) in &mut *edges {
            *callee = place(*callee);
            rename(edge);
        }
        edges.sort_unstable_by_key(|edge| edge.0);
    }
}
