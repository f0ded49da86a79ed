//! The inner loop: several bytes for each load that the state waits for.
//!
//! The loop is bound by the latency of that load, and its checks run in the load's shadow. An entry
//! is not looked at until the next group's column is known. The bounds check on it is then also the
//! test for what is not a plain shift, and after a mispredicted branch the column is ready.

use super::cursor::{Cursor, Stopped};
use crate::format::layout::{Word, word};
use crate::format::{Frame, SLOT, State, Table, Wide};

/// An entry that is neither a state nor an effect.
const SINGLE_STEPS: usize = 1 << 20;
/// The groups in one turn of the loop.
const TURN: usize = 4;

/// The wide steps, with their bounds in a form that makes each check one comparison. The constants
/// are those of the table's `Grouping`.
#[derive(Clone, Copy)]
struct Columns<'a, const STRIDE: usize, const BY_VALUE: bool> {
    classes: &'a [u8; 256],
    rows: &'a [Word; 256],
    halves: &'a [u8],
    half_classes: usize,
    wholes: &'a [[u8; 2]],
    steps: &'a [[u8; 2 * SLOT]],
    /// The pairs of slots in a column.
    pairs: usize,
    last_start: usize,
    last_state: usize,
}

impl<'a, const STRIDE: usize, const BY_VALUE: bool> Columns<'a, STRIDE, BY_VALUE> {
    #[inline(always)]
    fn new(wide: &Wide<'a>) -> Self {
        let &Wide { classes, rows, half_classes, wholes, steps, .. } = wide;
        let pairs = usize::from(wide.pairs);
        let (Some(last_start), Some(last_state)) =
            (steps.len().checked_sub(pairs), (2 * SLOT * pairs).checked_sub(SLOT))
        else {
            damaged()
        };
        // With its length known, this takes any half without a check.
        let halves = if BY_VALUE { &wide.halves[..1 << 16] } else { wide.halves };
        Self { classes, rows, halves, half_classes, wholes, steps, pairs, last_start, last_state }
    }

    #[inline(always)]
    fn column(&self, group: &[u8; STRIDE]) -> &'a [u8] {
        let row = |byte: u8| word(self.rows[usize::from(byte)]);
        let half = |&pair: &[u8; 2]| {
            let index = match BY_VALUE {
                true => u16::from_le_bytes(pair).into(),
                false => row(pair[1]).wrapping_add(pair[0].into()),
            };
            usize::from(*self.halves.get(index as usize).unwrap_or_else(|| damaged()))
        };
        let index = match group.as_chunks().0 {
            [front, back] => half(front) * self.half_classes + half(back),
            _ => row(group[0]).wrapping_add(self.classes[usize::from(group[1])].into()) as usize,
        };
        let start =
            usize::from(u16::from_le_bytes(*self.wholes.get(index).unwrap_or_else(|| damaged())));
        if start > self.last_start {
            damaged();
        }
        self.steps[start..start + self.pairs].as_flattened()
    }

    #[inline(always)]
    fn place(&self, column: &[u8], state: usize) -> Place {
        Place { state, entry: self.read(column, state).unwrap_or(SINGLE_STEPS) }
    }

    /// The entry of `state`, if that is a state and has one.
    #[inline(always)]
    fn read(&self, column: &[u8], state: usize) -> Option<usize> {
        if state > self.last_state {
            return None;
        }
        let (entry, owner) = column[state..state + SLOT].split_first_chunk()?;
        let is_own = u16::from_le_bytes(*owner.first_chunk()?) == state as u16;
        is_own.then(|| usize::from(u16::from_le_bytes(*entry)))
    }
}

/// A state, and what the latest group does to it.
#[derive(Clone, Copy)]
struct Place {
    state: usize,
    entry: usize,
}

/// A failed check that keeps no register alive for its message.
#[cold]
#[inline(never)]
fn damaged() -> ! {
    panic!("the table of wide steps is damaged")
}

/// Takes groups for as long as they are plain shifts, and gives the state and the input left.
#[inline(always)]
pub fn glide<'i, const STRIDE: usize, const BY_VALUE: bool>(
    table: &Table,
    mut input: &'i [u8],
) -> (State, &'i [u8]) {
    let columns = Columns::<STRIDE, BY_VALUE>::new(&table.wide);
    let mut state = SLOT * usize::from(table.start.0);
    while let Some((group, rest)) = input.split_first_chunk() {
        match columns.read(columns.column(group), state) {
            Some(next) if next <= columns.last_state => (state, input) = (next, rest),
            _ => break,
        }
    }
    (State((state / SLOT) as u16), input)
}

