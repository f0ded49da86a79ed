//! The fallback for every input: an ordered search in which a rule is run once at each offset.
//!
//! A *goal* is a rule at an offset. It yields its ends one at a time, in order, each with its first
//! reading, and keeps them for later callers. In between, its untried choices wait with it.
//! So no more is searched than the first reading needs, and never more than a cubic amount.
//!
//! Where many calls end at one offset, a wrong end would pass through them all before it fails. So it
//! is first tried against whatever can follow its rule anywhere.

use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};
use rustc_hash::FxBuildHasher;

use super::assemble::Assembler;
use super::format::{Item, ItemId, Mark, Packed, Program};
use super::run::Failure;
use super::threads::{Outcome, State, Threads};

/// The end of a linked list, in any of the arenas.
const NONE: u32 = u32::MAX;
/// What a look into a large hash table counts for, in steps.
const LOOK_UP: u64 = 4;
/// The steps between two looks at the limits.
const INTERVAL: u64 = 1 << 10;
/// After how many ends at one offset the next is tried, and with how many bytes and threads.
const PROBE: usize = 64;

/// What a search may spend.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub steps: u64,
    pub bytes: usize,
    pub nodes: usize,
}

#[derive(Clone, Copy)]
struct Thread {
    item: ItemId,
    offset: u32,
    goal: u32,
    /// The last of its marks, in [`Search::trails`].
    trail: u32,
    /// It has read nothing since its last turn began.
    idle: bool,
}

/// A thread that waits in a list.
#[derive(Clone, Copy)]
struct Choice {
    thread: Thread,
    /// The goal whose next end it goes on from, if any, and the end that it had last.
    callee: u32,
    had: u32,
    below: u32,
}

struct Goal {
    choices: u32,
    first_end: u32,
    last_end: u32,
}

#[derive(Clone, Copy)]
struct End {
    offset: u32,
    /// That of its [`Item::Return`].
    way: u32,
    trail: u32,
    next: u32,
}

/// A mark and its offset, or else [`NONE`] and the whole trail of a callee.
#[derive(Clone, Copy)]
struct Trail {
    before: u32,
    mark: u32,
    value: u32,
}

struct Search<'a> {
    program: &'a Program<'a>,
    input: &'a [u8],
    goals: Vec<Goal>,
    known: HashMap<(ItemId, u32), u32, FxBuildHasher>,
    /// The goals that wait for an end of the one above, and on top the one that runs.
    active: Vec<u32>,
    choices: Vec<Choice>,
    free: u32,
    ends: Vec<End>,
    trails: Vec<Trail>,
    /// Goal, item with idleness, and offset, where a thread has been that another might follow.
    seen: HashSet<[u32; 3], FxBuildHasher>,
    /// The offset of the latest end, and how many in a row were there.
    ending: (u32, u32),
    probe: Threads,
    probed: HashMap<(State, u8), Outcome, FxBuildHasher>,
    steps: u64,
}

/// Hands the marks of the first reading to `assembler`, and adds to `steps`.
pub fn run(
    program: &Program,
    input: &[u8],
    allowance: Allowance,
    assembler: &mut Assembler,
    steps: &mut u64,
) -> Result<(), Failure> {
    let mut search = Search {
        program,
        input,
        goals: Vec::new(),
        known: HashMap::default(),
        active: Vec::new(),
        choices: Vec::new(),
        free: NONE,
        ends: Vec::new(),
        trails: Vec::new(),
        seen: HashSet::default(),
        ending: (NONE, 0),
        probe: Threads::new(program, PROBE),
        probed: HashMap::default(),
        steps: 0,
    };
    let root = search.start(program.start, 0);
    search.active.push(root);
    let trail = search.first_reading(allowance);
    *steps += search.steps;
    let trails = core::mem::take(&mut search.trails);
    drop(search);
    replay(&trails, trail?, allowance, assembler)
}

