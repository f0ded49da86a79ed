//! The stepping core beneath every call: both engines, and the way between them.

use crate::engine::deterministic::{Cursor, Stop, Stopped};
use crate::engine::general::Lease;
use crate::engine::handle::Handle;
use crate::engine::limits::{Cause, Halt, Limits};
use crate::format::byte_set::ByteSet;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Engine {
    Deterministic,
    General,
}

/// All that is known of the input so far.
#[derive(Clone)]
pub struct Machine {
    pub tables: Handle,
    in_charge: Engine,
    pub cursor: Cursor,
    /// Present from the first hand-over on. After a hand-back it holds what is beneath `cursor`.
    general: Option<Lease>,
    /// The general engine has had a part in this input.
    pub has_handed_over: bool,
}

impl Machine {
    #[inline(always)]
    pub fn new(tables: Handle) -> Self {
        let cursor = Cursor::new(tables.get().table.start);
        Self {
            tables,
            in_charge: Engine::Deterministic,
            cursor,
            general: None,
            has_handed_over: false,
        }
    }

    /// Goes back to the empty input.
    #[inline]
    pub fn reset(&mut self) {
        self.in_charge = Engine::Deterministic;
        self.cursor.state = self.tables.get().table.start;
        self.cursor.stack.clear();
        self.has_handed_over = false;
        if let Some(general) = &mut self.general {
            general.reset();
        }
    }

    /// Takes a chunk that begins `before` bytes into the input.
    #[inline(always)]
    pub fn feed(&mut self, chunk: &[u8], before: usize, limits: &Limits) -> Result<(), Halt> {
        if self.general.is_some() {
            return self.alternate(chunk, 0, before, limits);
        }
        match self.run_table(chunk, limits.depth()) {
            Ok(()) => Ok(()),
            Err((offset, Stop::Reject)) => Err(Halt { offset, cause: Cause::Reject }),
            Err((offset, Stop::Ceiling)) => Err(Halt { offset, cause: Cause::Depth }),
            Err((offset, Stop::HandOver)) => {
                self.hand_over();
                self.alternate(chunk, offset, before, limits)
            }
        }
    }

    /// Goes on from `done` with whichever engine is in charge.
    #[inline(never)]
    fn alternate(
        &mut self,
        chunk: &[u8],
        mut done: usize,
        before: usize,
        limits: &Limits,
    ) -> Result<(), Halt> {
        while let (Some(general), rest @ [_, ..]) = (&mut self.general, &chunk[done..]) {
            let halt = |offset, cause| Halt { offset: done + offset, cause };
            done += match self.in_charge {
                Engine::General => {
                    let part = &rest[..rest.len().min(general.countdown())];
                    let outcome = general.run(part, before.saturating_add(done), limits);
                    outcome.map_err(|inner| halt(inner.offset, inner.cause))?;
                    if let Some(state) = general.offer(part.len()) {
                        self.cursor.state = state;
                        self.in_charge = Engine::Deterministic;
                    }
                    part.len()
                }
                Engine::Deterministic => {
                    let depth = limits.depth().saturating_sub(general.base_depth());
                    match self.run_table(rest, depth) {
                        Ok(()) => rest.len(),
                        Err((offset, Stop::Reject)) => return Err(halt(offset, Cause::Reject)),
                        Err((offset, Stop::Ceiling)) => return Err(halt(offset, Cause::Depth)),
                        Err((offset, Stop::HandOver)) => {
                            self.hand_over();
                            offset
                        }
                    }
                }
            };
        }
        Ok(())
    }

    /// Runs the table. At the byte that nests past `depth` it stops with [`Stop::Ceiling`], and is
    /// of no more use.
    #[inline(always)]
    fn run_table(&mut self, chunk: &[u8], depth: usize) -> Result<(), Stopped> {
        match self.run_table_below(chunk, depth) {
            Err((offset, Stop::Ceiling)) => self.run_table_near(chunk, offset, depth),
            outcome => outcome,
        }
    }

    /// Runs at full speed for as long as no nesting that the table hides can pass `depth`.
    #[inline(always)]
    fn run_table_below(&mut self, chunk: &[u8], depth: usize) -> Result<(), Stopped> {
        let table = &self.tables.get().table;
        match depth.checked_sub(table.hidden_depth()) {
            Some(ceiling) if self.cursor.stack.depth() <= ceiling => {
                self.cursor.run(table, chunk, ceiling)
            }
            _ => Err((0, Stop::Ceiling)),
        }
    }

    /// Goes on from `done` with a look at the depth after each byte, until it is well below again.
    #[inline(never)]
    fn run_table_near(
        &mut self,
        chunk: &[u8],
        mut done: usize,
        depth: usize,
    ) -> Result<(), Stopped> {
        const STRETCH: usize = 64;
        while done < chunk.len() {
            let table = &self.tables.get().table;
            for &byte in chunk[done..].iter().take(STRETCH) {
                self.cursor.step(table, byte).map_err(|stop| (done, stop))?;
                if self.cursor.depth(table) > depth {
                    return Err((done, Stop::Ceiling));
                }
                done += 1;
            }
            match self.run_table_below(&chunk[done..], depth) {
                Err((offset, Stop::Ceiling)) => done += offset,
                outcome => return outcome.map_err(|(offset, stop)| (done + offset, stop)),
            }
        }
        Ok(())
    }

    #[cold]
    fn hand_over(&mut self) {
        self.general.get_or_insert_with(|| Lease::new(&self.tables)).take_over(&self.cursor);
        self.cursor.stack.clear();
        (self.in_charge, self.has_handed_over) = (Engine::General, true);
    }

    /// Whether a copy would cost little beside reading `length` bytes.
    #[inline]
    pub fn is_light(&self, length: usize) -> bool {
        self.general.is_none() && self.cursor.stack.depth() <= length.saturating_add(32)
    }

    /// About what a copy costs.
    pub fn size(&self) -> usize {
        self.cursor.stack.depth() + self.general.as_ref().map_or(0, |general| general.size())
    }

    /// The general engine's work on this input, if it has had a part.
    #[inline]
    pub fn work(&self) -> Option<u64> {
        self.general.as_ref().filter(|_| self.has_handed_over).map(|general| general.work())
    }

    /// Whether the input so far is a sentence.
    #[inline]
    pub fn is_accepting(&self) -> bool {
        match (self.in_charge, &self.general) {
            (Engine::General, Some(general)) => general.is_accepting(),
            _ => self.tables.get().table.record(self.cursor.state).accepting,
        }
    }

    /// The bytes that can come next.
    pub fn next_bytes(&self) -> ByteSet {
        match (self.in_charge, &self.general) {
            (Engine::General, Some(general)) => general.next_bytes(),
            _ => (self.cursor.next_bytes(&self.tables.get().table))
                .unwrap_or_else(|| self.to_general().next_bytes()),
        }
    }

    /// A general engine that has read the same input. The table must not be deterministic.
    pub fn to_general(&self) -> Lease {
        let mut general = self.general.clone().unwrap_or_else(|| Lease::new(&self.tables));
        if self.in_charge == Engine::Deterministic {
            general.take_over(&self.cursor);
        }
        general
    }
}
