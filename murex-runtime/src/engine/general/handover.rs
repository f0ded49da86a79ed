//! Taking over from the deterministic engine, and handing back to it. No byte is read twice.

use alloc::vec::Vec;

use super::General;
use super::cache::Cache;
use super::stacks::{NodeId, Stacks};
use crate::engine::deterministic::Cursor;
use crate::format::State;

impl General {
    /// Builds the stacks that `cursor` stands for, on top of the base.
    pub fn take_over(&mut self, cursor: &Cursor) {
        let tables = self.cache.tables.clone();
        let spelling = &tables.get().spelling;
        let base = [self.heads[0].node];
        let mut tags = Vec::new();
        for frame in cursor.stack.top_frames(usize::MAX) {
            let below = core::mem::take(&mut tags);
            for list in spelling.lists_of_frame(frame) {
                self.spell(list, if below.is_empty() { &base } else { &below });
                let node = self.graph.make_node(&self.cache, self.heads.iter().copied(), 1);
                tags.push(self.graph.finish(
                    &self.cache,
                    node,
                    &mut self.scratch.list,
                    &mut self.meter,
                ));
            }
        }
        let list = spelling.list_of_state(cursor.state);
        self.spell(list, if tags.is_empty() { &base } else { &tags });
        self.countdown = self.wait;
    }

    /// Makes the heads those of a list whose tags stand for `nodes`.
    fn spell(&mut self, list: u32, nodes: &[NodeId]) {
        let sets = self.cache.spell(list).iter();
        self.heads.clear();
        self.heads.extend(sets.map(|&(tag, set)| Stacks { node: nodes[tag as usize], set }));
    }

    /// The depth of the base, while the deterministic engine is in charge.
    pub fn base_depth(&self) -> usize {
        self.graph.node(self.heads[0].node).depth as usize
    }

    /// The bytes to take before the next [`offer`](Self::offer).
    pub fn countdown(&self) -> usize {
        self.countdown
    }

    /// Counts `taken` bytes. If an offer is due and the table has a state for the one head, gives
    /// that state; the head's node stays, as the base.
    ///
    /// Offers grow rarer, so an input that goes back and forth does not pay for it at every byte.
    pub fn offer(&mut self, taken: usize) -> Option<State> {
        self.countdown -= taken;
        if self.countdown > 0 {
            return None;
        }
        self.wait = (2 * self.wait).min(16 * self.cache.tables.get().patience);
        self.countdown = self.wait;
        let [head] = &mut self.heads[..] else { return None };
        let state = self.cache.resumption(head.set)?;
        head.set = Cache::FINISHED;
        Some(state)
    }
}
