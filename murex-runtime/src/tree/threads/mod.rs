//! The program made deterministic: a subset construction over *ordered* sets.
//!
//! A thread is an item and the calls that it is inside. A state is the list of threads that are
//! alive, in the order in which a backtracking matcher would try them. Of two threads that meet,
//! the later can never win, and goes. A step tells for each new thread where it came from and which
//! marks it passed, so the reading can be traced back from the thread that accepts.
//!
//! Nesting would make states without end. So once all threads are inside a call that nests, their
//! stacks are cut there. The lower parts, the *callers*, go on a real stack as one frame, and callers
//! with equal threads above them form a group and share those threads:
//!
//! ```text
//! [x·A, y·A, x·B, y·B, z·C]  =  state [x·0, y·0, z·1]  over  frame [A:0, B:0, C:1]
//! ```
//!
//! When a thread wants to return from its group, the frame is multiplied out again. Nothing is
//! lost either way, so which calls nest is a matter of speed alone.
//!
//! An ambiguous grammar can have threads without end. Past a bound on them, a state keeps
//! just its earlier threads. A reading that is found is still the first, but a rejection proves
//! nothing.

mod lists;
mod stacks;

use alloc::vec::Vec;

use hashbrown::HashSet;
use rustc_hash::FxBuildHasher;

pub use self::lists::Lists;
use self::stacks::{Call, Stack, Stacks};
use super::format::{Choice, Item, ItemId, Link, Mark, MarkList, NameId, Packed, Program};
use crate::format::byte_set::ByteSet;
use crate::format::layout::Word;

/// The items that one step may visit, for each thread that a state may have.
const VISITS_PER_THREAD: usize = 32;

/// A thread that is in so many calls that nest lets no later thread multiply out a frame. With more,
/// fewer inputs take the search, and there is more to learn.
pub const MAX_NESTING: u32 = 8;

/// A list of threads. The start is number 0, and the others are numbered as they are met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub u32);

/// A list of callers, numbered as they are met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frame(pub u32);

/// What a state does on a byte or at the end. Its event is in [`Threads::links`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Reject,
    /// The step takes too much work.
    GiveUp,
    /// The top frame must be [multiplied out](Threads::unwind) first.
    Unwind,
    /// At the end of the input this accepts, with a state of one thread.
    Shift(State),
    Push(State, Frame),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    item: ItemId,
    stack: Stack,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Caller {
    stack: Stack,
    group: u32,
}

/// A thread within a step.
#[derive(Clone, Copy)]
struct Branch {
    thread: Thread,
    /// It has read nothing since its last turn began.
    idle: bool,
    /// How many of the marks on the path are its own.
    marks: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Visit {
    Choice { idle: bool },
    Survivor,
}

pub struct Threads {
    max_threads: usize,
    /// How many steps have dropped threads that were alive.
    pub drops: usize,
    /// The rule in which the depths of a state's threads were last far apart.
    pub culprit: Option<NameId>,
    stacks: Stacks,
    states: Lists<Thread>,
    frames: Lists<Caller>,
    /// The lists that links refer to.
    pub marks: Lists<Word>,
    /// The event of the last step.
    pub links: Vec<Link>,
    /// The bytes on which the last step would have been the same.
    pub alike: ByteSet,
    /// The steps of work so far.
    pub work: usize,

    survivors: Vec<Thread>,
    seen: HashSet<(Thread, Visit), FxBuildHasher>,
    branches: Vec<Branch>,
    path: Vec<Packed>,
    list: Vec<Word>,
}

impl Threads {
    pub fn new(program: &Program, max_threads: usize) -> Self {
        let (mut states, mut marks) = (Lists::default(), Lists::default());
        states.intern(&[Thread { item: program.start, stack: Stack::ROOT }]);
        marks.intern(&[MarkList::PRELUDE.0.to_le_bytes()]);
        Self {
            max_threads,
            drops: 0,
            culprit: None,
            alike: ByteSet::EMPTY,
            stacks: Stacks::default(),
            states,
            frames: Lists::default(),
            marks,
            links: Vec::new(),
            work: 0,
            survivors: Vec::new(),
            seen: HashSet::default(),
            branches: Vec::new(),
            path: Vec::new(),
            list: Vec::new(),
        }
    }

    /// The state at `item` under any calls at all. What it rejects can follow there in no reading.
    pub fn anywhere(&mut self, item: ItemId) -> State {
        State(self.states.intern(&[Thread { item, stack: Stack::ANY }]))
    }

    pub fn state_count(&self) -> usize {
        self.states.count()
    }

    pub fn thread_count(&self, state: State) -> usize {
        self.states.get(state.0).len()
    }

