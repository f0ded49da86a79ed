//! One reading beside all the readings that its *rivals* have of the same text.
//!
//! A run ends where the reading does and no rival can. Neither network has marks.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::analysis::measures::{Ahead, Measured};
use crate::analysis::network::{Action, Letters, State, StateId};
use crate::analysis::search::{Move, System, Turn};
use crate::analysis::stacks::{Stacks, Thread};
use crate::id::{Interner, id};

/// The most threads that rivals pass on their way to one letter. Left recursion has no end of them.
const MOST_THREADS: usize = 1 << 15;

id!(RivalsId);

/// A rival, and in a goal, the top that it stems from.
type Rival = (Option<Thread>, Thread);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Race {
    thread: Thread,
    rivals: RivalsId,
    /// A goal begins only after a letter, so that each makes progress.
    has_read: bool,
}

pub struct Inclusion<'a> {
    stacks: Stacks<'a>,
    rivals: Interner<RivalsId, Rc<[Rival]>>,
}

impl<'a> Inclusion<'a> {
    pub fn new(measured: &'a Measured) -> Self {
        Self { stacks: Stacks::new(measured), rivals: Interner::default() }
    }

    /// The start of a search for a text that leads from `state` to its routine's end, and from
    /// none of `rivals` to theirs.
    pub fn start(&mut self, state: StateId, rivals: &[StateId]) -> Vec<Move<Self>> {
        let live = rivals.iter().filter(|&&rival| rival != StateId::DEAD);
        let rivals = self.set(live.map(|&rival| (None, Thread::at(rival))).collect());
        let start = (Race { thread: Thread::at(state), rivals, has_read: false }, 0, None);
        (state != StateId::DEAD).then_some(start).into_iter().collect()
    }

    fn set(&mut self, mut rivals: Vec<Rival>) -> RivalsId {
        rivals.iter_mut().for_each(|(_, thread)| *thread = self.stacks.returned(*thread));
        rivals.sort_unstable();
        rivals.dedup();
        self.stacks.work += 1 + rivals.len() as u64 / 2;
        self.rivals.intern(rivals.into())
    }

    /// Each way in which a rival can read one of `wanted`, or else what keeps that from being known.
    fn reads(
        &mut self,
        race: Race,
        wanted: Letters,
        is_root: bool,
    ) -> Result<Vec<(Letters, Rival)>, Turn<Race>> {
        let (measured, ahead) = (self.stacks.measured, Ahead { set: wanted.set, end: false });
        let (mut pending, mut seen) = (self.rivals[race.rivals].to_vec(), FxHashSet::default());
        let mut reads = Vec::new();
        while let Some((top, thread)) = pending.pop() {
            let thread = self.stacks.returned(thread);
            self.stacks.work += 1;
            if !self.stacks.ahead(thread).meets(ahead) || !seen.insert((top, thread)) {
                continue;
            }
            if seen.len() > MOST_THREADS {
                return Err(Turn::GiveUp);
            }
            let at = |state| (top, Thread { state, ..thread });
            match measured.network[thread.state] {
                State::Step(Action::Read { letters, .. }, next) => {
                    reads.extend(letters.common(wanted).map(|letters| (letters, at(next))));
                }
                State::Call { entry, next } => {
                    let below = self.stacks.push(next, thread.below);
                    pending.push((top, Thread { state: entry, below }));
                }
                State::Return if !is_root => return Err(Turn::Return),
                ref other => {
                    let fits = |&&next: &&StateId| measured.of(next).ahead.meets(ahead);
                    self.stacks.work += other.successors().len() as u64 / 8;
                    pending.extend(other.successors().iter().filter(fits).map(|&next| at(next)));
                }
            }
        }
        Ok(reads)
    }
}

impl System for Inclusion<'_> {
    type Config = Race;
    type Label = Letters;

    const IS_GREEDY: bool = true;

    fn estimate(&self, race: Race) -> u32 {
        self.stacks.length(race.thread)
    }

    fn expand(&mut self, race: Race, is_root: bool, moves: &mut Vec<Move<Self>>) -> Turn<Race> {
        let (Race { thread, has_read, .. }, rivals) = (race, self.rivals[race.rivals].clone());
        if is_root && rivals.iter().any(|&(_, rival)| rival == thread) {
            return Turn::Nothing;
        }
        if has_read
            && self.stacks.nests(thread)
            && rivals.iter().all(|own| self.stacks.nests(own.1))
        {
            let tops = rivals.iter().map(|own| self.stacks.inner(own.1));
            let tops = tops.map(|top| (Some(top), top)).collect();
            let (thread, rivals) = (self.stacks.inner(thread), self.set(tops));
            return Turn::Call(Race { thread, rivals, has_read: false });
        }
        let to = |stacks: &Stacks, state, below| Race {
            thread: stacks.returned(Thread { state, below }),
            has_read: false,
            ..race
        };
        match self.stacks.measured.network[thread.state] {
            State::Step(Action::Read { letters, .. }, next) => {
                let reads = match self.reads(race, letters, is_root) {
                    Ok(reads) => reads,
                    Err(turn) => return turn,
                };
                let mut classes = vec![letters];
                reads.iter().for_each(|(letters, _)| letters.refine(&mut classes));
                for class in classes {
                    let rivals =
                        reads.iter().filter(|(letters, _)| letters.common(class).is_some());
                    let rivals = self.set(rivals.map(|read| read.1).collect());
                    let next =
                        Race { rivals, has_read: true, ..to(&self.stacks, next, thread.below) };
                    moves.push((next, 1, Some(class)));
                }
            }
            State::Call { entry, next } => {
                let below = self.stacks.push(next, thread.below);
                moves.push((to(&self.stacks, entry, below), 0, None));
            }
            State::Return if !is_root => return Turn::Return,
            State::Return | State::Accept => {
                if rivals.iter().all(|&(_, rival)| self.stacks.length(rival) > 0) {
                    return Turn::Accept;
                }
            }
            ref other => {
                let live = other.successors().iter().filter(|&&next| next != StateId::DEAD);
                moves.extend(live.map(|&next| (to(&self.stacks, next, thread.below), 0, None)));
            }
        }
        Turn::Nothing
    }

    fn resume(&mut self, caller: Race, exit: Race) -> Option<Race> {
        let (outer, inner) = (self.rivals[caller.rivals].clone(), self.rivals[exit.rivals].clone());
        let mut rivals = Vec::new();
        self.stacks.work += (outer.len() * inner.len() / 16) as u64;
        for &(stem, own) in outer.iter() {
            let (top, below) = (Some(self.stacks.inner(own)), self.stacks.outer(own));
            let heirs = inner.iter().filter(|rival| rival.0 == top);
            rivals.extend(heirs.map(|rival| (stem, self.stacks.onto(rival.1, below))));
        }
        let thread = self.stacks.onto(exit.thread, self.stacks.outer(caller.thread));
        Some(Race {
            thread: self.stacks.returned(thread),
            rivals: self.set(rivals),
            has_read: false,
        })
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.stacks.work)
    }
}
