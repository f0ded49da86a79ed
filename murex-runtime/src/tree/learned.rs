//! Runs the automaton of `threads`, and keeps each step that it works out for the next time.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::format::{Events, Link, Program, Tables};
use super::tape::{Entry, Tape};
use super::threads::{Frame, Lists, Outcome, Policy, State, Threads};
use crate::format::layout::Word;

/// One input may teach this much for each of its bytes, beyond the cache's bound.
const BYTES_PER_BYTE: usize = 8;
/// The work of learning that one input is allowed, and what each of its bytes adds.
const WORK: usize = 1 << 25;
const WORK_PER_BYTE: usize = 16;

/// A state, as the index of its first step.
type Row = u32;

#[derive(Clone, Copy)]
struct Step {
    /// A [`Row`], or one of the numbers below.
    next: u32,
    event: u32,
}

/// This and an index into [`Learned::pushes`].
const PUSH: u32 = 1 << 31;
const UNWIND: u32 = u32::MAX - 3;
const REJECT: u32 = u32::MAX - 2;
const GIVE_UP: u32 = u32::MAX - 1;
const UNKNOWN: u32 = u32::MAX;

/// Why a run did not come to the end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Reject,
    GiveUp,
}

pub struct Learned {
    threads: Threads,
    /// A row for each state: a step for each class, and one for the end.
    steps: Vec<Step>,
    width: usize,
    /// A byte of each class.
    members: Vec<u8>,
    pushes: Vec<(Row, Frame)>,
    returns: HashMap<(Row, Frame), Step, FxBuildHasher>,
    links: Lists<[Word; 2]>,
    scratch: Vec<[Word; 2]>,
    /// The size and the work at which this input gives up.
    most_bytes: usize,
    most_work: usize,
}

impl Learned {
    pub fn new(tables: &Tables, policy: Policy) -> Self {
        let mut learned = Self {
            threads: Threads::new(&tables.program, policy, tables.max_threads),
            steps: Vec::new(),
            width: tables.program.class_count + 1,
            members: tables.program.members(),
            pushes: Vec::new(),
            returns: HashMap::default(),
            links: Lists::default(),
            scratch: Vec::new(),
            most_bytes: 0,
            most_work: 0,
        };
        // So that no event that counts is number 0.
        learned.links.intern(&[[[0xFF; 4]; 2]]);
        learned.row(State(0));
        learned
    }

    pub fn bytes(&self) -> usize {
        let steps = self.steps.len() + self.pushes.len() + 3 * self.returns.len();
        self.threads.bytes() + self.links.bytes() + size_of::<Step>() * steps
    }

    pub fn events(&self) -> Events<'_> {
        Events { links: self.links.elements(), marks: self.threads.marks.elements() }
    }

    /// Fills the tape.
    pub fn run(
        &mut self,
        tables: &Tables,
        input: &[u8],
        tape: &mut Tape,
        frames: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        let room = input.len().saturating_mul(BYTES_PER_BYTE).saturating_add(tables.cache_bytes);
        self.most_bytes = room.min(1 << 29) + self.bytes();
        self.most_work = input.len().saturating_mul(WORK_PER_BYTE).saturating_add(WORK);
        self.threads.work = 0;

        let program = &tables.program;
        let (mut row, mut offset) = (0, 0);
        loop {
            let end = input.len().min(offset + Tape::BLOCK - 1);
            (row, offset) = self.shifts(program, &input[..end], offset, row, tape);
            let next = input.get(offset).copied();
            row = self.single(program, row, next, offset, tape, frames)?;
            if next.is_none() {
                return Ok(());
            }
            offset += 1;
        }
    }

    /// Takes bytes from `offset` on for as long as they are known shifts.
    #[inline(always)]
    fn shifts(
        &self,
        program: &Program,
        input: &[u8],
        mut offset: usize,
        row: Row,
        tape: &mut Tape,
    ) -> (Row, usize) {
        let (classes, mut row) = (&program.classes[..256], row as usize);
        let (entries, mut filled) = (tape.room(), 0_u8);
        for &byte in &input[offset..] {
            let step = self.steps[usize::from(classes[usize::from(byte)]) + row];
            if step.next >= PUSH {
                break;
            }
            entries[usize::from(filled)] = Entry { offset: offset as u32, event: step.event };
            filled += u8::from(step.event != 0);
            (row, offset) = (step.next as usize, offset + 1);
        }
        tape.length += usize::from(filled);
        tape.make_room();
        (row as Row, offset)
    }

    /// Takes one byte, or the end.
    fn single(
        &mut self,
        program: &Program,
        mut row: Row,
        next: Option<u8>,
        offset: usize,
        tape: &mut Tape,
        frames: &mut Vec<u32>,
    ) -> Result<Row, Stop> {
        let class = next.map_or(self.width - 1, |byte| program.classes[usize::from(byte)].into());
        loop {
            let step = self.steps[row as usize + class];
            tape.note(offset, step.event);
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
                GIVE_UP => return Err(Stop::GiveUp),
                REJECT => return Err(Stop::Reject),
                UNWIND => {
                    let frame = Frame(frames.pop().ok_or(Stop::Reject)?);
                    let step = match self.returns.get(&(row, frame)) {
                        Some(&step) => step,
                        None => self.learn_return(row, frame)?,
                    };
                    tape.note(offset, step.event);
                    row = step.next;
                }
                push @ PUSH.. => {
                    let (row, frame) = self.pushes[(push - PUSH) as usize];
                    frames.push(frame.0);
                    return Ok(row);
                }
                row => return Ok(row),
            }
        }
    }

    #[cold]
    fn learn(&mut self, program: &Program, row: Row, next: Option<u8>) -> Result<Step, Stop> {
        let state = self.state_to_learn(row)?;
        let quiet = |next| Step { next, event: 0 };
        Ok(match self.threads.step(program, state, next) {
            Outcome::Reject => quiet(REJECT),
            Outcome::GiveUp => quiet(GIVE_UP),
            Outcome::Unwind => quiet(UNWIND),
            Outcome::Shift(state) => Step { next: self.row(state), event: self.event() },
            Outcome::Push(state, frame) => {
                let (row, next) = (self.row(state), PUSH + self.pushes.len() as u32);
                self.pushes.push((row, frame));
                Step { next, event: self.event() }
            }
        })
    }

    #[cold]
    fn learn_return(&mut self, row: Row, frame: Frame) -> Result<Step, Stop> {
        let state = self.state_to_learn(row)?;
        let state = self.threads.unwind(state, frame).ok_or(Stop::GiveUp)?;
        let step = Step { next: self.row(state), event: self.event() };
        self.returns.insert((row, frame), step);
        Ok(step)
    }

    fn state_to_learn(&self, row: Row) -> Result<State, Stop> {
        let within = self.bytes() <= self.most_bytes && self.threads.work <= self.most_work;
        within.then_some(State(row / self.width as u32)).ok_or(Stop::GiveUp)
    }

    fn row(&mut self, state: State) -> Row {
        let unknown = Step { next: UNKNOWN, event: 0 };
        self.steps.resize(self.threads.state_count() * self.width, unknown);
        state.0 * self.width as u32
    }

    /// The event of the step that was just worked out.
    fn event(&mut self) -> u32 {
        if Link::are_quiet(&self.threads.links) {
            return 0;
        }
        self.scratch.clear();
        self.scratch.extend(self.threads.links.iter().map(|link| link.encode()));
        self.links.place(&self.scratch)
    }
}
