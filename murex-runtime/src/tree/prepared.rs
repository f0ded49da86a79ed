//! Runs the table that the compiler prepared.

use alloc::vec::Vec;

use super::format::{Detour, Step, Table};
use super::tape::{Entry, Tape};
use crate::format::word;

/// Fills the tape, if the input is a sentence.
#[inline(always)]
pub fn run(table: &Table, input: &[u8], tape: &mut Tape, frames: &mut Vec<u32>) -> Option<()> {
    let mut run = Run { table, tape, frames };
    let (mut state, mut offset) = (0, 0);
    let paired = if table.pairs.is_empty() { 0 } else { input.len() & !1 };
    while offset < paired {
        run.tape.make_room();
        let end = paired.min(offset + 2 * Tape::BLOCK);
        (state, offset) = pairs(table, &input[..end], offset, state, run.tape);
        if offset < end {
            for _ in 0..2 {
                state =
                    run.single(state, table.classes[usize::from(input[offset])].into(), offset)?;
                offset += 1;
            }
        }
    }
    run.tape.make_room();
    for (offset, &byte) in input.iter().enumerate().skip(offset) {
        state = run.single(state, table.classes[usize::from(byte)].into(), offset)?;
    }
    run.single(state, table.class_count, input.len()).map(drop)
}

/// Takes pairs of bytes from `offset` on for as long as they are plain shifts. The loop waits for
/// one load a pair, and has no branch that depends on the input but the one that ends it.
#[inline(always)]
fn pairs(
    table: &Table,
    input: &[u8],
    mut offset: usize,
    mut state: usize,
    tape: &mut Tape,
) -> (usize, usize) {
    let (classes, length) = (&table.classes[..256], table.column);
    let (entries, mut filled) = (&mut tape.entries[..], tape.length);
    for &[first, second] in input[offset..].as_chunks().0 {
        let [first, second] = [first, second].map(|byte| usize::from(classes[usize::from(byte)]));
        let start = word(table.pair_columns[first * table.class_count + second]) as usize;
        let step = Step::read(&table.pairs[start..], state);
        let Some(step) = step.filter(|step| usize::from(step.next) < length) else { break };
        entries[filled] = Entry { offset: offset as u32, event: step.event.into() };
        filled += usize::from(step.event != 0);
        (state, offset) = (step.next.into(), offset + 2);
    }
    tape.length = filled;
    (state, offset)
}

struct Run<'a> {
    table: &'a Table<'a>,
    tape: &'a mut Tape,
    frames: &'a mut Vec<u32>,
}

impl Run<'_> {
    /// Takes one byte, or the end, and gives the next state.
    #[inline(always)]
    fn single(&mut self, mut state: usize, class: usize, offset: usize) -> Option<usize> {
        loop {
            let step = self.table.step(state, class)?;
            self.tape.note(offset, step.event.into());
            match self.table.detour(step) {
                None => return Some(step.next.into()),
                Some(Detour::Reject) => return None,
                Some(Detour::Push { next, frame }) => {
                    self.frames.push(frame.into());
                    return Some(next.into());
                }
                Some(Detour::Unwind { row }) => {
                    let step = self.table.after_pop(row, self.frames.pop()? as u16)?;
                    self.tape.note(offset, step.event.into());
                    state = step.next.into();
                }
            }
        }
    }
}
