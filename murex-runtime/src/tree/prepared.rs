//! Runs the table that the compiler prepared.

use super::format::{Detour, Events, Step, Table};
use super::run::{Automaton, Failure, Run};
use super::tape::{Entry, Tape};
use crate::format::layout::{Word, word};

impl Automaton for &Table<'_> {
    #[inline(always)]
    fn feed(&mut self, run: &mut Run, mut bytes: &[u8], offset: u32) -> Result<(), Failure> {
        let end = offset + bytes.len() as u32;
        let pairs = self.classes.first_chunk().zip(self.pair_columns.first_chunk());
        let pairs = pairs.map(|(classes, columns)| Pairs {
            classes,
            columns,
            entries: self.pairs,
            length: self.column,
        });
        loop {
            if let Some(pairs) = &pairs {
                let block = &bytes[..bytes.len().min(2 * (Tape::BLOCK - 1))];
                bytes = &bytes[pairs.run(block, end - bytes.len() as u32, run)..];
            }
            let Some((&byte, rest)) = bytes.split_first() else { return Ok(()) };
            let class = self.classes[usize::from(byte)].into();
            single(self, run, class, end - bytes.len() as u32).ok_or(Failure::Reject)?;
            bytes = rest;
        }
    }

    #[inline(always)]
    fn end(&mut self, run: &mut Run, offset: u32) -> Result<(), Failure> {
        single(self, run, self.class_count, offset).ok_or(Failure::Reject)
    }

    #[inline(always)]
    fn events(&self) -> Events<'_> {
        self.events
    }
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
    fn run(&self, block: &[u8], start: u32, run: &mut Run) -> usize {
        let (entries, mut filled) = (run.tape.room(), 0_u8);
        let (mut state, mut offset) = (run.state as usize, start);
        let class = |byte: u8| usize::from(self.classes[usize::from(byte)]);
        for pair in block.as_chunks::<2>().0 {
            let column =
                (class(pair[0]) * Step::PAIR_CLASSES + class(pair[1])) % self.columns.len();
            let step = Step::read(self.entries, word(self.columns[column]) as usize + state);
            let Some(step) = step.filter(|step| usize::from(step.next) < self.length) else {
                break;
            };
            entries[usize::from(filled)] = Entry { offset, event: step.event.into() };
            filled += u8::from(step.event != 0);
            (state, offset) = (step.next.into(), offset + 2);
        }
        run.tape.length += usize::from(filled);
        run.state = state as u32;
        (offset - start) as usize
    }
}

/// Takes one byte, or the end.
#[inline(always)]
fn single(table: &Table, run: &mut Run, class: usize, offset: u32) -> Option<()> {
    let mut state = run.state as u16;
    run.state = loop {
        let step = table.step(state.into(), class)?;
        run.tape.note(offset, step.event.into());
        match table.detour(step) {
            None => break step.next.into(),
            Some(Detour::Reject) => return None,
            Some(Detour::Push { next, frame }) => {
                run.frames.push(frame.into());
                break next.into();
            }
            Some(Detour::Unwind { row }) => {
                let step = table.after_pop(row, run.frames.pop()? as u16)?;
                run.tape.note(offset, step.event.into());
                state = step.next;
            }
        }
    };
    Some(())
}
