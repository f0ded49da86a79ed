//! The inner loop: several bytes for each load that the state waits for.

use super::{Cursor, Stopped};
use crate::format::{State, Table};

/// Takes every whole group of `STRIDE` bytes, and says how many bytes that is. `HALVES` is the
/// number of values that half a group can have.
pub fn run<const STRIDE: usize, const HALVES: usize>(
    cursor: &mut Cursor,
    table: &Table,
    input: &[u8],
    ceiling: usize,
) -> Result<usize, Stopped> {
    let wide = &table.wide;
    let halves = &wide.halves[..HALVES];
    let class = |half: &[u8]| {
        let value = half.iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte));
        usize::from(halves[value])
    };
    let (groups, _) = input.as_chunks::<STRIDE>();
    let mut state = usize::from(cursor.state.0);
    for (index, group) in groups.iter().enumerate() {
        let (front, back) = group.split_at(STRIDE / 2);
        let whole = u16::from_le_bytes(wide.wholes[class(front) << 8 | class(back)]);
        let column = &wide.steps[usize::from(whole) * wide.states..][..wide.states];
        if let Some(&entry) = column.get(state) {
            let next = usize::from(u16::from_le_bytes(entry));
            if next < wide.states {
                state = next;
                continue;
            }
        }
        cursor.state = State(state as u16);
        cursor
            .run_singly(table, group, ceiling)
            .map_err(|(offset, stop)| (index * STRIDE + offset, stop))?;
        state = usize::from(cursor.state.0);
    }
    cursor.state = State(state as u16);
    Ok(groups.len() * STRIDE)
}
