//! Counts the general engine's work against the limit.

use crate::limits::Limits;

/// The learning for one input that does not count as work. Ordinary inputs stay below it, so the
/// place where they meet a limit does not depend on what was in the cache.
const FREE_LEARNING: u64 = 1 << 22;
/// The steps of the limit that allow one edge to stay alive.
const STEPS_FOR_AN_EDGE: u64 = 64;

#[derive(Clone, Copy, Default)]
pub struct Meter {
    /// The steps on the stacks, for this input.
    pub steps: u64,
    /// The work that reading has paid off. It never passes the work done, so a long cheap input
    /// saves up nothing for a costly end.
    refunded: u64,
    position: usize,
}

impl Meter {
    /// Whether the limit is passed at `position`, with so much learnt and so many live edges.
    #[inline(always)]
    pub fn is_over(&mut self, limits: &Limits, position: usize, learnt: u64, edges: usize) -> bool {
        let work = self.steps + learnt.saturating_sub(FREE_LEARNING);
        let read = position.saturating_sub(core::mem::replace(&mut self.position, position));
        self.refunded = self.refunded.saturating_add(limits.refund(read)).min(work);
        (work - self.refunded).max(STEPS_FOR_AN_EDGE * edges as u64) > limits.work()
    }
}
