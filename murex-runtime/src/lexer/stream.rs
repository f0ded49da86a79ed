//! Checks input in chunks, and holds back the token that is under way.

use alloc::vec::Vec;

use super::checker::Checker;
use super::fault::{self, Next};
use super::scanner::Setting;
use super::window::{Edge, Window};
use crate::engine::handle::Handle;
use crate::engine::limits::Limits;
use crate::format::byte_set::ByteSet;
use crate::format::lexer::Lexer;
use crate::report::{Error, Expected, Position};

/// The most of a chunk that is copied at a time.
const SLICE: usize = 1 << 15;

/// The bytes past a fault that its error may show: the rest of a character.
const BEYOND: usize = 3;

#[derive(Clone)]
pub struct TokenStream {
    tables: Handle,
    checker: Checker,
    /// The input from `position` on. Tokens before that have been checked.
    held: Vec<u8>,
    position: Position,
}

impl TokenStream {
    pub fn new(tables: Handle) -> Self {
        let checker = Checker::new(&tables, &Lexer::decode(tables.get().lexer));
        Self { tables, checker, held: Vec::new(), position: Position::default() }
    }

    /// No later error is before this offset.
    pub fn checked(&self) -> usize {
        self.checker.scanner.end
    }

    pub fn feed(&mut self, mut chunk: &[u8], limits: &Limits) -> Result<(), Error> {
        let lexer = &Lexer::decode(self.tables.get().lexer);
        while !chunk.is_empty() {
            let length = if chunk.len() > SLICE + BEYOND { SLICE } else { chunk.len() };
            let (slice, rest) = chunk.split_at(length);
            self.held.extend_from_slice(slice);
            let window = Window { bytes: &self.held, base: self.position.offset, edge: Edge::More };
            let setting = Setting { tables: &self.tables, lexer, window, limits };
            if let Err(fault) = self.checker.run(&setting) {
                let bytes = &[&self.held, &rest[..rest.len().min(BEYOND)]].concat();
                let setting = Setting { window: Window { bytes, ..window }, ..setting };
                return Err(fault::error(&setting, &self.checker, fault, self.position).0);
            }
            // Moving what is held costs no more than what is dropped.
            let done = self.checked() - self.position.offset;
            if 2 * done >= self.held.len() {
                self.position = self.position.after(&self.held[..done]);
                self.held.drain(..done);
                self.held.shrink_to(4 * SLICE + 2 * self.held.len());
            }
            chunk = rest;
        }
        Ok(())
    }

    /// Gives `then` a copy of the checker, and what it is to read if the input ends here.
    fn at_end<T>(&self, limits: &Limits, then: impl FnOnce(&mut Checker, &Setting) -> T) -> T {
        let window = Window { bytes: &self.held, base: self.position.offset, edge: Edge::End };
        let lexer = &Lexer::decode(self.tables.get().lexer);
        then(&mut self.checker.clone(), &Setting { tables: &self.tables, lexer, window, limits })
    }

    pub fn is_accepting(&self, limits: &Limits) -> bool {
        self.at_end(limits, |checker, setting| checker.run(setting).is_ok())
    }

    pub fn finish(&self, limits: &Limits) -> Result<(), Error> {
        self.at_end(limits, |checker, setting| {
            let outcome = checker.run(setting);
            outcome.map_err(|fault| fault::error(setting, checker, fault, self.position).0)
        })
    }

    /// `false` if no longer sentence begins with the input. The token under way may yet be cut into
    /// shorter ones, of which just the first is looked at.
    pub fn may_go_on(&self, limits: &Limits) -> bool {
        self.at_end(limits, |checker, setting| {
            let (lexer, start, (state, _)) = (setting.lexer, self.checked(), checker.scanner.place);
            // Whether one more byte leads from this state towards a token that fits.
            let leads_on = |checker: &Checker, state| {
                let next =
                    Next::of(lexer, &checker.machine, checker.scanner.mode, checker.is_spaced);
                let mut states: Vec<_> =
                    (0..=u8::MAX).filter_map(|byte| lexer.next(state, byte)).collect();
                states.dedup();
                (next.end || !checker.machine.next_bytes().is_empty())
                    && states.into_iter().any(|state| next.admits(lexer, state))
            };
            if leads_on(checker, state) {
                return true;
            } else if start == setting.window.end() {
                return false;
            }
            let record = lexer.record(state);
            let is_plain = !record.has_exits && !record.may_nest;
            match checker.take(setting) {
                Ok(()) if is_plain && record.kind.is_some() => {
                    leads_on(checker, lexer.start(checker.scanner.mode))
                }
                Ok(()) => true,
                Err(fault) => fault.start > start || !is_plain,
            }
        })
    }

    /// The bytes that go on with the token under way, and those that begin a token after it.
    pub fn expected(&self, limits: &Limits) -> Expected {
        self.at_end(limits, |checker, setting| {
            let lexer = setting.lexer;
            let next = |checker: &Checker| {
                Next::of(lexer, &checker.machine, checker.scanner.mode, checker.is_spaced)
            };
            let mut bytes = ByteSet::EMPTY;
            if self.checked() < setting.window.end() {
                let (state, now) = (checker.scanner.place.0, next(checker));
                let mut last = None;
                for byte in 0..=u8::MAX {
                    let Some(state) = lexer.next(state, byte) else { continue };
                    let known = last.filter(|&(known, _)| known == state);
                    let (_, fits) =
                        *last.insert(known.unwrap_or_else(|| (state, now.admits(lexer, state))));
                    bytes |= if fits { ByteSet::single(byte) } else { ByteSet::EMPTY };
                }
            }
            let after =
                checker.take(setting).map_or(Expected::NOTHING, |()| next(checker).expected());
            Expected::starts(bytes | after.bytes(), after.allows_end())
        })
    }
}
