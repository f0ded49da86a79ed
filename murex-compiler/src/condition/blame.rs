//! Finds the guard to blame for a product that is too large.

use rustc_hash::FxHashMap;

use super::regular::Re;
use crate::term::{Id, RuleId, Written};

/// The guard that each side and each condition stems from.
pub struct Blame {
    owners: FxHashMap<Re, RuleId>,
    /// How many each rule has.
    counts: Vec<usize>,
    first: RuleId,
}

impl Blame {
    pub fn new(written: &Written) -> Self {
        let first = written.guards().next().map_or(RuleId::new(0), |(rule, _)| rule);
        Self { owners: FxHashMap::default(), counts: vec![0; written.roles.len()], first }
    }

    pub fn own(&mut self, re: Re, guard: RuleId) {
        if re > Re::ONE {
            self.owners.entry(re).or_insert_with(|| {
                self.counts[guard.index()] += 1;
                guard
            });
        }
    }

    /// Gives `re` to the largest guard among those of its `sources`.
    pub fn inherit(&mut self, re: Re, sources: &[Re]) -> Re {
        if let Some(guard) = self.largest(sources) {
            self.own(re, guard);
        }
        re
    }

    fn largest(&self, among: &[Re]) -> Option<RuleId> {
        let owners = among.iter().filter_map(|re| self.owners.get(re).copied());
        owners.max_by_key(|guard| self.counts[guard.index()])
    }

    /// The largest guard that was `open` when the limit was passed, unless all those are small.
    pub fn culprit(&self, open: &[Re]) -> RuleId {
        let count = |guard: &RuleId| self.counts[guard.index()];
        let all = (0..self.counts.len()).map(RuleId::new).filter(|guard| count(guard) > 0);
        let large = self.largest(open).filter(|guard| count(guard) > super::lingering::FEW);
        large.or(all.max_by_key(count)).unwrap_or(self.first)
    }
}
