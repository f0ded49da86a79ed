//! The program made deterministic: a subset construction over *ordered* sets.
//!
//! A thread is an item and the calls that it is inside. A state is the list of threads that are
//! alive, in the order in which a backtracking matcher would try them. Of two threads that meet,
//! the later can never win, and goes. A step tells for each new thread where it came from and which
//! marks it passed, so the reading can be traced back from the thread that accepts.
//!
//! Nesting would make states without end. So once all threads are inside a call that nests, each
//! stack is cut at its latest such call. The lower parts, the *callers*, go on a real stack as one frame, and callers
//! with equal threads above them form a group and share those threads:
//!
//! ```text
//! [x·A, y·A, x·B, y·B, z·C]  =  state [x·0, y·0, z·1]  over  frame [A:0, B:0, C:1]
//! ```
//!
//! When a thread wants to return from its group, the frame is multiplied out again. Nothing is
//! lost either way, so where to cut is a matter of speed alone. Many threads that are in the same rule
//! for different callers are cut at their latest calls, so that their number does not multiply.
//!
//! An ambiguous grammar can have threads without end. Past a bound on them, a state keeps
//! just its earlier threads. A reading that is found is still the first, but a rejection proves
//! nothing.

mod lists;
mod stacks;

mod frames;

use alloc::vec::Vec;

use hashbrown::HashSet;
use rustc_hash::FxBuildHasher;

pub use self::lists::Lists;
use self::stacks::{Call, Stack, Stacks};
use super::format::{Item, ItemId, Link, Mark, MarkList, NameId, Packed, Program};
use crate::format::byte_set::ByteSet;
use crate::format::layout::Word;

/// The items that one step may visit, for each thread that a state may have.
const VISITS_PER_THREAD: usize = 32;

/// A first thread that has the same call so often lets no later thread multiply out a frame. With
/// more, fewer inputs take the search, and there is more to learn.
const MAX_RECURSION: u32 = 8;
/// A state with more threads is cut if most of them can be shared. That saves learning, and
/// costs a push and a pop.
const FEW_THREADS: usize = 8;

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
    pub max_recursion: u32,
    /// Among many threads, none is kept after one that could accept here and now.
    pub is_greedy: bool,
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
            max_recursion: MAX_RECURSION,
            is_greedy: false,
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
        let is_greedy = self.is_greedy && self.thread_count(state) > FEW_THREADS / 2;
        self.alike = if next.is_some() { ByteSet::ALL } else { ByteSet::EMPTY };
        let fuel = self.work + VISITS_PER_THREAD * self.max_threads;
        for origin in 0..self.thread_count(state) {
            let thread = self.states.get(state.0)[origin];
            self.work += 1;
            if self.admits(program, thread.item, next) {
                self.branches.push(Branch { thread, idle: false, marks: 0 });
            }
            while let Some(branch) = self.branches.pop() {
                let before = self.survivors.len();
                if let Some(outcome) = self.follow(program, branch, origin as u32, next) {
                    return outcome;
                }
                let mut new = self.survivors[before..].iter();
                let is_enough = is_greedy && new.any(|&thread| self.could_accept(program, thread));
                if is_enough || self.work > fuel || self.survivors.len() >= self.max_threads {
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
        let Some(first) = self.survivors.first() else { return Outcome::Reject };
        // A frame would hide from a greedy step that a thread could accept.
        let may_share = self.stacks.group(first.stack) != self.stacks.group(Stack::ANY)
            && !(self.is_greedy && self.drops > 0);
        let stacks = self.survivors.iter().map(|thread| thread.stack);
        if stacks.clone().all(|stack| self.stacks.top(self.stacks.nested(stack)).is_some()) {
            let lower: Vec<_> = stacks.map(|stack| self.stacks.nested(stack)).collect();
            let cut = self.cut(&lower);
            return self.push(cut);
        } else if self.survivors.len() > FEW_THREADS && may_share {
            let cut = self.cut(&stacks.collect::<Vec<_>>());
            if 5 * cut.groups.elements().len() <= 2 * self.survivors.len() {
                return self.push(cut);
            }
        }
        Outcome::Shift(self.state())
    }

    fn could_accept(&self, program: &Program, mut thread: Thread) -> bool {
        while program.admits(thread.item, None) {
            let Some(call) = self.stacks.top(thread.stack) else {
                return thread.stack == Stack::ROOT;
            };
            thread = Thread { item: call.next, stack: call.below };
        }
        false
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
        let recursions = self.survivors.iter().map(|thread| self.stacks.recursion(thread.stack));
        let deepest = recursions.filter(|&(count, _)| count >= MAX_RECURSION).find_map(|it| it.1);
        self.culprit = deepest.or(self.culprit);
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
                Item::Accept if thread.stack != Stack::ROOT => return Some(Outcome::Unwind),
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
                        let is_deep = first.is_some_and(|it| {
                            self.stacks.recursion(it.stack).0 >= self.max_recursion
                        });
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

    /// The thread after the returns that it cannot but make, which makes for fewer states. A node that
    /// it cannot but close is closed too, so that a stream has it without a further byte.
    fn returned(&mut self, program: &Program, mut thread: Thread) -> Thread {
        loop {
            thread = match program.item(thread.item) {
                Item::Return(way)
                    if let Some(call) = self.stacks.top(thread.stack)
                        && let Some(item) = program.after(call.next, way) =>
                {
                    Thread { item, stack: call.below }
                }
                Item::Mark(mark, item) if mark.closes() && program.closes_early => {
                    self.path.push(mark.late());
                    Thread { item, ..thread }
                }
                _ => return thread,
            };
        }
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
}
