//! The inner loop: several bytes for each load that the state waits for.
//!
//! The loop is bound by the latency of that load, and its bounds checks run in the load's shadow.
//! An entry is not looked at until the next group's column is known. The bounds check on it is then
//! also the test for what is not a plain shift, and after a mispredicted branch the column is ready.

use super::{Cursor, Stopped};
use crate::format::{Frame, State, Table, Wide};

/// An entry that is neither a state nor an effect.
const SINGLE_STEPS: usize = u16::MAX as usize;

/// The most bytes that [`glide`] takes. Past this, setting up the full loop costs nothing to speak of.
const GLIDED: usize = 512;

/// The function from a group to its column.
#[inline(always)]
fn columns<'a, const STRIDE: usize>(wide: &Wide<'a>) -> impl Fn(&[u8; STRIDE]) -> &'a [u8] {
    let (wholes, steps, length) = (wide.wholes, wide.steps, usize::from(wide.column));
    // With its length known, this takes any half without a check.
    let halves = &wide.halves[..1 << (4 * STRIDE)];
    let class = move |half: &[u8]| match half.first_chunk() {
        Some(&pair) => usize::from(halves[usize::from(u16::from_le_bytes(pair))]),
        None => usize::from(halves[usize::from(half[0])]),
    };
    move |group| {
        let (front, back) = group.split_at(STRIDE / 2);
        let start = u32::from_le_bytes(wholes[class(front) << 8 | class(back)]) as usize;
        &steps[start..start + length]
    }
}

#[inline(always)]
fn read(column: &[u8], state: usize) -> Option<usize> {
    Some(usize::from(u16::from_le_bytes(*column.get(state..state + 2)?.first_chunk()?)))
}

/// Takes groups for as long as they are plain shifts, and gives the state and the input left. It
/// leaves what is past [`GLIDED`] to the loop that can skip runs.
#[inline(always)]
pub fn glide<'i, const STRIDE: usize>(
    wide: &Wide,
    start: State,
    input: &'i [u8],
) -> (State, &'i [u8]) {
    let column = columns::<STRIDE>(wide);
    let mut state = 2 * usize::from(start.0);
    let mut near = &input[..input.len().min(GLIDED)];
    let far = input.len() - near.len();
    while let Some((group, rest)) = near.split_first_chunk() {
        match read(column(group), state) {
            Some(next) if next + 2 <= usize::from(wide.column) => (state, near) = (next, rest),
            _ => break,
        }
    }
    (State((state / 2) as u16), &input[input.len() - far - near.len()..])
}

/// Takes all of `groups`.
#[inline(never)]
pub fn run<const STRIDE: usize>(
    cursor: &mut Cursor,
    table: &Table,
    groups: &[[u8; STRIDE]],
    ceiling: usize,
) -> Result<(), Stopped> {
    let (column, length) = (columns(&table.wide), usize::from(table.wide.column));
    let mut rest = groups.iter();
    let Some(first) = rest.next() else { return Ok(()) };
    let mut state = 2 * usize::from(cursor.state.0);
    // What the latest group does to `state`.
    let mut entry = read(column(first), state).unwrap_or(SINGLE_STEPS);
    let mut detour = Detour { cursor, table, groups, ceiling };
    while let Some(group) = rest.next() {
        let column = column(group);
        if let Some(next) = read(column, entry) {
            (state, entry) = (entry, next);
            continue;
        }
        core::hint::cold_path();
        state = match detour.change_stack(entry - length) {
            Some(next) => next,
            None => detour.single_steps(state, rest.len() + 2)?,
        };
        entry = read(column, state).unwrap_or(SINGLE_STEPS);
    }
    state = match entry.checked_sub(length).map(|effect| detour.change_stack(effect)) {
        None => entry,
        Some(Some(next)) => next,
        Some(None) => detour.single_steps(state, 1)?,
    };
    cursor.state = State((state / 2) as u16);
    Ok(())
}

/// What it takes to deal with a group that is not a plain shift. States are offsets in a column.
struct Detour<'a, const STRIDE: usize> {
    cursor: &'a mut Cursor,
    table: &'a Table<'a>,
    groups: &'a [[u8; STRIDE]],
    ceiling: usize,
}

impl<const STRIDE: usize> Detour<'_, STRIDE> {
    /// Applies the effect's outcome for the top frame, if there is one, and gives the next state.
    #[inline(always)]
    fn change_stack(&mut self, effect: usize) -> Option<usize> {
        // An outcome that does not pop is the same for every frame, so it needs none to be there.
        let top = self.cursor.stack.top_or_any();
        let outcome = self.table.wide.outcomes.get(effect + usize::from(top.0))?;
        let [next, [pops, pushes], lower, upper] = *outcome;
        let frames = [lower, upper].map(|frame| Frame(u16::from_le_bytes(frame)));
        self.cursor.stack.replace_top(pops.into(), frames, pushes.into(), self.ceiling)?;
        Some(u16::from_le_bytes(next).into())
    }

    /// Takes the group that is `from_end` before the end, a byte at a time.
    #[inline(never)]
    fn single_steps(&mut self, state: usize, from_end: usize) -> Result<usize, Stopped> {
        let index = self.groups.len() - from_end;
        self.cursor.state = State((state / 2) as u16);
        match self.cursor.run_singly(self.table, &self.groups[index], self.ceiling) {
            Ok(()) => Ok(2 * usize::from(self.cursor.state.0)),
            Err((offset, stop)) => Err((STRIDE * index + offset, stop)),
        }
    }
}
