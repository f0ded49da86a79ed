//! Longest prefixes, and leftmost-longest matches inside a text.
//!
//! An attempt runs at full speed until it dies. If it dies in an accepting state, that is the
//! match. Otherwise it runs again, a byte at a time, to find its last accepting state.
//!
//! A long attempt that fails would make a search quadratic, as in `((((…`. So it leaves *dead
//! ends*: places from which it met no accepting state and never read a frame that was already on
//! the stack. What happens after such a place depends on the state alone, and a later attempt that
//! comes there in the same state stops.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use hashbrown::HashSet;
use rustc_hash::FxBuildHasher;

use crate::deterministic::{Stop, glide};
use crate::format::{Action, State, Tables};
use crate::limits::Limits;
use crate::machine::Machine;

/// Dead ends are kept at offsets that are multiples of this.
const SPACING: usize = 16;
/// An attempt that wastes no more bytes than this leaves none.
const TOLERATED: usize = 128;

#[derive(Clone)]
pub struct Searcher {
    machine: Machine,
    dead_ends: HashSet<(usize, State), FxBuildHasher>,
    /// No dead end lies past this offset.
    horizon: usize,
    /// The number of dead ends at which those behind the search are next dropped.
    crowded: usize,
}

/// A place that an attempt has passed. It is a dead end unless a frame beneath it is read, or else
/// it lies inside the match, where no later attempt comes.
struct Passed {
    offset: usize,
    state: State,
    depth: usize,
}

impl Searcher {
    pub fn new(tables: &'static Tables<'static>) -> Self {
        Self {
            machine: Machine::new(tables),
            dead_ends: HashSet::default(),
            horizon: 0,
            crowded: 0,
        }
    }

    pub fn longest_prefix(&mut self, input: &[u8]) -> Option<usize> {
        match self.run(input, 0) {
            (end, true) => Some(end),
            (end, false) => self.walk(&input[..end], 0),
        }
    }

    /// The leftmost-longest match that is not empty and begins at `from` or later.
    pub fn find(&mut self, input: &[u8], mut from: usize) -> Option<Range<usize>> {
        loop {
            let start = from + self.skip(&input[from..])?;
            if let Some(end) = self.attempt(input, start).filter(|&end| end > start) {
                return Some(start..end);
            }
            from = start + 1;
        }
    }

    /// The offset of a byte that can begin a match.
    #[inline]
    fn skip(&self, input: &[u8]) -> Option<usize> {
        let table = &self.machine.tables.table;
        match *table.starters {
            [a] => memchr::memchr(a, input),
            [a, b] => memchr::memchr2(a, b, input),
            [a, b, c] => memchr::memchr3(a, b, c, input),
            _ => input.iter().position(|&byte| table.action(table.start, byte) != Action::Reject),
        }
    }

    /// The end of the longest sentence that begins at `start`. It may miss an empty one.
    #[inline]
    fn attempt(&mut self, input: &[u8], start: usize) -> Option<usize> {
        if start >= self.horizon {
            let (end, accepting) = self.run(input, start);
            if accepting {
                return Some(end);
            }
            if end - start <= 1 {
                return None;
            }
        }
        self.walk_past_dead_ends(input, start)
    }

    /// Runs from `start` for as long as some sentence begins with what was read. Gives the offset
    /// where that ends, and whether what was read is a sentence.
    #[inline(always)]
    fn run(&mut self, input: &[u8], start: usize) -> (usize, bool) {
        let table = &self.machine.tables.table;
        let (state, rest) = glide(table, &input[start..]);
        let glided = input.len() - rest.len();
        if rest.first().is_none_or(|&byte| table.action(state, byte) == Action::Reject) {
            return (glided, table.record(state).accepting);
        }
        self.machine.reset();
        self.machine.cursor.state = state;
        let taken =
            self.machine.feed(rest, 0, &Limits::NONE).map_or_else(|h| h.offset, |()| rest.len());
        (glided + taken, self.machine.is_accepting())
    }

    /// Looks at the state after every byte, on either engine.
    fn walk(&mut self, input: &[u8], start: usize) -> Option<usize> {
        self.machine.reset();
        let mut end = self.machine.is_accepting().then_some(start);
        for offset in start..input.len() {
            if self.machine.feed(&input[offset..=offset], 0, &Limits::NONE).is_err() {
                break;
            }
            if self.machine.is_accepting() {
                end = Some(offset + 1);
            }
        }
        end
    }

    /// A [`walk`](Self::walk) that heeds dead ends and leaves its own. It ignores an empty match.
    fn walk_past_dead_ends(&mut self, input: &[u8], start: usize) -> Option<usize> {
        self.machine.reset();
        let (table, cursor) = (&self.machine.tables.table, &mut self.machine.cursor);
        let (mut offset, mut end) = (start, None);
        let mut trail: Vec<Passed> = Vec::new();
        while let Some(&byte) = input.get(offset) {
            match table.action(cursor.state, byte) {
                Action::Shift(next) => cursor.state = next,
                Action::Push(next, frame) => {
                    cursor.stack.push(frame);
                    cursor.state = next;
                }
                _ => {
                    let kept = cursor.stack.depth().saturating_sub(cursor.frames_read(table, byte));
                    while trail.pop_if(|passed| passed.depth > kept).is_some() {}
                    match cursor.step(table, byte) {
                        Ok(()) => {}
                        Err(Stop::HandOver) => return self.walk(input, start),
                        Err(Stop::Reject | Stop::Ceiling) => break,
                    }
                }
            }
            offset += 1;
            if table.record(cursor.state).accepting {
                end = Some(offset);
            } else if offset % SPACING == 0 {
                if self.dead_ends.contains(&(offset, cursor.state)) {
                    break;
                }
                if offset - end.unwrap_or(start) > TOLERATED {
                    trail.push(Passed { offset, state: cursor.state, depth: cursor.stack.depth() });
                }
            }
        }
        self.remember(&trail, start);
        end
    }

    /// Makes dead ends of the `trail` of an attempt at `start`.
    fn remember(&mut self, trail: &[Passed], start: usize) {
        let Some(last) = trail.last() else { return };
        if self.dead_ends.len() > self.crowded {
            self.dead_ends.retain(|&(offset, _)| offset > start);
            self.crowded = 2 * self.dead_ends.len() + 64;
            self.dead_ends.shrink_to(self.crowded);
        }
        self.horizon = self.horizon.max(last.offset);
        self.dead_ends.extend(trail.iter().map(|passed| (passed.offset, passed.state)));
    }
}

/// The matches in a text, from [`Recognizer::find_iter`](crate::Recognizer::find_iter).
///
/// ```
/// let matches: murex::Matches<&str> = murex::murex!(('0'..='9')+).find_iter("1 + 23");
/// assert_eq!(matches.collect::<Vec<_>>(), [0..1, 4..6]);
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Matches<I> {
    searcher: Searcher,
    input: I,
    from: usize,
}

impl<I> Matches<I> {
    pub(crate) fn new(tables: &'static Tables<'static>, input: I) -> Self {
        Self { searcher: Searcher::new(tables), input, from: 0 }
    }
}

impl<I: AsRef<[u8]>> Iterator for Matches<I> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let input = self.input.as_ref();
        let found = self.searcher.find(input, self.from.min(input.len()));
        self.from = found.as_ref().map_or(usize::MAX, |found| found.end);
        found
    }
}

impl<I: AsRef<[u8]>> FusedIterator for Matches<I> {}

impl<I> fmt::Debug for Matches<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("from", &self.from).finish_non_exhaustive()
    }
}
