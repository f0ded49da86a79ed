//! Runs the automaton of `threads`, and keeps each step that it works out for the next time.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::format::{Events, Link, Program, Tables};
use super::run::{Automaton, Failure, Run};
use super::threads::{Frame, Lists, Outcome, State, Threads};
use crate::format::layout::Word;

/// One input may teach this much for each of its bytes, beyond the cache's bound.
const BYTES_PER_BYTE: usize = 8;
/// The work of learning that one input is allowed, and what each of its bytes adds.
const WORK: usize = 1 << 25;
const WORK_PER_BYTE: usize = 16;
/// Where readings pile up, a step that drops threads counts so many times, and this much more. Such states often have no end.
const DROP: (usize, usize) = (32, WORK / 128);

/// A state, as the index of its first step.
type Row = u32;

#[derive(Clone, Copy)]
struct Step {
    /// A [`Row`], or one of the numbers below.
    next: u32,
    event: u32,
}

/// A step that does more than shift.
#[derive(Clone, Copy)]
struct Special {
    row: Row,
    push: Option<Frame>,
    drops: bool,
}

/// This and an index into [`Learned::specials`].
const SPECIAL: u32 = 1 << 31;
const UNWIND: u32 = u32::MAX - 3;
const REJECT: u32 = u32::MAX - 2;
const GIVE_UP: u32 = u32::MAX - 1;
const UNKNOWN: u32 = u32::MAX;

pub struct Learned {
    pub threads: Threads,
    /// A row for each state: a step for each class, and one for the end.
    steps: Vec<Step>,
    width: usize,
    /// A byte of each class.
    members: Vec<u8>,
    specials: Vec<Special>,
    returns: HashMap<(Row, Frame, bool), (Step, bool), FxBuildHasher>,
    links: Lists<[Word; 2]>,
    scratch: Vec<[Word; 2]>,
    /// The size and the work at which this input gives up.
    most_bytes: usize,
    most_work: usize,
}

/// What has been learned, and the program that it is of.
pub struct Learner<'a> {
    pub learned: &'a mut Learned,
    pub program: &'a Program<'a>,
}

impl Learned {
    pub fn new(tables: &Tables) -> Self {
        let program = &tables.program;
        let mut learned = Self {
            threads: Threads::new(program, tables.max_threads),
            steps: Vec::new(),
            width: program.class_count + 1,
            members: program.members(),
            specials: Vec::new(),
            returns: HashMap::default(),
            links: Lists::default(),
            scratch: Vec::new(),
            most_bytes: 0,
            most_work: 0,
        };
        learned.row(State(0));
        learned
    }

    pub fn bytes(&self) -> usize {
        let steps = self.steps.len() + 2 * self.specials.len() + 3 * self.returns.len();
        self.threads.bytes() + self.links.bytes() + size_of::<Step>() * steps
    }

    /// Starts the allowance for learning anew, for an input of this length.
    pub fn allow(&mut self, tables: &Tables, length: usize) {
        let room =
            length.saturating_mul(BYTES_PER_BYTE).saturating_add(tables.cache_bytes.max(1 << 20));
        self.most_bytes = room.min(1 << 29) + self.bytes();
        self.most_work = length.saturating_mul(WORK_PER_BYTE).saturating_add(WORK);
        self.threads.work = 0;
    }

    /// Takes the work that so many more bytes of the input allow off what has been done.
    pub fn repay(&mut self, length: usize) {
        self.threads.work = self.threads.work.saturating_sub(length * WORK_PER_BYTE);
    }

    pub fn thread_count(&self, run: &Run) -> u32 {
        self.threads.thread_count(State(run.state / self.width as u32)) as u32
    }

