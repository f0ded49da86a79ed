//! Runs the table that the compiler prepared.

use super::format::{Detour, Events, Step, Table};
use super::run::{Automaton, Failure, Run};
use crate::format::layout::word;

impl Automaton for &Table<'_> {
    #[inline(always)]
    fn feed(&mut self, run: &mut Run, mut bytes: &[u8], offset: u32) -> Result<(), Failure> {
        let end = offset + bytes.len() as u32;
        let classes: &[u8; 256] = self.classes.first_chunk().ok_or(Failure::Reject)?;
        let class = |byte: u8| usize::from(classes[usize::from(byte)]);
        let (pairs, length) = (self.pairs, self.column);
        let plain = |step: Option<Step>| {
            step.map(|it| (usize::from(it.next), it.event.into())).filter(|it| it.0 < length)
        };
        let columns = self.pair_columns.first_chunk::<{ Step::PAIR_CLASSES.pow(2) }>();
        while !bytes.is_empty() {
            bytes = match columns {
                Some(columns) => run.shift((bytes, end), |[first, second], state| {
                    let column =
                        (class(first) * Step::PAIR_CLASSES + class(second)) % columns.len();
                    plain(Step::read(pairs, word(columns[column]) as usize + state))
                }),
                None => {
                    run.shift((bytes, end), |[byte], state| plain(self.step(state, class(byte))))
                }
            };
            for &byte in &bytes[..bytes.len().min(2)] {
                single(self, run, class(byte), end - bytes.len() as u32).ok_or(Failure::Reject)?;
                bytes = &bytes[1..];
            }
        }
        Ok(())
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