/// Trails share their parts, so one can stand for exponentially many empty nodes.
fn replay(
    trails: &[Trail],
    last: u32,
    allowance: Allowance,
    assembler: &mut Assembler,
) -> Result<(), Failure> {
    let (mut pending, mut steps, mut next) = (Vec::new(), 0, last);
    loop {
        while let Some(trail) = trails.get(next as usize) {
            pending.push(core::mem::replace(&mut next, trail.before));
        }
        let Some(Trail { mark, value, .. }) = pending.pop().map(|at| trails[at as usize]) else {
            return Ok(());
        };
        steps += 1;
        if mark == NONE {
            next = value;
        } else if assembler.apply(Packed(mark), value).is_err() || steps > allowance.steps {
            return Err(Failure::Exhausted(value));
        }
    }
}

impl Search<'_> {
    fn first_reading(&mut self, allowance: Allowance) -> Result<u32, Failure> {
        let mut due = 0;
        loop {
            let &goal = self.active.last().ok_or(Failure::Reject)?;
            let Some(choice) = self.pop(goal) else {
                self.active.pop();
                continue;
            };
            let mut thread = self.resume(choice);
            while let Some(running) = thread {
                self.steps += 1;
                if self.steps >= due {
                    if self.steps > allowance.steps || self.bytes() > allowance.bytes {
                        return Err(Failure::Exhausted(running.offset));
                    }
                    due = self.steps + INTERVAL;
                }
                let next = self.input.get(running.offset as usize).copied();
                if !self.program.admits(running.item, next) {
                    break;
                }
                thread = match self.program.item(running.item) {
                    Item::Accept => return Ok(running.trail),
                    item => self.step(running, item, next),
                };
            }
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Goal>() * self.goals.capacity()
            + size_of::<Choice>() * self.choices.capacity()
            + size_of::<End>() * self.ends.capacity()
            + size_of::<Trail>() * self.trails.capacity()
            + self.known.allocation_size()
            + self.seen.allocation_size()
            + self.probe.bytes()
            + self.probed.allocation_size()
    }

    /// Carries out an item that admits `next`, and gives the thread if it goes on at once.
    #[inline(always)]
    fn step(&mut self, thread: Thread, item: Item, next: Option<u8>) -> Option<Thread> {
        match item {
            Item::Byte(item) => {
                Some(Thread { item, offset: thread.offset + 1, idle: false, ..thread })
            }
            Item::Mark(mark, item) if mark.mark() == Mark::Nothing => {
                Some(Thread { item, ..thread })
            }
            Item::Mark(mark, item) => Some(Thread {
                item,
                trail: self.extend(thread.trail, mark.0, thread.offset),
                ..thread
            }),
            Item::BeginTurn(item) => Some(Thread { item, idle: true, ..thread }),
            Item::EndTurn(item) => (!thread.idle).then_some(Thread { item, ..thread }),
            _ if !self.is_new(thread, item) => None,
            Item::Join(item) => Some(Thread { item, ..thread }),
            Item::Choose { start, end } => {
                self.steps += u64::from(end - start) / 4;
                let mut first = None;
                for item in (start..end).rev().map(|index| self.program.option(index)) {
                    if self.program.admits(item, next)
                        && let Some(later) = first.replace(Thread { item, ..thread })
                    {
                        self.push(later, NONE, NONE);
                    }
                }
                first
            }
            Item::Call { entry, next, .. } => {
                self.steps += LOOK_UP;
                let fresh = self.goals.len() as u32;
                let callee = *self.known.entry((entry, thread.offset)).or_insert(fresh);
                if callee == fresh {
                    self.start(entry, thread.offset);
                }
                self.push(Thread { item: next, ..thread }, callee, NONE);
                None
            }
            Item::Return(way) => {
                if self.may_end(thread) {
                    self.finish(thread, way);
                }
                None
            }
            Item::Exits { .. } | Item::Accept => None,
        }
    }

    /// Whether no thread has been where this one is. Its coming is noted if another may follow.
    fn is_new(&mut self, thread: Thread, item: Item) -> bool {
        self.steps += LOOK_UP;
        let key = [thread.goal, thread.item.0 << 1 | u32::from(thread.idle), thread.offset];
        if matches!(item, Item::Join(_)) || self.goals[thread.goal as usize].choices != NONE {
            self.seen.insert(key)
        } else {
            !self.seen.contains(&key)
        }
    }

    fn start(&mut self, entry: ItemId, offset: u32) -> u32 {
        let goal = self.goals.len() as u32;
        self.goals.push(Goal { choices: NONE, first_end: NONE, last_end: NONE });
        self.push(Thread { item: entry, offset, goal, trail: NONE, idle: false }, NONE, NONE);
        goal
    }

    /// `false` if nothing that follows the thread's return could read what comes.
    fn may_end(&mut self, Thread { item, offset, .. }: Thread) -> bool {
        let count = if self.ending.0 == offset { self.ending.1 + 1 } else { 1 };
        self.ending = (offset, count);
        if count < PROBE as u32 || !count.is_power_of_two() {
            return true;
        }
        let mut outcome = Outcome::Shift(self.probe.anywhere(item));
        for &byte in self.input[offset as usize..].iter().take(PROBE) {
            let Outcome::Shift(state) = outcome else { break };
            outcome = *self.probed.entry((state, byte)).or_insert_with(|| {
                let before = self.probe.drops;
                let outcome = self.probe.step(self.program, state, Some(byte));
                if self.probe.drops > before { Outcome::GiveUp } else { outcome }
            });
            self.steps += LOOK_UP + core::mem::take(&mut self.probe.work) as u64;
        }
        outcome != Outcome::Reject
    }

    /// Adds an end to the thread's goal, and goes back to the goal that asked for one.
    fn finish(&mut self, thread: Thread, way: u32) {
        let end = End { offset: thread.offset, way, trail: thread.trail, next: NONE };
        let (index, goal) = (self.ends.len() as u32, &mut self.goals[thread.goal as usize]);
        match self.ends.get_mut(core::mem::replace(&mut goal.last_end, index) as usize) {
            Some(last) => last.next = index,
            None => goal.first_end = index,
        }
        self.ends.push(end);
        self.active.pop();
    }

    /// The thread that a choice stands for. If that takes more work of the callee, that runs.
    fn resume(&mut self, Choice { thread, callee, had, .. }: Choice) -> Option<Thread> {
        let Some(goal) = self.goals.get(callee as usize) else { return Some(thread) };
        let next = self.ends.get(had as usize).map_or(goal.first_end, |end| end.next);
        let busy = goal.choices != NONE;
        let Some(&end) = self.ends.get(next as usize) else {
            if busy {
                self.push(thread, callee, had);
                self.active.push(callee);
            }
            return None;
        };
        if busy || end.next != NONE {
            self.push(thread, callee, next);
        }
        self.returned(thread, end)
    }

    fn returned(&mut self, caller: Thread, end: End) -> Option<Thread> {
        let item = self.program.after(caller.item, end.way)?;
        let trail = match (caller.trail, end.trail) {
            (only, NONE) | (NONE, only) => only,
            (before, inner) => self.extend(before, NONE, inner),
        };
        Some(Thread {
            item,
            offset: end.offset,
            trail,
            idle: caller.idle && end.offset == caller.offset,
            ..caller
        })
    }

    fn extend(&mut self, before: u32, mark: u32, value: u32) -> u32 {
        self.trails.push(Trail { before, mark, value });
        self.trails.len() as u32 - 1
    }

    fn push(&mut self, thread: Thread, callee: u32, had: u32) {
        let below = self.goals[thread.goal as usize].choices;
        self.goals[thread.goal as usize].choices =
            self.allocate(Choice { thread, callee, had, below });
    }

    fn pop(&mut self, goal: u32) -> Option<Choice> {
        let top = &mut self.goals[goal as usize].choices;
        let slot = self.choices.get_mut(*top as usize)?;
        let choice = *slot;
        slot.below = core::mem::replace(&mut self.free, core::mem::replace(top, choice.below));
        Some(choice)
    }

    fn allocate(&mut self, choice: Choice) -> u32 {
        let Some(slot) = self.choices.get_mut(self.free as usize) else {
            self.choices.push(choice);
            return self.choices.len() as u32 - 1;
        };
        core::mem::replace(&mut self.free, core::mem::replace(slot, choice).below)
    }
}
