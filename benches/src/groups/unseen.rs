//! Races on input that no contestant has seen, for grammars whose engines learn as they go.

use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use murex::Parser;
use murex_peers::Contestant;

use super::with_cold_cache;
use crate::race::{Workload, check_rejections};
use crate::rates::Rates;

pub const CHECK: &str = "murex, check";
pub const TREE: &str = "murex, tree";

pub fn parsing(parser: Parser) -> Contestant {
    Contestant::recognizer(TREE, move |text| black_box(parser.parse(text)).is_ok())
}

/// Sentences to warm up on, other sentences to be timed on, and some that must be rejected.
pub struct Samples {
    phases: [Workload; 2],
    invalid: &'static [&'static str],
}

impl Samples {
    /// The texts with an even index are the warm-up.
    pub fn new(texts: &[String], invalid: &'static [&'static str]) -> Self {
        let phase = |(name, first)| {
            Workload::sentences(name, texts.iter().skip(first).step_by(2).cloned().collect())
        };
        Self { phases: [("warm-up", 0), ("unseen", 1)].map(phase), invalid }
    }

    /// The best rates on the warm-up and on the unseen samples. In each round, each of the
    /// `contestants` is made anew on a new thread, and goes once over the one and then the other.
    pub fn race(
        &self,
        rounds: u32,
        contestants: impl Fn() -> Vec<Contestant> + Sync,
    ) -> Result<Rates> {
        let mut named = contestants();
        named.iter_mut().try_for_each(|each| check_rejections(each, self.invalid))?;
        let mut best = [(); 2].map(|()| vec![Duration::MAX; named.len()]);
        for index in (0..rounds).flat_map(|_| 0..named.len()) {
            let times = with_cold_cache(|| {
                let contestant = &mut contestants().swap_remove(index);
                self.phases.each_ref().map(|phase| phase.time(contestant))
            });
            for (best, time) in best.iter_mut().zip(times) {
                best[index] = best[index].min(time?);
            }
        }
        Ok(Rates::new(&named, &self.phases, &best))
    }
}
