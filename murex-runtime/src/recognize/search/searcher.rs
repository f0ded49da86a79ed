//! Chooses between attempts and the sweep, and keeps a search within its limits.

use alloc::boxed::Box;

use super::sweep::{Lead, Sweep};
use crate::engine::deterministic::glide;
use crate::engine::limits::{Cause, Halt, Limits};
use crate::engine::machine::Machine;
use crate::format::Action;
use crate::recognize::stage::{Grammar, Progress, SearchStage};

/// The bytes that failed attempts may read for each byte that the search has moved on.
const WASTE_PER_BYTE: usize = 4;
/// And those that they may read in any case.
const FREE_WASTE: usize = 256;
/// More open levels than a stray bracket or two would leave.
const DEEP: usize = 32;

/// A search through one input. The offsets that it is asked to go on from must not decrease.
#[derive(Clone)]
pub struct Searcher {
    pub(super) machine: Machine,
    pub(super) limits: Limits,
    /// With a lexer, this searches in place of all that follows.
    tokens: Option<Box<dyn SearchStage>>,
    sweep: Option<Box<Sweep>>,
    is_sweeping: bool,
    /// The bytes that attempts have read past the ends of their matches.
    waste: usize,
    /// Once it has been looked for, the offset past the last byte that can end a sentence.
    horizon: Option<usize>,
    /// The work that progress has not paid off, and the offset up to which progress has paid.
    debt: u64,
    paid: usize,
    /// The bytes that attempts have read.
    read: u64,
}

/// Where an attempt stopped.
struct Run {
    end: usize,
    accepting: bool,
}

impl Searcher {
    pub(crate) fn new(Grammar { tables, lexer }: Grammar, limits: Limits) -> Self {
        let tokens = lexer.map(|lexer| lexer.search(tables.clone()));
        let machine = Machine::new(tables);
        Self {
            machine,
            limits,
            tokens,
            sweep: None,
            is_sweeping: false,
            waste: 0,
            horizon: None,
            debt: 0,
            paid: 0,
            read: 0,
        }
    }

    /// The steps on the deterministic table so far.
    pub fn steps(&self) -> u64 {
        let tokens = self.tokens.as_ref().map_or(0, |tokens| tokens.steps());
        tokens + self.read + self.sweep.as_ref().map_or(0, |sweep| sweep.steps())
    }

    /// Gets ready for a slice that begins `offset` bytes into the last one, and goes on further.
    pub fn slide(&mut self, offset: usize) {
        self.tokens.iter_mut().for_each(|tokens| tokens.slide(offset, &self.limits));
        self.pay(offset);
        (self.is_sweeping, self.waste, self.paid) = (false, 0, 0);
    }

    pub(crate) fn longest_prefix(&mut self, input: &[u8]) -> Option<usize> {
        match &mut self.tokens {
            Some(tokens) => tokens.longest_prefix(input),
            None => self.attempt(input, 0, true).ok()?.ok()?,
        }
    }

    /// The leftmost-longest match that is not empty and begins at `from` or later. If `is_whole`,
    /// the input ends where the slice does, and nothing before that is pending.
    ///
    /// An error is the limit that was passed, and where.
    #[inline]
    pub fn find(&mut self, input: &[u8], from: usize, is_whole: bool) -> Result<Progress, Halt> {
        if let Some(tokens) = &mut self.tokens {
            return tokens.find(input, from, is_whole, &self.limits);
        }
        let progress = self.search(input, from, is_whole)?;
        // A byte opens at most one level in the table.
        if let Progress::Match(found) = &progress
            && found.len() > self.limits.depth()
        {
            self.machine.reset();
            let outcome = self.machine.feed(&input[found.clone()], 0, &self.limits);
            outcome.map_err(|halt| Halt { offset: found.start + halt.offset, ..halt })?;
        }
        Ok(progress)
    }

    fn search(&mut self, input: &[u8], mut from: usize, is_whole: bool) -> Result<Progress, Halt> {
        let length = input.len();
        loop {
            let input = &input[..self.horizon.map_or(input.len(), |end| end.max(from))];
            let (start, outcome) = match self.lead(input, from, is_whole) {
                Lead::Match(found) => return Ok(Progress::Match(found)),
                Lead::Pending(start) => return Ok(Progress::Pending(start)),
                Lead::Unknown(start) => (start, self.attempt(input, start, is_whole)?),
                Lead::Over(offset) => {
                    let Some(skipped) = self.skip(&input[offset..]) else {
                        return Ok(Progress::Pending(length));
                    };
                    (offset + skipped, self.attempt_or_sweep(input, offset + skipped, is_whole)?)
                }
            };
            match outcome {
                Ok(Some(end)) if end > start => return Ok(Progress::Match(start..end)),
                Ok(_) => from = start + 1,
                Err(Undecided::Again) => from = start,
                Err(Undecided::Pending) => return Ok(Progress::Pending(start)),
            }
        }
    }

    #[inline(always)]
    fn lead(&mut self, input: &[u8], from: usize, is_whole: bool) -> Lead {
        let (true, Some(sweep)) = (self.is_sweeping, &mut self.sweep) else {
            return Lead::Over(from);
        };
        let lead = sweep.lead(&self.machine.tables.get().plain, input, from, is_whole);
        self.is_sweeping = !matches!(lead, Lead::Over(_));
        lead
    }

    /// The offset of a byte that can begin a match.
    #[inline]
    fn skip(&self, input: &[u8]) -> Option<usize> {
        let table = &self.machine.tables.get().table;
        match *table.starters {
            [a] => memchr::memchr(a, input),
            [a, b] => memchr::memchr2(a, b, input),
            [a, b, c] => memchr::memchr3(a, b, c, input),
            _ => input.iter().position(|&byte| table.action(table.start, byte) != Action::Reject),
        }
    }

