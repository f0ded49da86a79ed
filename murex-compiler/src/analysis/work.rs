//! What an analysis works on, the steps that it may take, and who hears of its results.

use std::cell::OnceCell;
use std::ops::ControlFlow;

use murex_runtime::OwnedParser;

use super::finding::Finding;
use super::search::{MOST_STEPS, Outcome, Search, System};
use crate::front::Parsed;

/// The steps between two reports of progress.
const SLICE: u64 = 1 << 16;

/// A grammar, and the parser that has the last word on what it means.
pub struct Subject<'a> {
    pub parsed: &'a Parsed,
    build: fn(&Parsed) -> Option<OwnedParser>,
    parser: OnceCell<Option<OwnedParser>>,
}

impl<'a> Subject<'a> {
    /// `build` is called when there first is an example to confirm.
    pub fn new(parsed: &'a Parsed, build: fn(&Parsed) -> Option<OwnedParser>) -> Self {
        Self { parsed, build, parser: OnceCell::new() }
    }

    pub fn parser(&self) -> Option<&OwnedParser> {
        self.parser.get_or_init(|| (self.build)(self.parsed)).as_ref()
    }
}

/// What an analysis tells while it runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[cfg_attr(not(feature = "analysis"), expect(dead_code, reason = "the macros need no progress"))]
pub enum Event<'a> {
    /// So many steps have been taken, of at most so many.
    Progress(u64, u64),
    /// An ambiguity. Now and then a shorter input for the same cause follows, and takes its place.
    Finding(&'a Finding),
    /// An input that just the old grammar accepts.
    OnlyOld(&'a [u8]),
    /// An input that just the new grammar accepts.
    OnlyNew(&'a [u8]),
    /// An input that both accept, with other trees.
    OtherTree(&'a [u8]),
}

pub struct Work<'a> {
    done: u64,
    total: u64,
    /// The steps at the end that are kept for something else.
    pub reserve: u64,
    is_stopped: bool,
    observer: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
}

impl<'a> Work<'a> {
    pub fn new(total: u64, observer: &'a mut dyn FnMut(Event) -> ControlFlow<()>) -> Self {
        Self { done: 0, total, reserve: 0, is_stopped: false, observer }
    }

    pub fn left(&self) -> u64 {
        let left = self.total.saturating_sub(self.done).saturating_sub(self.reserve);
        if self.is_stopped { 0 } else { left }
    }

    pub fn tell(&mut self, event: Event) {
        self.is_stopped = self.is_stopped || (self.observer)(event).is_break();
    }

    pub fn spend(&mut self, steps: u64) {
        let before = self.done;
        self.done += steps;
        if before / SLICE != self.done / SLICE {
            self.tell(Event::Progress(self.done.min(self.total), self.total));
        }
    }

    /// Runs `search` until it has taken `quota` steps in all, or none are left.
    pub(super) fn run<S: System>(
        &mut self,
        search: &mut Search<S>,
        quota: u64,
    ) -> Outcome<S::Label> {
        loop {
            let before = search.steps;
            let limit = quota.min(MOST_STEPS).min(before + self.left().min(SLICE));
            let outcome = search.run(limit);
            self.spend(search.steps - before);
            if !matches!(outcome, Outcome::Beyond(_)) || limit <= before {
                return outcome;
            }
        }
    }
}
