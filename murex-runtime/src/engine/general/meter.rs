//! Counts the general engine's work against the limit.

use crate::engine::limits::Limits;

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
    /// The learning that counts.
    learning: u64,
    /// The steps at which the meter is next read.
    due: u64,
}

impl Meter {
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.steps >= self.due
    }

    pub fn work(&self) -> u64 {
        self.steps + self.learning
    }

    pub fn note_learning(&mut self, learnt: u64) {
        if learnt > FREE_LEARNING {
            (self.learning, self.due) = (learnt - FREE_LEARNING, 0);
        }
    }

    /// Whether the work up to `position`, and so many live `edges`, are within the limit. The next
    /// reading is due after at most `interval` steps.
    pub fn read(
        &mut self,
        limits: &Limits,
        position: usize,
        edges: usize,
        interval: usize,
    ) -> bool {
        let work = self.work();
        let read = position.saturating_sub(core::mem::replace(&mut self.position, position));
        self.refunded = self.refunded.saturating_add(limits.refund(read)).min(work);
        let used = (work - self.refunded).max(STEPS_FOR_AN_EDGE * edges as u64);
        let Some(left) = limits.work().checked_sub(used) else { return false };
        self.due = self.steps + left.min(interval as u64);
        true
    }
}
