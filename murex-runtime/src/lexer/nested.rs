//! Finds where a token that nests ends, with a recognizer of its own.
//!
//! In `/* /* /* …` each start fails at the end of the input, which would take quadratic time. So a
//! run over text that was read before leaves *summaries*, as in Cook's simulation of two-way
//! pushdown automata: from this state at this offset, where does the table next pop what was on
//! the stack? That does not depend on the stack, so a later run jumps there.

use alloc::boxed::Box;
use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::counted::{Counted, TooMany};
use super::window::{Edge, Undecided, Window};
use crate::engine::handle::Handle;
use crate::engine::limits::{Cause, Limits};
use crate::engine::machine::Machine;
use crate::format::{Action, Frame, State, Table, Tables};

/// The bytes between two summaries where the stack does not change. More saves memory and costs steps.
const STRIDE: usize = 16;

/// A state at an offset.
type Place = (State, usize);

#[derive(Clone, Copy)]
struct Summary {
    /// Where the run pops. With none, it dies first.
    exit: Option<Place>,
    /// The last end of a token on the way.
    end: Option<usize>,
}

#[derive(Clone, Default)]
pub struct Nested {
    tables: Option<Handle>,
    summaries: HashMap<Place, Summary, FxBuildHasher>,
    /// No run has read past this offset.
    frontier: usize,
    stack: Vec<Frame>,
    /// The places whose summaries are not yet known, each with the depth of the stack there.
    open: Vec<(Place, usize)>,
    /// The general engine's work so far.
    work: u64,
    pub steps: u64,
}

/// The length of the longest token, and what has read all the bytes if it could go on.
type Reading = (Option<usize>, Option<Undecided>);

/// The table cannot tell.
struct HandOver;

impl Nested {
    /// The end of the longest text at `start` of the token with this `selector`.
    pub fn longest(
        &mut self,
        outer: &Handle,
        selector: u8,
        start: usize,
        window: Window,
        limits: &Limits,
    ) -> Result<Option<usize>, Undecided> {
        let tables = self.tables.take().unwrap_or_else(|| outer.nested());
        let outcome = match self.on_table(&tables.get().plain, selector, start, window) {
            Ok(end) => Ok(end),
            Err(HandOver) => self.otherwise(&tables, selector, start, window, limits),
        };
        self.tables = Some(tables);
        outcome
    }

    fn on_table(
        &mut self,
        table: &Table,
        selector: u8,
        start: usize,
        window: Window,
    ) -> Result<Option<usize>, HandOver> {
        let is_again = start < self.frontier && window.edge != Edge::Cut;
        if start >= self.frontier && !self.summaries.is_empty() {
            self.summaries = HashMap::default();
        }
        self.stack.clear();
        self.open.clear();
        let mut state = match table.action(table.start, selector) {
            Action::Shift(state) => state,
            Action::Push(state, frame) => {
                self.stack.push(frame);
                state
            }
            Action::Reject => return Ok(None),
            _ => return Err(HandOver),
        };
        let (mut at, mut end, mut has_moved) = (start, None, true);
        loop {
            self.steps += 1;
            if is_again && (has_moved || at % STRIDE == 0) {
                match self.summaries.get(&(state, at)) {
                    None => self.open.push(((state, at), self.stack.len())),
                    Some(summary) => {
                        end = end.max(summary.end);
                        let Some(exit) = summary.exit else { break };
                        (state, at) = exit;
                    }
                }
            }
            let Some(byte) = window.get(at) else {
                if window.edge == Edge::More {
                    return Err(HandOver);
                }
                break;
            };
            let action = table.action(state, byte);
            state = match action {
                Action::Reject => break,
                Action::HandOver => return Err(HandOver),
                Action::Shift(next) => next,
                Action::Push(next, frame) => {
                    self.stack.push(frame);
                    next
                }
                Action::Pop(row) | Action::Unwind(row) => {
                    self.summarize(self.stack.len(), Summary { exit: Some((state, at)), end });
                    self.stack
                        .pop()
                        .and_then(|frame| table.after_pop(row, frame))
                        .ok_or(HandOver)?
                }
            };
            has_moved = !matches!(action, Action::Shift(_));
            if !matches!(action, Action::Unwind(_)) {
                at += 1;
                end = if table.record(state).accepting { Some(at) } else { end };
            }
        }
        self.summarize(0, Summary { exit: None, end });
        self.frontier = self.frontier.max(at);
        Ok(end)
    }

