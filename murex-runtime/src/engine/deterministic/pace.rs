//! Chooses how to take an input: in single steps or wide ones, sifted or as it is.

use super::cursor::{Cursor, Stopped};
use super::sieve::{self, Sifted, Sifter};
use super::{runs, wide};
use crate::format::{Grouping, State, Table, Wide};

/// Wide steps take longer to get going, and do not pay on an input shorter than this.
const SHORT: usize = 12;

/// The most bytes that are left over from wide steps.
const TAIL: usize = 3;

/// The most bytes that [`glide`] takes. Past this, setting up the full loop and the sieve costs
/// nothing to speak of.
pub const GLIDED: usize = 256;

/// The bytes that are sifted on trial. What lies past a stop is sifted in vain, too.
const TRIAL: usize = 512;
/// The fewest and the most bytes that are taken as they are, after a trial that did not pay.
const PAUSES: (usize, usize) = (4 << 10, 64 << 10);

/// An input of at most this many bytes seldom takes a step of four bytes twice, so each is a miss
/// if the cache is cold. If the sieve drops a third of it, it takes the table's light steps.
const LIGHT: usize = 4 << 10;

/// Runs from the start for as long as that takes no stack, and gives the state and the input left.
/// For most short inputs that is all there is to do, and setting up a [`Cursor`] would cost as much.
#[inline(always)]
pub fn glide<'i>(table: &Table, input: &'i [u8]) -> (State, &'i [u8]) {
    if input.len() < SHORT {
        return shift_singly(table, table.start, input, 0);
    }
    let near = &input[..input.len().min(GLIDED)];
    let (state, left) = match table.wide.grouping {
        Grouping::FourByValue => wide::glide::<4, true>(table, near),
        Grouping::FourByClass => wide::glide::<4, false>(table, near),
        Grouping::Two => wide::glide::<2, false>(table, near),
        Grouping::None => (table.start, near),
    };
    if input.len() <= GLIDED
        && left.len() <= TAIL
        && let Some(&last) = input.last_chunk()
        && let Some(state) = shift_tail(table, state, last, left.len())
    {
        return (state, &[]);
    }
    let input = &input[near.len() - left.len()..];
    // More single steps than a few would be a loss if wide ones could follow.
    let is_wide = table.wide.grouping != Grouping::None;
    let stop = input.len().saturating_sub(if is_wide { SHORT } else { GLIDED });
    shift_singly(table, state, input, stop)
}

/// Takes bytes for as long as they are plain shifts, and more than `stop` are left.
#[inline(always)]
fn shift_singly<'i>(
    table: &Table,
    mut state: State,
    mut input: &'i [u8],
    stop: usize,
) -> (State, &'i [u8]) {
    let shift = table.shifts();
    while let [byte, rest @ ..] = input
        && input.len() > stop
        && let Some(next) = shift(state, *byte)
    {
        (state, input) = (next, rest);
    }
    (state, input)
}

/// Shifts the last `count` of `bytes`. No branch depends on `count`, which cannot be foreseen.
#[inline(always)]
fn shift_tail(table: &Table, mut state: State, bytes: [u8; TAIL], count: usize) -> Option<State> {
    for (index, byte) in bytes.into_iter().enumerate() {
        state = table.shift_if(index + count >= TAIL, state, byte)?;
    }
    Some(state)
}

/// Moves the offset of a stop on by `done`.
fn after(done: usize) -> impl Fn(Stopped) -> Stopped {
    move |(offset, stop)| (done + offset, stop)
}

/// How a stretch of input is taken.
#[derive(Clone, Copy)]
struct Pace<'a> {
    table: &'a Table<'a>,
    wide: &'a Wide<'a>,
    /// The most frames on the stack.
    ceiling: usize,
    /// The bytes before the earliest look for a run to skip.
    interval: usize,
}