    pub fn bytes(&self) -> usize {
        self.stacks.bytes() + self.states.bytes() + self.frames.bytes() + self.marks.bytes()
    }

    /// The step of `state` on `next`, which is a byte or else the end of the input.
    pub fn step(&mut self, program: &Program, state: State, next: Option<u8>) -> Outcome {
        self.begin();
        self.alike = if next.is_some() { ByteSet::ALL } else { ByteSet::EMPTY };
        let fuel = self.work + VISITS_PER_THREAD * self.max_threads;
        for origin in 0..self.thread_count(state) {
            let thread = self.states.get(state.0)[origin];
            self.work += 1;
            if self.admits(program, thread.item, next) {
                self.branches.push(Branch { thread, idle: false, marks: 0 });
            }
            while let Some(branch) = self.branches.pop() {
                if let Some(outcome) = self.follow(program, branch, origin as u32, next) {
                    return outcome;
                }
                if self.work > fuel || self.survivors.len() >= self.max_threads {
                    return self.drop_rest();
                }
            }
        }
        self.conclude()
    }

    fn drop_rest(&mut self) -> Outcome {
        self.drops += 1;
        if self.survivors.is_empty() { Outcome::GiveUp } else { self.conclude() }
    }

    fn conclude(&mut self) -> Outcome {
        match self.survivors.iter().map(|thread| self.stacks.nesting(thread.stack)).min() {
            None => Outcome::Reject,
            Some(0) => Outcome::Shift(self.state()),
            Some(level) => self.cut(level),
        }
    }

    fn begin(&mut self) {
        self.survivors.clear();
        self.links.clear();
        self.seen.clear();
        self.branches.clear();
    }

    #[inline(always)]
    fn admits(&mut self, program: &Program, item: ItemId, next: Option<u8>) -> bool {
        let (admits, bytes) = (program.admits(item, next), program.bytes(item));
        self.alike = if admits { self.alike & bytes } else { self.alike - bytes };
        admits
    }

    fn state(&mut self) -> State {
        let mut stacks = self.survivors.iter().map(|thread| thread.stack);
        if let Some(deep) = stacks.find(|&stack| self.stacks.nesting(stack) >= MAX_NESTING) {
            self.culprit = self.stacks.commonest(deep);
        }
        State(self.states.intern(&self.survivors))
    }

    /// Runs a branch up to its byte, choice or call. An outcome ends the whole step.
    fn follow(
        &mut self,
        program: &Program,
        Branch { mut thread, mut idle, marks }: Branch,
        origin: u32,
        next: Option<u8>,
    ) -> Option<Outcome> {
        self.path.truncate(marks);
        while self.admits(program, thread.item, next) {
            self.work += 1;
            thread.item = match program.item(thread.item) {
                Item::Byte(item) => {
                    let thread = self.returned(program, Thread { item, ..thread });
                    self.survive(thread, origin, Self::path_as_list);
                    break;
                }
                Item::Accept => {
                    self.survive(thread, origin, Self::path_as_list);
                    return Some(Outcome::Shift(self.state()));
                }
                Item::Choose { start, end } => {
                    if self.seen.insert((thread, Visit::Choice { idle })) {
                        self.work += (end - start) as usize / 8;
                        for item in (start..end).rev().map(|index| program.option(index)) {
                            if self.admits(program, item, next) {
                                let thread = Thread { item, ..thread };
                                self.branches.push(Branch { thread, idle, marks: self.path.len() });
                            }
                        }
                    }
                    break;
                }
                Item::Mark(mark, item) => {
                    self.path.extend(Some(mark).filter(|mark| mark.mark() != Mark::Nothing));
                    item
                }
                Item::Join(item) if self.seen.insert((thread, Visit::Choice { idle })) => item,
                // Back to the fuel check: empty rules can call one another exponentially often.
                Item::Call { entry, next, nests } => {
                    thread.stack = self.stacks.push(Call { next, nests, below: thread.stack });
                    let thread = Thread { item: entry, ..thread };
                    self.branches.push(Branch { thread, idle, marks: self.path.len() });
                    break;
                }
                Item::Return(_) if thread.stack == Stack::ANY => program.followers(thread.item),
                Item::Return(way) => {
                    let Some(call) = self.stacks.top(thread.stack) else {
                        let first = self.survivors.first();
                        let is_deep =
                            first.is_some_and(|it| self.stacks.nesting(it.stack) >= MAX_NESTING);
                        return Some(if is_deep { self.drop_rest() } else { Outcome::Unwind });
                    };
                    thread.stack = call.below;
                    program.after(call.next, way)?
                }
                Item::Exits { .. } | Item::Join(_) => break,
                Item::BeginTurn(item) => {
                    idle = true;
                    item
                }
                Item::EndTurn(_) if idle => break,
                Item::EndTurn(item) => item,
            };
        }
        None
    }

