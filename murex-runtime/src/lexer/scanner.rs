//! Cuts an input into tokens, a batch at a time.

use alloc::vec::Vec;

pub use super::longest::Setting;
use super::longest::{Longest, Place};
use super::window::{Edge, Undecided};
use crate::engine::limits::Cause;
use crate::format::layout::word;
use crate::format::lexer::{Change, Kind, Mode, State};

/// The bytes of one turn of the inner loop. A byte can count its tokens, and needs no bounds check.
const BLOCK: usize = 255;

/// The tokens after which a batch ends. It is to stay in the processor's first cache.
const BATCH: usize = 768;

/// A token or a piece of skipped text. It begins where the one before it ends.
#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub end: usize,
}

/// Why the input has no further token.
#[derive(Clone, Copy)]
pub enum Flaw {
    /// None matches at `start`, and the DFA came as far as `stop`.
    NoToken {
        start: usize,
        stop: Place,
    },
    /// This one goes back to an earlier mode, and there is none.
    Pop(Token),
    Limit(Cause),
}

/// Why a batch has ended.
#[derive(Clone, Copy)]
pub enum Pause {
    Full,
    /// The window has no further token.
    Done,
    Flaw(Flaw),
}

#[derive(Clone)]
pub struct Scanner {
    pub mode: Mode,
    /// The modes to go back to.
    modes: Vec<Mode>,
    /// Where the last token of a batch ends.
    pub end: usize,
    /// Where the match that is under way begins. That is past `end` after a `#[more]`.
    pub start: usize,
    /// How far it has come.
    pub place: Place,
    /// What has read up to `place`, and has to stop before the match is tried again.
    waiting: Option<Undecided>,
    /// The start of the first match that the end of the input may have cut short, and its stop.
    pub unfinished: Option<(usize, Place)>,
    longest: Longest,
}

impl Scanner {
    #[inline]
    pub fn new(start: State) -> Self {
        Self {
            mode: Mode::default(),
            modes: Vec::new(),
            end: 0,
            start: 0,
            place: (start, 0),
            waiting: None,
            unfinished: None,
            longest: Longest::default(),
        }
    }

    /// The steps of all automata so far.
    pub fn steps(&self) -> u64 {
        self.longest.steps()
    }

    /// Puts the next tokens in place of those in `batch`. The window must hold all from `end` on.
    pub fn scan(&mut self, setting: &Setting, batch: &mut Vec<Token>) -> Pause {
        let Setting { lexer, window, .. } = setting;
        batch.clear();
        if self.waiting.is_some() && self.is_waiting(setting) {
            return Pause::Done;
        }
        while batch.len() < BATCH {
            // Text that has been read before needs the notes of `longest`.
            let is_new = self.place.1 > self.start || self.start >= self.longest.frontier;
            if is_new && self.run(setting, batch) {
                continue;
            }
            let (state, at) = self.place;
            let record = lexer.record(state);
            let is_at_edge = at == window.end();
            if is_at_edge && at == self.start {
                if window.edge == Edge::End && self.end < at {
                    return Pause::Flaw(Flaw::NoToken { start: at, stop: self.place });
                }
                return Pause::Done;
            } else if is_at_edge && window.edge == Edge::More && !record.is_final {
                return Pause::Done;
            }
            let outcome = match record.kind {
                Some(kind) if at > self.start && !record.has_exits => Ok(Token { kind, end: at }),
                _ => self.look_closer(setting),
            };
            if let Err(pause) = outcome.and_then(|token| self.take(setting, token, batch)) {
                return pause;
            }
        }
        Pause::Full
    }

