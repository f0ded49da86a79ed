//! When the graph-structured stack is worth collecting.
//!
//! A collection frees dead nodes, which saves memory, and merges equal ones, which can save work.
//! So it is due when the graph has doubled, and also when the same edges are walked again and
//! again. Either way the cost has been spent several times over since the last one.

/// The steps for each edge after which a collection is tried, while such tries succeed.
const WALKS: u64 = 16;

#[derive(Clone, Copy)]
pub struct Schedule {
    /// The edges, and the steps, that are never worth a collection.
    slack: usize,
    /// The graph's size and the work done, after the last collection.
    live: usize,
    work: u64,
    walks: u64,
}

impl Schedule {
    pub fn new(patience: usize) -> Self {
        Self { slack: 4 * patience.pow(3), live: 0, work: 0, walks: WALKS }
    }

    #[inline(always)]
    pub fn is_due(&self, size: usize, work: u64) -> bool {
        size > 2 * self.live + self.slack
            || work - self.work > self.walks * size as u64 + self.slack as u64
    }

    /// The edges that survived the last collection.
    #[inline(always)]
    pub fn live(&self) -> usize {
        self.live
    }

    pub fn collected(&mut self, before: usize, after: usize, work: u64) {
        self.walks = if 2 * after < before { WALKS } else { (4 * self.walks).min(1 << 20) };
        (self.live, self.work) = (after, work);
    }
}
