//! Feeds the codes of an input's tokens to the engines.

use alloc::vec::Vec;

use super::scanner::{Flaw, Pause, Scanner, Setting, Token};
use super::window::Edge;
use crate::engine::handle::Handle;
use crate::engine::limits::{Cause, Halt, Limits};
use crate::engine::machine::Machine;
use crate::format::lexer::Lexer;

/// The codes after which a checkpoint is renewed, beyond those that pay for the copy.
const REPLAY: usize = 1 << 15;

/// Where an input stops being the beginning of a sentence.
#[derive(Clone, Copy)]
pub struct Fault {
    pub start: usize,
    pub reason: Reason,
    /// Text was skipped just before it.
    pub is_spaced: bool,
}

#[derive(Clone, Copy)]
pub enum Reason {
    /// No sentence has this token here.
    Token(Token),
    Lexer(Flaw),
    End,
}

#[derive(Clone)]
pub struct Checker {
    pub scanner: Scanner,
    /// After a fault, it has read the tokens before that.
    pub machine: Machine,
    /// The last token was skipped.
    pub is_spaced: bool,
    /// The bytes of code that the machine has read.
    fed: usize,
    batch: Vec<Token>,
    /// The codes since the checkpoint, if that is needed: the machine may take the first byte of a
    /// code and refuse the second, and cannot take a byte back.
    codes: Vec<u8>,
    /// With none, that is the start.
    checkpoint: Option<Machine>,
}

impl Checker {
    #[inline]
    pub fn new(tables: &Handle, lexer: &Lexer) -> Self {
        Self {
            scanner: Scanner::new(lexer.start(Default::default())),
            machine: Machine::new(tables.clone()),
            is_spaced: false,
            fed: 0,
            batch: Vec::new(),
            codes: Vec::new(),
            checkpoint: None,
        }
    }

    /// Takes all the tokens of the window. If the input ends there, it must be a sentence.
    pub fn run(&mut self, setting: &Setting) -> Result<(), Fault> {
        self.take(setting)?;
        if setting.window.edge == Edge::End && !self.machine.is_accepting() {
            return Err(self.fault(Reason::End));
        }
        Ok(())
    }

    /// Takes all the tokens of the window.
    pub fn take(&mut self, setting: &Setting) -> Result<(), Fault> {
        loop {
            let start = self.scanner.end;
            let pause = self.scanner.scan(setting, &mut self.batch);
            self.feed(setting.lexer, start, setting.limits)?;
            match pause {
                Pause::Full => {}
                Pause::Done => return Ok(()),
                Pause::Flaw(flaw) => return Err(self.fault(Reason::Lexer(flaw))),
            }
        }
    }

    fn fault(&self, reason: Reason) -> Fault {
        Fault { start: self.scanner.end, reason, is_spaced: self.is_spaced }
    }

    /// Feeds the batch, which begins at `start`.
    #[inline]
    fn feed(&mut self, lexer: &Lexer, start: usize, limits: &Limits) -> Result<(), Fault> {
        if lexer.short_codes > usize::from(u8::MAX) {
            self.codes.clear();
        } else if self.codes.len() > REPLAY + 8 * self.machine.size() {
            self.checkpoint = Some(self.machine.clone());
            self.codes.clear();
        }
        let (first, mut is_spaced) = (self.codes.len(), self.is_spaced);
        self.codes.resize(first + 2 * self.batch.len(), 0);
        let (room, mut length) = (&mut self.codes[first..], 0);
        for token in &self.batch {
            // Both are loaded, so that neither load waits for the token before.
            let (near, far) = (lexer.code(token.kind, false), lexer.code(token.kind, true));
            let code = core::hint::select_unpredictable(is_spaced, far, near);
            room[length..length + 2].copy_from_slice(&code.bytes);
            length += usize::from(code.length);
            is_spaced = near.length == 0;
        }
        self.codes.truncate(first + length);
        if let Err(halt) = self.machine.feed(&self.codes[first..], self.fed, limits) {
            return Err(self.refusal(lexer, start, first, halt));
        }
        (self.is_spaced, self.fed) = (is_spaced, self.fed.saturating_add(length));
        Ok(())
    }

    /// The token of the batch at which the machine has halted. The batch's codes begin at `first`.
    #[cold]
    fn refusal(&mut self, lexer: &Lexer, mut start: usize, first: usize, halt: Halt) -> Fault {
        let (mut before, mut batch) = (0, self.batch.iter());
        let token = loop {
            let token = *batch.next().expect("each code is of a token");
            let length = usize::from(lexer.code(token.kind, self.is_spaced).length);
            if before + length > halt.offset {
                break token;
            }
            (before, start, self.is_spaced) = (before + length, token.end, length == 0);
        };
        if halt.cause != Cause::Reject {
            let reason = Reason::Lexer(Flaw::Limit(halt.cause));
            return Fault { start, reason, is_spaced: self.is_spaced };
        }
        if before < halt.offset {
            match self.checkpoint.take() {
                Some(machine) => self.machine = machine,
                None => self.machine.reset(),
            }
            let outcome = self.machine.feed(&self.codes[..first + before], 0, &Limits::NONE);
            debug_assert!(outcome.is_ok(), "it has taken these codes before");
        }
        Fault { start, reason: Reason::Token(token), is_spaced: self.is_spaced }
    }
}