impl Cursor {
    /// Takes all of `input` as fast as the table allows, with at most `ceiling` frames on the stack.
    #[inline(always)]
    pub fn run(&mut self, table: &Table, input: &[u8], ceiling: usize) -> Result<(), Stopped> {
        let pace = Pace { table, wide: &table.wide, ceiling, interval: 4 * runs::SOON };
        if input.len() < SHORT {
            self.run_singly(table, input, ceiling)
        } else if input.len() > GLIDED
            && let Some(sieve) = &table.sieve
            && input.len() - GLIDED > sieve.unsifted
            && let Some(sifter) = Sifter::new(sieve)
        {
            self.run_sifting(&pace, sifter, input, sieve.unsifted)
        } else {
            self.run_at(&pace, input)
        }
    }

    /// Sifts from `done` on for as long as that drops enough, and tries again ever more seldom while it does not.
    #[inline(never)]
    fn run_sifting(
        &mut self,
        plain: &Pace,
        mut sifter: Sifter,
        input: &[u8],
        mut done: usize,
    ) -> Result<(), Stopped> {
        if done > 0 {
            self.run_at(plain, &input[..done])?;
        }
        let mut pace = Pace { interval: usize::MAX, ..*plain };
        let (mut sifted, mut is_light) = (Sifted::new(), false);
        let (mut length, mut pause, mut adapted) = (TRIAL, PAUSES.0, 0);
        while input.len() - done >= sieve::BLOCK {
            if done >= adapted {
                adapted = done + sifter.adapt(&input[done..]);
            }
            let (blocks, _) = input[done..][..length.min(input.len() - done)].as_chunks();
            let (read, kept) = (blocks.as_flattened().len(), sifter.sift(blocks, &mut sifted));
            if done == 0
                && input.len() <= LIGHT
                && 3 * kept.len() <= 2 * read
                && let Some(light) = &plain.table.light
            {
                (pace.wide, is_light) = (light, true);
            }
            // A pause would bring the other steps into the cache as well.
            let pays = is_light || sifter.pays(kept.len(), read);
            self.run_at(&pace, kept).map_err(|(at, stop)| (done + sifted.origin(at), stop))?;
            done += read;
            if pays {
                // One stretch that pays by chance is not to bring back frequent trials.
                (length, pause) = (sieve::MOST, PAUSES.0.max(pause - pause / 4));
            } else {
                let stretch = &input[done..][..pause.min(input.len() - done)];
                self.run_at(plain, stretch).map_err(after(done))?;
                done += stretch.len();
                (length, pause) = (TRIAL, PAUSES.1.min(2 * pause));
            }
        }
        self.run_at(&pace, &input[done..]).map_err(after(done))
    }

    #[inline(never)]
    fn run_at(&mut self, pace: &Pace, input: &[u8]) -> Result<(), Stopped> {
        let done = match pace.wide.grouping {
            Grouping::FourByValue => self.run_widely::<4, true>(pace, input)?,
            Grouping::FourByClass => self.run_widely::<4, false>(pace, input)?,
            Grouping::Two => self.run_widely::<2, false>(pace, input)?,
            Grouping::None => 0,
        };
        self.run_singly(pace.table, &input[done..], pace.ceiling).map_err(after(done))
    }

    /// Takes all of `input` but for a short tail, and says how many bytes that is.
    #[inline]
    fn run_widely<const STRIDE: usize, const BY_VALUE: bool>(
        &mut self,
        &Pace { table, wide, ceiling, mut interval }: &Pace,
        input: &[u8],
    ) -> Result<usize, Stopped> {
        let mut done = 0;
        loop {
            let rest = &input[done..];
            if usize::from(self.state.0) >= wide.states {
                // The state has no wide steps, and those after it are unlikely to have any.
                let Some(stretch) = rest.get(..runs::SOON) else { return Ok(done) };
                self.run_singly(table, stretch, ceiling).map_err(after(done))?;
                done += runs::SOON;
                continue;
            }
            let (groups, _) = rest[..interval.min(rest.len())].as_chunks::<STRIDE>();
            let outcome = wide::run::<STRIDE, BY_VALUE>(self, table, wide, groups, ceiling);
            outcome.map_err(after(done))?;
            done += STRIDE * groups.len();
            if rest.len() <= interval {
                return Ok(done);
            }
            let stays = wide.loops.get(usize::from(self.state.0));
            let skipped = stays.map_or(0, |stays| runs::skip(stays, &input[done..]));
            done += skipped;
            interval = runs::next_interval(interval, skipped);
        }
    }
}