/// Takes all of `groups`.
#[inline(never)]
pub fn run<const STRIDE: usize, const BY_VALUE: bool>(
    cursor: &mut Cursor,
    table: &Table,
    wide: &Wide,
    groups: &[[u8; STRIDE]],
    ceiling: usize,
) -> Result<(), Stopped> {
    let columns = Columns::<STRIDE, BY_VALUE>::new(wide);
    let Some((first, later)) = groups.split_first() else { return Ok(()) };
    let mut place = columns.place(columns.column(first), SLOT * usize::from(cursor.state.0));
    let mut detour = Detour { cursor, table, wide, groups, ceiling };
    // Several groups a turn, or the loop's own instructions would not fit the load's shadow.
    let (turns, left) = later.as_chunks::<TURN>();
    for (turn, [a, b, c, d]) in turns.iter().enumerate() {
        place = detour.advance(&columns, place, a, TURN * turn)?;
        place = detour.advance(&columns, place, b, TURN * turn + 1)?;
        place = detour.advance(&columns, place, c, TURN * turn + 2)?;
        place = detour.advance(&columns, place, d, TURN * turn + 3)?;
    }
    for (latest, group) in (TURN * turns.len()..).zip(left) {
        place = detour.advance(&columns, place, group, latest)?;
    }
    let state = detour.settle(place.state, place.entry, later.len())?;
    cursor.state = State((state / SLOT) as u16);
    Ok(())
}

/// What it takes to deal with a group that is not a plain shift. States are offsets in a column.
struct Detour<'a, const STRIDE: usize> {
    cursor: &'a mut Cursor,
    table: &'a Table<'a>,
    wide: &'a Wide<'a>,
    groups: &'a [[u8; STRIDE]],
    ceiling: usize,
}

impl<const STRIDE: usize> Detour<'_, STRIDE> {
    /// Goes past the group at the index `latest`, and looks up the `next` one.
    #[inline(always)]
    fn advance<const BY_VALUE: bool>(
        &mut self,
        columns: &Columns<STRIDE, BY_VALUE>,
        Place { state, entry }: Place,
        next: &[u8; STRIDE],
        latest: usize,
    ) -> Result<Place, Stopped> {
        let column = columns.column(next);
        if let Some(later) = columns.read(column, entry) {
            return Ok(Place { state: entry, entry: later });
        }
        core::hint::cold_path();
        Ok(columns.place(column, self.settle(state, entry, latest)?))
    }

    /// The state after the group at `index`, which gave `entry` in `state`.
    #[inline(always)]
    fn settle(&mut self, state: usize, entry: usize, index: usize) -> Result<usize, Stopped> {
        let Some(effect) = entry.checked_sub(self.wide.column_bytes()) else {
            return Ok(entry);
        };
        self.change_stack(effect).map_or_else(|| self.single_steps(state, index), Ok)
    }

    /// Applies the effect's outcome for the top frame, if there is one, and gives the next state.
    #[inline(always)]
    fn change_stack(&mut self, effect: usize) -> Option<usize> {
        // An outcome that does not pop is the same for every frame, so it needs none to be there.
        let top = self.cursor.stack.top_or_any();
        let outcome = self.wide.outcomes.get(effect + usize::from(top.0))?;
        let [next, [pops, pushes], lower, upper] = *outcome;
        let frames = [lower, upper].map(|frame| Frame(u16::from_le_bytes(frame)));
        self.cursor.stack.replace_top(pops.into(), frames, pushes.into(), self.ceiling)?;
        Some(u16::from_le_bytes(next).into())
    }

    /// Takes the group at `index`, a byte at a time.
    #[inline(never)]
    fn single_steps(&mut self, state: usize, index: usize) -> Result<usize, Stopped> {
        self.cursor.state = State((state / SLOT) as u16);
        match self.cursor.run_singly(self.table, &self.groups[index], self.ceiling) {
            Ok(()) => Ok(SLOT * usize::from(self.cursor.state.0)),
            Err((offset, stop)) => Err((STRIDE * index + offset, stop)),
        }
    }
}