    /// Takes a block of bytes, unless the DFA stops or the window ends before its last. The loop waits
    /// for one load a byte, and no branch but the one that ends it depends on the input.
    #[inline(always)]
    fn run(&mut self, Setting { lexer, window, .. }: &Setting, batch: &mut Vec<Token>) -> bool {
        let (State(mut state), at) = self.place;
        let rest = window.from(at);
        let block = &rest[..rest.len().min(BLOCK)];
        let (steps, columns, restarts) = (lexer.steps, lexer.columns, lexer.restarts);
        let (mut ends, mut count, mut taken) = ([(0_u16, 0_u16); BLOCK + 1], 0_u8, block.len());
        for (index, &byte) in block.iter().enumerate() {
            let column = &steps[word(columns[usize::from(byte)]) as usize..];
            let next = u16::from_le_bytes(column[usize::from(state)]);
            if next == State::DEAD.0 {
                taken = index;
                break;
            }
            ends[usize::from(count)] = (state, index as u16);
            count += u8::from(next >= restarts);
            state = next;
        }
        let ends = &ends[..count.into()];
        batch.extend(ends.iter().map(|&(state, index)| Token {
            kind: lexer.ended(State(state)),
            end: at + usize::from(index),
        }));
        if let Some(&(_, index)) = ends.last() {
            (self.end, self.start) = (at + usize::from(index), at + usize::from(index));
        }
        self.place = (State(state), at + taken);
        self.longest.steps += taken as u64;
        taken == BLOCK
    }

    /// Reads the match that is under way again from its start.
    #[inline(never)]
    fn look_closer(&mut self, setting: &Setting) -> Result<Token, Pause> {
        let (start, edge) = (self.start, setting.window.end());
        let first = (setting.lexer.start(self.mode), start);
        let (found, stop) = self.longest.find(setting, first).map_err(|undecided| {
            match undecided {
                Undecided::Limit(cause) => return Pause::Flaw(Flaw::Limit(cause)),
                Undecided::Token(state) => self.place = (state, edge),
                waiting => (self.waiting, self.place.1) = (Some(waiting), edge),
            }
            Pause::Done
        })?;
        let (kind, end) = found.ok_or(Pause::Flaw(Flaw::NoToken { start, stop }))?;
        if end < stop.1 && (stop.1 == edge || setting.lexer.record(stop.0).may_nest) {
            self.unfinished.get_or_insert((start, stop));
        }
        Ok(Token { kind, end })
    }

    /// Adds a token to the batch, and carries out its commands.
    #[inline]
    fn take(
        &mut self,
        setting: &Setting,
        token: Token,
        batch: &mut Vec<Token>,
    ) -> Result<(), Pause> {
        let Setting { lexer, limits, .. } = setting;
        for change in lexer.changes(token.kind) {
            self.mode = match change {
                Change::Switch(mode) => mode,
                Change::Pop => self.modes.pop().ok_or(Pause::Flaw(Flaw::Pop(token)))?,
                Change::Push(_) if self.modes.len() >= limits.depth() => {
                    return Err(Pause::Flaw(Flaw::Limit(Cause::Depth)));
                }
                Change::Push(mode) => {
                    self.modes.push(self.mode);
                    mode
                }
            };
        }
        if !lexer.is_more(token.kind) {
            batch.push(token);
            self.end = token.end;
        }
        (self.start, self.place) = (token.end, (lexer.start(self.mode), token.end));
        Ok(())
    }

    /// Reads on with what is waiting, and says whether it still is. If not, the match starts again.
    #[cold]
    fn is_waiting(&mut self, Setting { lexer, window, limits, .. }: &Setting) -> bool {
        let (rest, read) = (window.from(self.place.1), self.place.1 - self.start);
        self.longest.steps += rest.len() as u64;
        self.waiting = match self.waiting.take().filter(|_| window.edge == Edge::More) {
            Some(Undecided::Condition(state)) => (rest.iter())
                .try_fold(state, |state, &byte| lexer.next(state, byte))
                .filter(|&state| !lexer.record(state).is_final)
                .map(Undecided::Condition),
            Some(mut reader) => {
                self.longest.nested.read_on(&mut reader, rest, read, limits).then_some(reader)
            }
            None => None,
        };
        self.place = match self.waiting {
            Some(_) => (self.place.0, window.end()),
            None => (lexer.start(self.mode), self.start),
        };
        self.waiting.is_some()
    }
}