    /// Closes the open places that are at least so deep.
    #[inline]
    fn summarize(&mut self, depth: usize, Summary { exit, end }: Summary) {
        while let Some((place, _)) = self.open.pop_if(|(_, own)| *own >= depth) {
            self.summaries.insert(place, Summary { exit, end: end.filter(|&end| end > place.1) });
        }
    }

    /// The same where the table cannot tell, with no summaries. All such runs share the work limit.
    #[cold]
    fn otherwise(
        &mut self,
        tables: &Handle,
        selector: u8,
        start: usize,
        window: Window,
        limits: &Limits,
    ) -> Result<Option<usize>, Undecided> {
        let debt = self.work.saturating_sub(limits.refund(window.end()));
        let limits = limits.less(debt).ok_or(Undecided::Limit(Cause::Work))?;
        let (steps, text) = (self.steps, window.from(start));
        let bytes = [selector].into_iter().chain(text.iter().copied());
        let counted =
            (!tables.get().is_deterministic()).then(|| self.on_counts(tables.get(), bytes.clone()));
        let (length, reader) = match counted {
            Some(Ok(found)) => found,
            _ => self.on_machine(tables, bytes, &limits).map_err(Undecided::Limit)?,
        };
        match reader.filter(|_| window.edge == Edge::More) {
            Some(reader) => Err(reader),
            None => {
                self.work = self.work.saturating_add(self.steps - steps);
                Ok(length.filter(|&length| length > 0).map(|length| start + length))
            }
        }
    }

    fn on_counts(
        &mut self,
        tables: &Tables,
        bytes: impl Iterator<Item = u8>,
    ) -> Result<Reading, TooMany> {
        let (mut counted, mut longest) = (Counted::new(tables)?, None);
        for (length, byte) in bytes.enumerate() {
            self.steps += 1;
            if !counted.step(&tables.automaton, byte)? {
                return Ok((longest, None));
            }
            longest = if counted.is_accepting { Some(length) } else { longest };
        }
        Ok((longest, Some(Undecided::Counted(counted))))
    }

    fn on_machine(
        &mut self,
        tables: &Handle,
        bytes: impl Iterator<Item = u8>,
        limits: &Limits,
    ) -> Result<Reading, Cause> {
        let (mut machine, mut longest, mut is_alive) = (Machine::new(tables.clone()), None, true);
        for (length, byte) in bytes.enumerate() {
            self.steps += 1;
            match machine.feed(&[byte], length, limits).map_err(|halt| halt.cause) {
                Ok(()) => longest = if machine.is_accepting() { Some(length) } else { longest },
                Err(Cause::Reject) => is_alive = false,
                Err(cause) => return Err(cause),
            }
            if !is_alive {
                break;
            }
        }
        self.steps += machine.work().unwrap_or(0);
        Ok((longest, is_alive.then(|| Undecided::Nested(Box::new(machine)))))
    }

    /// Reads `bytes` with what has come to the end of a window after `read` bytes of a token. Says
    /// whether it is still there afterwards.
    pub fn read_on(
        &self,
        reader: &mut Undecided,
        bytes: &[u8],
        read: usize,
        limits: &Limits,
    ) -> bool {
        match (reader, &self.tables) {
            (Undecided::Nested(machine), _) => machine.feed(bytes, read + 1, limits).is_ok(),
            (Undecided::Counted(counted), Some(tables)) => bytes
                .iter()
                .all(|&byte| counted.step(&tables.get().automaton, byte).unwrap_or(false)),
            _ => false,
        }
    }
}