    /// Takes one byte, or the end.
    fn single(
        &mut self,
        program: &Program,
        run: &mut Run,
        next: Option<u8>,
        offset: u32,
    ) -> Result<(), Failure> {
        let class = next.map_or(self.width - 1, |byte| program.classes[usize::from(byte)].into());
        let mut row = run.state;
        run.state = loop {
            let step = self.steps[row as usize + class];
            run.tape.note(offset, step.event);
            match step.next {
                UNKNOWN => {
                    let step = self.learn(program, row, next)?;
                    let alike = self.threads.alike;
                    let classes = (self.members.iter().enumerate())
                        .filter(|(_, byte)| alike.contains(**byte));
                    for class in classes.map(|(class, _)| class).chain([class]) {
                        self.steps[row as usize + class] = step;
                    }
                }
                GIVE_UP => return Err(Failure::GiveUp),
                REJECT if run.dropped.is_some() => return Err(Failure::GiveUp),
                REJECT => return Err(Failure::Reject),
                UNWIND => {
                    let frame = Frame(run.frames.pop().ok_or(Failure::Reject)?);
                    let depth = run.frames.len();
                    let key = (row, frame, run.dropped.is_some_and(|beneath| beneath > depth));
                    let (step, drops) = match self.returns.get(&key) {
                        Some(&known) => known,
                        None => self.learn_return(key)?,
                    };
                    if drops || key.2 {
                        run.dropped = Some(depth);
                    }
                    run.tape.note(offset, step.event);
                    row = step.next;
                }
                special @ SPECIAL.. => {
                    let Special { row, push, drops } = self.specials[(special - SPECIAL) as usize];
                    if drops {
                        run.dropped = Some(run.frames.len());
                    }
                    run.frames.extend(push.map(|frame| frame.0));
                    break row;
                }
                row => break row,
            }
        };
        Ok(())
    }

    #[cold]
    fn learn(&mut self, program: &Program, row: Row, next: Option<u8>) -> Result<Step, Failure> {
        let state = self.state_to_learn(row)?;
        let (quiet, before) = (|next| Ok(Step { next, event: 0 }), self.threads.drops);
        let work = self.threads.work;
        let (state, push) = match self.threads.step(program, state, next) {
            Outcome::Reject => return quiet(REJECT),
            Outcome::GiveUp => return quiet(GIVE_UP),
            Outcome::Unwind => return quiet(UNWIND),
            Outcome::Shift(state) => (state, None),
            Outcome::Push(state, frame) => (state, Some(frame)),
        };
        let (mut next, drops) = (self.row(state), self.threads.drops > before);
        if drops && self.threads.culprit.is_some() {
            self.most_work =
                self.most_work.saturating_sub(DROP.0 * (self.threads.work - work) + DROP.1);
        }
        if drops || push.is_some() {
            self.specials.push(Special { row: next, push, drops });
            next = SPECIAL + self.specials.len() as u32 - 1;
        }
        Ok(Step { next, event: self.event(state) })
    }

    /// Also says whether the step drops threads.
    #[cold]
    fn learn_return(&mut self, key: (Row, Frame, bool)) -> Result<(Step, bool), Failure> {
        let (state, before) = (self.state_to_learn(key.0)?, self.threads.drops);
        let state = self.threads.unwind(state, key.1, key.2);
        let step = Step { next: self.row(state), event: self.event(state) };
        Ok(*self.returns.entry(key).or_insert((step, self.threads.drops > before)))
    }

    fn state_to_learn(&self, row: Row) -> Result<State, Failure> {
        let within = self.bytes() <= self.most_bytes && self.threads.work <= self.most_work;
        within.then_some(State(row / self.width as u32)).ok_or(Failure::GiveUp)
    }

    fn row(&mut self, state: State) -> Row {
        let unknown = Step { next: UNKNOWN, event: 0 };
        self.steps.resize(self.threads.state_count() * self.width, unknown);
        state.0 * self.width as u32
    }

    /// The event of the step that was just worked out.
    fn event(&mut self, next: State) -> u32 {
        if Link::are_quiet(&self.threads.links) {
            return 0;
        }
        self.scratch.clear();
        self.scratch.push(Link::header(self.threads.thread_count(next)).encode());
        self.scratch.extend(self.threads.links.iter().map(|link| link.encode()));
        self.links.place(&self.scratch) + 1
    }
}

impl Automaton for Learner<'_> {
    fn feed(&mut self, run: &mut Run, mut bytes: &[u8], offset: u32) -> Result<(), Failure> {
        let (Self { learned, program }, end) = (self, offset + bytes.len() as u32);
        loop {
            let (classes, steps) = (&program.classes[..256], &learned.steps[..]);
            bytes = run.shift((bytes, end), |[byte], row| {
                let Step { next, event } = steps[usize::from(classes[usize::from(byte)]) + row];
                (next < SPECIAL).then_some((next as usize, event))
            });
            let Some((&byte, rest)) = bytes.split_first() else { return Ok(()) };
            learned.single(program, run, Some(byte), end - bytes.len() as u32)?;
            bytes = rest;
        }
    }

    fn end(&mut self, run: &mut Run, offset: u32) -> Result<(), Failure> {
        self.learned.single(self.program, run, None, offset)
    }

    fn events(&self) -> Events<'_> {
        let Learned { links, threads, .. } = &*self.learned;
        Events { links: links.elements(), marks: threads.marks.elements(), are_decided: false }
    }
}
