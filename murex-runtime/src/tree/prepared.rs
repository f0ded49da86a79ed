//! Runs the table that the compiler prepared.

use alloc::vec::Vec;

use super::format::{Detour, Step, Table};
use super::tape::{Entry, Tape};
use crate::format::layout::{Word, word};

/// Fills the tape, if the input is a sentence.
#[inline(always)]
pub fn run(table: &Table, input: &[u8], tape: &mut Tape, frames: &mut Vec<u32>) -> Option<()> {
    let mut run = Run { table, tape, frames };
    let (mut state, mut offset) = (0, 0);
    if let (Some(classes), Some(columns)) =
        (table.classes.first_chunk(), table.pair_columns.first_chunk())
    {
        let pairs = Pairs { classes, columns, entries: table.pairs, length: table.column };
        while offset + 2 <= input.len() {
            let end = (input.len() & !1).min(offset + 2 * (Tape::BLOCK - 1));
            (state, offset) = pairs.run(&input[offset..end], offset, state, run.tape);
            if offset < end {
                run.tape.make_room();
                for &byte in &input[offset..offset + 2] {
                    state = run.single(state, classes[usize::from(byte)].into(), offset)?;
                    offset += 1;
                }
            }
        }
    }
    run.tape.make_room();
    for &byte in &input[offset..] {
        state = run.single(state, table.classes[usize::from(byte)].into(), offset)?;
        offset += 1;
    }
    run.single(state, table.class_count, offset).map(drop)
}

struct Pairs<'a> {
    classes: &'a [u8; 256],
    columns: &'a [Word; Step::PAIR_CLASSES * Step::PAIR_CLASSES],
    entries: &'a [u8],
    length: usize,
}

impl Pairs<'_> {
    /// Takes pairs of `block`, which is at `offset`, for as long as they are plain shifts. The loop
    /// waits for one load a pair, and no branch but the one that ends it depends on the input.
    #[inline(always)]
    fn run(
        &self,
        block: &[u8],
        mut offset: usize,
        mut state: usize,
        tape: &mut Tape,
    ) -> (usize, usize) {
        let (entries, mut filled) = (tape.room(), 0_u8);
        let class = |byte: u8| usize::from(self.classes[usize::from(byte)]);
        for pair in block.as_chunks::<2>().0 {
            let column =
                (class(pair[0]) * Step::PAIR_CLASSES + class(pair[1])) % self.columns.len();
            let step = Step::read(self.entries, word(self.columns[column]) as usize + state);
            let Some(step) = step.filter(|step| usize::from(step.next) < self.length) else {
                break;
            };
            entries[usize::from(filled)] =
                Entry { offset: offset as u32, event: step.event.into() };
            filled += u8::from(step.event != 0);
            (state, offset) = (step.next.into(), offset + 2);
        }
        tape.length += usize::from(filled);
        (state, offset)
    }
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
