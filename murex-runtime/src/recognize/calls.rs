//! The calls on a whole input, for tables that are static or owned.

use core::ops::Range;

use crate::engine::deterministic::{GLIDED, glide};
use crate::engine::limits::{Cause, Halt, Limits};
use crate::engine::machine::Machine;
use crate::format::State;
use crate::recognize::search::{Matches, Searcher, TryMatches};
use crate::recognize::stage::Grammar;
use crate::report::{Error, Position};

impl Grammar {
    #[inline(always)]
    pub fn accepts(&self, input: &[u8]) -> bool {
        if let Some(lexer) = self.lexer {
            return lexer.accepts(&self.tables, input);
        }
        let table = &self.tables.get().table;
        match if input.len() <= GLIDED { glide(table, input) } else { (table.start, input) } {
            (state, []) => table.record(state).accepting,
            (state, rest) => self.accepts_from(state, rest),
        }
    }

    #[inline(never)]
    fn accepts_from(&self, state: State, rest: &[u8]) -> bool {
        let mut machine = Machine::new(self.tables.clone());
        machine.cursor.state = state;
        machine.feed(rest, 0, &Limits::NONE).is_ok() && machine.is_accepting()
    }

    #[inline(always)]
    pub fn validate(&self, input: &[u8], limits: &Limits) -> Result<(), Error> {
        if let Some(lexer) = self.lexer {
            return lexer.validate(&self.tables, input, limits);
        }
        let table = &self.tables.get().table;
        let glides = input.len() <= GLIDED && limits.depth() >= table.hidden_depth();
        match if glides { glide(table, input) } else { (table.start, input) } {
            (state, []) if table.record(state).accepting => Ok(()),
            (state, rest) => self.validate_from(state, input, input.len() - rest.len(), limits),
        }
    }

    #[inline(never)]
    fn validate_from(
        &self,
        state: State,
        input: &[u8],
        done: usize,
        limits: &Limits,
    ) -> Result<(), Error> {
        let mut machine = Machine::new(self.tables.clone());
        machine.cursor.state = state;
        let (offset, cause) = match machine.feed(&input[done..], done, limits) {
            Ok(()) if machine.is_accepting() => return Ok(()),
            Ok(()) => (input.len(), Cause::Reject),
            Err(Halt { offset, cause }) => (done + offset, cause),
        };
        let (good, rest) = input.split_at(offset);
        let error = Error::new(&machine, Position::default().after(good), rest, cause, limits);
        let Some(start) = error.start_of_character() else { return Err(error) };
        machine.reset();
        Err(match machine.feed(&input[..start], 0, limits) {
            Ok(()) => error.in_place_of_character(&machine),
            Err(_) => error,
        })
    }

    pub fn longest_prefix(self, input: &[u8]) -> Option<usize> {
        Searcher::new(self, Limits::NONE).longest_prefix(input)
    }

    pub fn find(self, input: &[u8]) -> Option<Range<usize>> {
        self.find_iter(input).next()
    }

    pub fn find_iter<I: AsRef<[u8]>>(self, input: I) -> Matches<I> {
        Matches::new(Searcher::new(self, Limits::NONE), input)
    }

    pub fn try_find_iter<I: AsRef<[u8]>>(self, input: I, limits: Limits) -> TryMatches<I> {
        TryMatches(Matches::new(Searcher::new(self, limits), input))
    }
}
