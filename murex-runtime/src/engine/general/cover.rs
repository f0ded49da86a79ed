//! Drops stacks that another one covers, which keeps chains of optional tails linear.
//!
//! In `t = w (" eq " t)? (" or " t)?`, each `eq` leaves a frame that may be popped unread. A node
//! above such frames has every stack of the nodes beneath them. So threads on the upper node cover
//! the same threads on a lower one, and of equal frames in a chain the top one covers the rest.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::cache::Cache;
use super::graph::{Graph, Made};
use super::meter::Meter;
use super::stacks::{NodeId, Stacks};

/// The most edges of a node that gets a shortcut, or whose edges go into one.
const FEW: usize = 16;
/// The most nodes that are asked whether they cover one.
const ASKED: usize = 4;
/// The most entries of a shortcut. It needs one for each kind of frame in the chain.
const LONGEST: usize = 64;
/// The entries that are gathered for a shortcut in the time of one step.
const ENTRIES_FOR_A_STEP: usize = 4;

impl Graph {
    /// The node that was `made`, with its shortcut if it may need one.
    #[inline(always)]
    pub fn finish(
        &mut self,
        cache: &Cache,
        made: Made,
        list: &mut Vec<Stacks>,
        meter: &mut Meter,
    ) -> NodeId {
        if made.is_chained {
            meter.steps += (self.shorten(cache, made.id, list) / ENTRIES_FOR_A_STEP) as u64;
        }
        made.id
    }

    /// Links a node to the deepest chain beneath it, if a pop of it can go on through two more.
    /// Gives the number of entries that it gathered.
    ///
    /// Its shortcut lists what a pop comes to, less what is covered. None of it pops any further,
    /// except that [`Cache::FINISHED`] stands for a node that is still to be popped.
    #[inline(never)]
    pub fn shorten(&mut self, cache: &Cache, node: NodeId, list: &mut Vec<Stacks>) -> usize {
        let is_optional = |edge: &Stacks| cache.info(edge.set).nullable;
        let edges = self.edges(node);
        if edges.len() > FEW || edges.iter().any(|edge| edge.node >= node) {
            return 0;
        }
        let chained = edges.iter().filter(|edge| is_optional(edge) && self.node(edge.node).porous);
        let deepest = chained.map(|edge| (self.node(edge.node).depth, edge.node)).max();
        let Some((_, beneath)) = deepest else { return 0 };
        list.clear();
        list.extend(edges.iter().filter(|edge| edge.set != Cache::FINISHED));
        for edge in edges.iter().filter(|edge| is_optional(edge)) {
            let rest = |edge: &Stacks| Stacks { set: Cache::FINISHED, ..*edge };
            let is_new = |lower: &&Stacks| lower.set != edge.set && lower.set != Cache::FINISHED;
            match (self.shortcut(edge.node), self.edges(edge.node)) {
                ([], lower) if lower.len() > FEW => list.push(rest(edge)),
                ([], lower) => {
                    list.extend(lower.iter().filter(is_new));
                    list.extend(lower.iter().filter(|lower| is_optional(lower)).map(rest));
                }
                (lower, _) => {
                    list.extend(lower.iter().filter(|l| is_new(l) || l.set == Cache::FINISHED));
                }
            }
        }
        let gathered = list.len();
        if edges.len() > 1 {
            self.drop_covered(cache, list);
        }
        if list.len() > LONGEST {
            list.clear();
        }
        self.node_mut(node).link = self.chains.add(node, self.node(beneath).link, list);
        gathered
    }

    /// Drops what is covered, unless the list is long and its newest node has many edges too.
    /// That is no chain but an input with many readings, where the search would be in vain.
    #[inline]
    pub fn thin_out(&self, cache: &Cache, list: &mut Vec<Stacks>) {
        let nodes = list.iter().map(|stacks| stacks.node).filter(|&node| node < self.next_id());
        if list.len() <= FEW || nodes.max().is_none_or(|node| self.edges(node).len() <= FEW) {
            self.drop_covered(cache, list);
        }
    }

    /// Sorts stacks by their threads, and drops each whose threads also stand on a node that covers
    /// its own. Of those with the same threads, the newest few are asked.
    #[inline]
    fn drop_covered(&self, cache: &Cache, list: &mut Vec<Stacks>) {
        list.sort_unstable_by_key(|stacks| (stacks.set, Reverse(stacks.node)));
        list.dedup();
        let (mut first, mut kept) = (0, 0);
        for index in 0..list.len() {
            let lower = list[index];
            if list[first].set != lower.set {
                first = kept;
            }
            let mut uppers = list[first..kept].iter().take(ASKED);
            if !uppers.any(|upper| self.covers(cache, upper.node, lower.node)) {
                list[kept] = lower;
                kept += 1;
            }
        }
        list.truncate(kept);
    }

    /// Whether the older node `lower` is seen to have no stack that `upper` lacks.
    #[inline]
    fn covers(&self, cache: &Cache, upper: NodeId, lower: NodeId) -> bool {
        let leads = |edge: &Stacks| edge.node == lower && cache.info(edge.set).nullable;
        let is_just_above = |node: NodeId| match self.shortcut(node) {
            [] => self.edges(node).len() <= FEW && self.edges(node).iter().any(leads),
            shortcut => shortcut.iter().any(leads),
        };
        if upper >= self.next_id() || !self.node(upper).porous {
            return false;
        }
        is_just_above(upper)
            || (self.chains.descend(self.node(upper).link, lower))
                .is_some_and(|nearest| nearest == lower || is_just_above(nearest))
    }
}