    /// An [`attempt`](Self::attempt) that may miss an empty sentence, and that gives way to the
    /// sweep if too much has been wasted. One pass over all the input is not too much, unless it
    /// ends so deep that many more will follow.
    #[inline(always)]
    fn attempt_or_sweep(&mut self, input: &[u8], start: usize, is_whole: bool) -> Outcome {
        let Run { end, accepting } = match self.run(input, start, is_whole)? {
            Ok(run) => run,
            Err(undecided) => return Ok(Err(undecided)),
        };
        if accepting || end - start <= 1 {
            return Ok(Ok(accepting.then_some(end)));
        }
        let allowance = start.saturating_mul(WASTE_PER_BYTE).saturating_add(FREE_WASTE);
        let excess = (self.waste + (end - start)).saturating_sub(allowance);
        if excess > 0 && is_whole && self.horizon.is_none() {
            let enders = self.machine.tables.get().table.enders();
            let last = input[start..].iter().rposition(|&byte| enders.contains(byte));
            let horizon = *self.horizon.insert(start + last.map_or(0, |last| last + 1));
            if horizon < end {
                return Ok(Err(Undecided::Again));
            }
        }
        let is_deep = self.machine.cursor.stack.depth() > DEEP;
        if excess > if is_deep { 0 } else { input.len() } && !self.machine.has_handed_over {
            let table = &self.machine.tables.get().plain;
            self.sweep.get_or_insert_default().begin(table, input, start);
            self.is_sweeping = true;
            return Ok(Err(Undecided::Again));
        }
        let found = self.walk(&input[..end], start);
        self.waste += end - found.unwrap_or(start);
        Ok(Ok(found))
    }

    /// The end of the longest sentence that begins at `start`.
    fn attempt(&mut self, input: &[u8], start: usize, is_whole: bool) -> Outcome {
        Ok(self.run(input, start, is_whole)?.map(|Run { end, accepting }| {
            if accepting { Some(end) } else { self.walk(&input[..end], start) }
        }))
    }

    /// Runs from `start` for as long as some sentence begins with what was read.
    #[inline(always)]
    fn run(
        &mut self,
        input: &[u8],
        start: usize,
        is_whole: bool,
    ) -> Result<Result<Run, Undecided>, Halt> {
        let tables = self.machine.tables.get();
        let (state, rest) = glide(&tables.table, &input[start..]);
        let mut run = Run { end: input.len() - rest.len(), accepting: false };
        let is_deterministic = tables.is_deterministic();
        let mut work = None;
        if rest.first().is_none_or(|&byte| tables.table.action(state, byte) == Action::Reject) {
            run.accepting = tables.table.record(state).accepting;
        } else {
            let limits =
                if is_deterministic { Limits::NONE } else { self.limits_at(start, input.len())? };
            self.machine.reset();
            self.machine.cursor.state = state;
            run.end += match self.machine.feed(rest, run.end - start, &limits) {
                Ok(()) => rest.len(),
                Err(Halt { offset, cause: Cause::Reject }) => offset,
                Err(halt) => return Err(Halt { offset: run.end + halt.offset, ..halt }),
            };
            (run.accepting, work) = (self.machine.is_accepting(), self.machine.work());
        }
        self.read += (run.end - start) as u64;
        if run.end == input.len() && !is_whole {
            return Ok(Err(Undecided::Pending));
        }
        if let Some(work) = work {
            // The table's bytes count too, since other attempts may read them again. So does a walk.
            let work = work + (run.end - start) as u64;
            self.debt = self.debt.saturating_add(if run.accepting { work } else { 2 * work });
        }
        Ok(Ok(run))
    }

    /// What is left of the limits for an attempt at `start`. One pass over `length` bytes may have
    /// come to nothing.
    fn limits_at(&mut self, start: usize, length: usize) -> Result<Limits, Halt> {
        self.pay(start);
        let debt = self.debt.saturating_sub(self.limits.refund(length));
        self.limits.less(debt).ok_or(Halt { offset: start, cause: Cause::Work })
    }

    fn pay(&mut self, offset: usize) {
        let progress = offset.saturating_sub(core::mem::replace(&mut self.paid, offset));
        self.debt = self.debt.saturating_sub(self.limits.refund(progress));
    }

    /// Reads again what a run has read, and looks at the state after every byte.
    fn walk(&mut self, input: &[u8], start: usize) -> Option<usize> {
        self.read += (input.len() - start) as u64;
        self.machine.reset();
        let mut end = self.machine.is_accepting().then_some(start);
        let (table, cursor) = (&self.machine.tables.get().table, &mut self.machine.cursor);
        let mut offset = start;
        while let Some(&byte) = input.get(offset) {
            match table.action(cursor.state, byte) {
                Action::Shift(next) => cursor.state = next,
                Action::Push(next, frame) => {
                    cursor.stack.push(frame);
                    cursor.state = next;
                }
                _ if cursor.step(table, byte).is_ok() => {}
                _ => break,
            }
            offset += 1;
            if table.record(cursor.state).accepting {
                end = Some(offset);
            }
        }
        for offset in offset..input.len() {
            if self.machine.feed(&input[offset..=offset], 0, &Limits::NONE).is_err() {
                break;
            }
            if self.machine.is_accepting() {
                end = Some(offset + 1);
            }
        }
        end
    }
}

/// Why an attempt has no answer.
enum Undecided {
    /// It came to the end of a slice that is not the end of the input.
    Pending,
    /// The search has a better way now, and is to go on from the same start.
    Again,
}

/// The end of an attempt's longest sentence, if it has one.
type Outcome = Result<Result<Option<usize>, Undecided>, Halt>;
