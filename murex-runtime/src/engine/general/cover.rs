//! Drops stacks that another one covers, which keeps chains of optional tails linear.
//!
//! In `t = w (" eq " t)? (" or " t)?`, each `eq` leaves a frame that may be popped unread. A node
//! above such frames has every stack of the nodes beneath them. So threads on the upper node cover
//! the same threads on a lower one, and of equal frames in a chain the top one covers the rest.

use alloc::vec::Vec;

use super::cache::Cache;
use super::graph::{Graph, Made, NodeId, Stacks};

/// The most entries of a shortcut, and the most stacks that are compared with one another.
const FEW: usize = 12;

impl Graph {
    /// The node that was `made`, with its shortcut if it may need one.
    #[inline(always)]
    pub fn finish(&mut self, cache: &Cache, made: Made, list: &mut Vec<Stacks>) -> NodeId {
        if made.is_chained {
            self.shorten(cache, made.id, list);
        }
        made.id
    }

    /// Gives a node a shortcut if a pop of it can go on through two more.
    ///
    /// A shortcut lists what a pop comes to, less what is covered. None of it pops any further,
    /// except that [`Cache::FINISHED`] stands for a node that is still to be popped.
    #[inline(never)]
    pub fn shorten(&mut self, cache: &Cache, node: NodeId, list: &mut Vec<Stacks>) {
        let is_optional = |edge: &Stacks| cache.info(edge.set).nullable;
        let edges = self.edges(node);
        if edges.len() > FEW / 3
            || edges.iter().any(|edge| edge.node >= node)
            || !edges.iter().any(|edge| is_optional(edge) && self.node(edge.node).porous)
        {
            return;
        }
        list.clear();
        list.extend(edges.iter().filter(|edge| edge.set != Cache::FINISHED));
        for edge in edges.iter().filter(|edge| is_optional(edge)) {
            let rest = |edge: &Stacks| Stacks { set: Cache::FINISHED, ..*edge };
            let is_new = |lower: &&Stacks| lower.set != edge.set && lower.set != Cache::FINISHED;
            match (self.shortcut(edge.node), self.edges(edge.node)) {
                ([], lower) if lower.len() > FEW / 3 => list.push(rest(edge)),
                ([], lower) => {
                    list.extend(lower.iter().filter(is_new));
                    list.extend(lower.iter().filter(|lower| is_optional(lower)).map(rest));
                }
                (lower, _) => {
                    list.extend(lower.iter().filter(|l| is_new(l) || l.set == Cache::FINISHED));
                }
            }
        }
        if edges.len() > 1 {
            list.sort_unstable();
            list.dedup();
            self.drop_covered(cache, list);
        }
        if list.len() <= FEW {
            self.set_shortcut(node, list);
        }
    }

    /// Drops each of a few stacks whose threads also stand on a node that covers its own.
    #[inline]
    pub fn drop_covered(&self, cache: &Cache, list: &mut Vec<Stacks>) {
        if list.len() > 2 * FEW {
            return;
        }
        let mut covered = 0u32;
        for upper in list.iter().filter(|upper| upper.node < self.next_id()) {
            if !self.node(upper.node).porous {
                continue;
            }
            let below = match self.shortcut(upper.node) {
                [] => self.edges(upper.node),
                shortcut => shortcut,
            };
            for (index, lower) in list.iter().enumerate() {
                let leads =
                    |edge: &Stacks| edge.node == lower.node && cache.info(edge.set).nullable;
                // Of two nodes in a cycle, the older must not cover the newer as well.
                if lower.set == upper.set && lower.node < upper.node {
                    covered |= u32::from(below.iter().take(FEW).any(leads)) << index;
                }
            }
        }
        if covered != 0 {
            list.retain(|_| {
                let is_kept = covered & 1 == 0;
                covered >>= 1;
                is_kept
            });
        }
    }
}
