//! A recognizer's calls, where it has a lexer.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::stage::{Progress, SearchStage, Stage, StreamStage};
use crate::engine::handle::Handle;
use crate::engine::limits::{Cause, Halt, Limits};
use crate::format::lexer::{Lexer, Mode};
use crate::lexer::checker::{Checker, Fault, Reason};
use crate::lexer::fault::{self, Next};
use crate::lexer::scanner::{Flaw, Pause, Scanner, Setting, Token};
use crate::lexer::search::{Attempts, Stop};
use crate::lexer::stream::TokenStream;
use crate::lexer::window::{Edge, Window};
use crate::report::{Error, Expected, Position};

pub struct Lexed;

/// Checks a whole input, and gives its fault to `failed`.
#[inline]
fn check<E>(
    tables: &Handle,
    input: &[u8],
    limits: &Limits,
    failed: impl FnOnce(&Setting, &Checker, Fault) -> E,
) -> Result<(), E> {
    let lexer = &Lexer::decode(tables.get().lexer);
    let setting = &Setting { tables, lexer, window: Window::whole(input), limits };
    let mut checker = Checker::new(tables, lexer);
    checker.run(setting).map_err(|fault| failed(setting, &checker, fault))
}

/// The error of a whole input, and the kinds of token that could have come there.
pub fn validate(tables: &Handle, input: &[u8], limits: &Limits) -> Result<(), Box<(Error, Next)>> {
    check(tables, input, limits, |setting, checker, fault| {
        Box::new(fault::error(setting, checker, fault, Position::default()))
    })
}

/// Runs the lexer alone, and gives its steps.
pub fn tokens(
    tables: &Handle,
    input: &[u8],
    limits: &Limits,
    mut visit: impl FnMut(&[Token]),
) -> u64 {
    let lexer = &Lexer::decode(tables.get().lexer);
    let setting = &Setting { tables, lexer, window: Window::whole(input), limits };
    let (mut scanner, mut batch) = (Scanner::new(lexer.start(Mode::default())), Vec::new());
    loop {
        let pause = scanner.scan(setting, &mut batch);
        visit(&batch);
        if !matches!(pause, Pause::Full) {
            return scanner.steps();
        }
    }
}

impl Stage for Lexed {
    fn accepts(&self, tables: &Handle, input: &[u8]) -> bool {
        check(tables, input, &Limits::NONE, |_, _, _| ()).is_ok()
    }

    fn validate(&self, tables: &Handle, input: &[u8], limits: &Limits) -> Result<(), Error> {
        validate(tables, input, limits).map_err(|failure| failure.0)
    }

    fn stream(&self, tables: Handle) -> Box<dyn StreamStage> {
        Box::new(TokenStream::new(tables))
    }

    fn search(&self, tables: Handle) -> Box<dyn SearchStage> {
        Box::new(TokenSearch {
            attempts: Attempts::new(&tables),
            tables,
            done: 0,
            debt: 0,
            paid: 0,
        })
    }
}

impl StreamStage for TokenStream {
    fn feed(&mut self, chunk: &[u8], limits: &Limits) -> Result<(), Error> {
        self.feed(chunk, limits)
    }

    fn is_accepting(&self, limits: &Limits) -> bool {
        self.is_accepting(limits)
    }

    fn expected(&self, limits: &Limits) -> Expected {
        self.expected(limits)
    }

    fn may_go_on(&self, limits: &Limits) -> bool {
        self.may_go_on(limits)
    }

    fn finish(&self, limits: &Limits) -> Result<(), Error> {
        self.finish(limits)
    }

    fn checked(&self) -> usize {
        self.checked()
    }

    fn copy(&self) -> Box<dyn StreamStage> {
        Box::new(self.clone())
    }
}

/// Tries one start after another.
struct TokenSearch {
    tables: Handle,
    attempts: Attempts,
    /// The work of the attempts that have been dropped.
    done: u64,
    /// The work that progress has not paid off, and the offset up to which progress has paid.
    debt: u64,
    paid: usize,
}

impl TokenSearch {
    fn start_afresh(&mut self) {
        self.done += self.attempts.work();
        self.attempts = Attempts::new(&self.tables);
    }

    fn pay(&mut self, offset: usize, limits: &Limits) {
        let progress = offset.saturating_sub(core::mem::replace(&mut self.paid, offset));
        self.debt = self.debt.saturating_sub(limits.refund(progress));
    }

    /// Whether a match nests more deeply than the limits allow, and where.
    fn depth(&self, text: &[u8], limits: &Limits) -> Option<usize> {
        let limits = &Limits::NONE.max_depth(limits.depth());
        let failed = |_: &Setting, _: &Checker, fault: Fault| {
            matches!(fault.reason, Reason::Lexer(Flaw::Limit(_))).then_some(fault.start)
        };
        (text.len() > limits.depth()).then(|| check(&self.tables, text, limits, failed).err()?)?
    }
}

impl SearchStage for TokenSearch {
    fn longest_prefix(&mut self, input: &[u8]) -> Option<usize> {
        let (tables, limits) = (&self.tables, &Limits::NONE);
        let lexer = &Lexer::decode(tables.get().lexer);
        let setting = Setting { tables, lexer, window: Window::whole(input), limits };
        self.attempts.longest(&setting, 0, u64::MAX).ok()?
    }

    fn find(
        &mut self,
        input: &[u8],
        from: usize,
        is_whole: bool,
        limits: &Limits,
    ) -> Result<Progress, Halt> {
        let tables = &self.tables.clone();
        let lexer = &Lexer::decode(tables.get().lexer);
        let edge = if is_whole { Edge::End } else { Edge::More };
        let setting =
            Setting { tables, lexer, window: Window { bytes: input, base: 0, edge }, limits };
        let first = lexer.start(Mode::default());
        for start in (from..input.len()).filter(|&start| lexer.next(first, input[start]).is_some())
        {
            if self.attempts.is_stale(start) {
                self.start_afresh();
            }
            self.pay(start, limits);
            let before = self.attempts.work();
            let allowance = limits.work().saturating_add(limits.refund(input.len()));
            let most = before.saturating_add(allowance.saturating_sub(self.debt));
            let outcome = self.attempts.longest(&setting, start, most);
            self.debt = self.debt.saturating_add(self.attempts.work() - before);
            match outcome {
                Ok(Some(end)) if end > start => {
                    return match self.depth(&input[start..end], limits) {
                        Some(offset) => Err(Halt { offset: start + offset, cause: Cause::Depth }),
                        None => Ok(Progress::Match(start..end)),
                    };
                }
                Ok(_) => {}
                Err(Stop::Limit(cause)) => return Err(Halt { offset: start, cause }),
                Err(Stop::Pending) => {
                    self.start_afresh();
                    return Ok(Progress::Pending(start));
                }
            }
        }
        Ok(Progress::Pending(input.len()))
    }

    fn slide(&mut self, offset: usize, limits: &Limits) {
        self.pay(offset, limits);
        self.paid = 0;
        self.start_afresh();
    }

    fn steps(&self) -> u64 {
        self.done + self.attempts.work()
    }

    fn copy(&self) -> Box<dyn SearchStage> {
        let (tables, attempts) = (self.tables.clone(), Attempts::new(&self.tables));
        Box::new(Self { tables, attempts, done: self.steps(), ..*self })
    }
}