    /// The thread after the returns that it cannot but make. It makes for fewer states.
    fn returned(&self, program: &Program, mut thread: Thread) -> Thread {
        while let Item::Return(way) = program.item(thread.item)
            && let Some(call) = self.stacks.top(thread.stack)
            && let Some(item) = program.after(call.next, way)
        {
            thread = Thread { item, stack: call.below };
        }
        thread
    }

    fn survive(&mut self, thread: Thread, origin: u32, marks: impl Fn(&mut Self) -> MarkList) {
        if self.seen.insert((thread, Visit::Survivor)) {
            let marks = marks(self);
            self.survivors.push(thread);
            self.links.push(Link { origin, marks });
        }
    }

    fn path_as_list(&mut self) -> MarkList {
        if self.path.is_empty() {
            return MarkList::EMPTY;
        }
        self.work += self.path.len();
        self.list.clear();
        let marks =
            (1..).zip(&self.path).map(|(count, mark)| mark.ending(count == self.path.len()));
        self.list.extend(marks.map(|mark| mark.0.to_le_bytes()));
        MarkList(self.marks.place(&self.list))
    }

    /// Cuts the survivors' stacks at their `level`th call that nests.
    fn cut(&mut self, level: u32) -> Outcome {
        let (whole, links) =
            (core::mem::take(&mut self.survivors), core::mem::take(&mut self.links));
        let lower: Vec<_> =
            whole.iter().map(|thread| self.stacks.lower(thread.stack, level)).collect();
        let (mut groups, mut callers, mut upper) = (Lists::default(), Vec::new(), Vec::new());
        // For each group, where the threads of each of its callers begin in `whole`.
        let mut starts: Vec<Vec<usize>> = Vec::new();
        let mut start = 0;
        for run in lower.chunk_by(|a, b| a == b) {
            upper.clear();
            for thread in &whole[start..start + run.len()] {
                let stack =
                    self.stacks.rebase(thread.stack, run[0], Stack::bottom(0), &mut self.work);
                upper.push(Thread { stack, ..*thread });
            }
            let group = groups.intern(&upper);
            starts.resize(groups.count(), Vec::new());
            starts[group as usize].push(start);
            callers.push(Caller { stack: run[0], group });
            start += run.len();
        }

        let (count, mut by_caller) = (groups.elements().len(), Vec::new());
        for (group, starts) in (0..).zip(&starts) {
            let (old, new) = (Stack::bottom(0), Stack::bottom(group));
            for (index, thread) in groups.get(group).iter().enumerate() {
                let stack = self.stacks.rebase(thread.stack, old, new, &mut self.work);
                self.survivors.push(Thread { stack, ..*thread });
                if let [start] = starts[..] {
                    self.links.push(links[start + index]);
                } else {
                    let origin = (count + by_caller.len()) as u32;
                    let marks = MarkList::of(Choice::Among(starts.len() as u32));
                    self.links.push(Link { origin, marks });
                    by_caller.extend(starts.iter().map(|start| links[start + index]));
                }
            }
        }
        self.links.append(&mut by_caller);
        Outcome::Push(self.state(), Frame(self.frames.intern(&callers)))
    }

    /// The state that `state` over `frame` stands for. If threads were `dropped` over the frame, a
    /// group's second caller may come after one of them, and is dropped with all that follow.
    pub fn unwind(&mut self, state: State, frame: Frame, dropped: bool) -> State {
        self.begin();
        let (threads, callers) =
            (self.states.get(state.0).to_vec(), self.frames.get(frame.0).to_vec());
        let groups = callers.iter().map(|caller| caller.group as usize + 1).max().unwrap_or(0);
        let (mut sizes, mut ranks) = (alloc::vec![0; groups], alloc::vec![0; groups]);
        callers.iter().for_each(|caller| sizes[caller.group as usize] += 1);
        for Caller { stack: new, group } in callers {
            let rank = &mut ranks[group as usize];
            if dropped && *rank > 0 || self.survivors.len() >= self.max_threads {
                self.drops += 1;
                break;
            }
            let choice = (sizes[group as usize] > 1).then_some(Choice::Made(*rank));
            let marks = choice.map_or(MarkList::EMPTY, MarkList::of);
            *rank += 1;
            self.work += threads.len() / 8;
            for (origin, thread) in (0..).zip(&threads) {
                if self.stacks.group(thread.stack) == group {
                    let old = Stack::bottom(group);
                    let stack = self.stacks.rebase(thread.stack, old, new, &mut self.work);
                    self.survive(Thread { stack, ..*thread }, origin, |_| marks);
                }
            }
        }
        self.state()
    }
}
