//! Stacks of the states that calls return to, hash-consed.

use super::measures::{Ahead, FAR, Length, Measured};
use super::network::{State, StateId};
use crate::id::{Id, Interner, id};

id!(pub StackId);

impl StackId {
    pub const EMPTY: Self = Self(0);
}

/// A place in a reading, as far down as it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Thread {
    pub state: StateId,
    pub below: StackId,
}

impl Thread {
    pub fn at(state: StateId) -> Self {
        Self { state, below: StackId::EMPTY }
    }

    pub fn has_frames(self) -> bool {
        self.below != StackId::EMPTY
    }
}

pub struct Stacks<'a> {
    pub measured: &'a Measured,
    /// A stack is the thread that a return to it gives.
    threads: Interner<StackId, Thread>,
    /// For each stack, its length, what can come next, and its part from the topmost frame that nests.
    facts: Vec<(Length, Ahead, StackId)>,
    /// The frames that have been handled since this was last taken.
    pub work: u64,
}

impl<'a> Stacks<'a> {
    pub fn new(measured: &'a Measured) -> Self {
        let mut threads = Interner::default();
        threads.intern(Thread::at(StateId::DEAD));
        Self { measured, threads, facts: vec![(0, Ahead::default(), StackId::EMPTY)], work: 0 }
    }

    /// The fewest letters that end all of the thread's routines.
    #[inline]
    pub fn length(&self, thread: Thread) -> Length {
        (self.measured.of(thread.state).after + self.facts[thread.below.index()].0).min(FAR)
    }

    #[inline]
    pub fn ahead(&self, thread: Thread) -> Ahead {
        match thread.below {
            StackId::EMPTY => self.measured.of(thread.state).ahead,
            below => self.measured.then(thread.state, self.facts[below.index()].1),
        }
    }

    /// `below` with a frame for `state`, unless that just returns.
    pub fn push(&mut self, state: StateId, below: StackId) -> StackId {
        if matches!(self.measured.network[state], State::Return) {
            return below;
        }
        let thread = Thread { state, below };
        let id = self.threads.intern(thread);
        if id.index() == self.facts.len() {
            let outer = if self.measured.of(state).nests { id } else { self.outer(thread) };
            self.facts.push((self.length(thread), self.ahead(thread), outer));
            self.work += 1;
        }
        id
    }

    /// The thread after any return that it has a frame for.
    #[inline]
    pub fn returned(&self, thread: Thread) -> Thread {
        let returns = matches!(self.measured.network[thread.state], State::Return);
        if returns && thread.has_frames() { self.threads[thread.below] } else { thread }
    }

    /// The thread's frames from the topmost one that nests.
    #[inline]
    pub fn outer(&self, thread: Thread) -> StackId {
        self.facts[thread.below.index()].2
    }

    pub fn nests(&self, thread: Thread) -> bool {
        self.outer(thread) != StackId::EMPTY
    }

    /// The thread without its [`outer`](Self::outer) frames.
    pub fn inner(&mut self, thread: Thread) -> Thread {
        self.moved(thread, self.outer(thread), StackId::EMPTY)
    }

    /// The thread with `bottom` beneath its own frames.
    pub fn onto(&mut self, thread: Thread, bottom: StackId) -> Thread {
        self.moved(thread, StackId::EMPTY, bottom)
    }

    /// The thread with `bottom` in place of its frames from `old` on.
    fn moved(&mut self, thread: Thread, old: StackId, bottom: StackId) -> Thread {
        let (mut frames, mut stack) = (Vec::new(), thread.below);
        while stack != old {
            frames.push(self.threads[stack].state);
            stack = self.threads[stack].below;
        }
        self.work += frames.len() as u64 / 4;
        Thread { below: frames.into_iter().rfold(bottom, |all, top| self.push(top, all)), ..thread }
    }
}
