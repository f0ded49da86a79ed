//! The tree machine on a stream: it takes bytes, gives up the nodes that are final, and forgets.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::decided::Wanted;
use crate::format::layout::word;
use crate::format::lexer::Lexer;
use crate::lexer::scanner::{Scanner, Setting};
use crate::lexer::window::{Edge, Window};
use crate::tree::Job;
use crate::tree::assemble::{Assembler, Record};
use crate::tree::backtrack::Allowance;
use crate::tree::format::{Mark, Packed};
use crate::tree::learned::{Learned, Learner};
use crate::tree::leaves::merge_skipped;
use crate::tree::run::{Automaton, Failure, Run};
use crate::tree::tape::Trace;
use crate::tree::tokens::Tokens;

/// Offsets in it count from `origin`: in bytes, or with a lexer in the codes that it holds.
pub struct Machine {
    pub origin: usize,
    /// How far the automaton has come.
    offset: u32,
    run: Run,
    assembler: Assembler,
    learned: Option<Box<Learned>>,
    lexing: Option<Box<(Scanner, Tokens)>>,
}

impl Machine {
    /// `room` is the most input that may be undecided, which bounds what is learned too.
    pub fn new(job: &Job, room: usize) -> Self {
        let learned = (job.tables.table.column == 0).then(|| {
            let mut learned = Box::new(Learned::new(job.tables));
            learned.allow(job.tables, room);
            // No search can make up for a dropped thread once the text is gone.
            learned.threads.max_recursion = u32::MAX;
            learned
        });
        let lexing = job.read_tokens.map(|_| {
            let start = Lexer::decode(job.recognizer.tables.get().lexer).start(Default::default());
            Box::new((Scanner::new(start), Tokens::default()))
        });
        let mut assembler = Assembler::default();
        assembler.reset(0);
        Self { origin: 0, offset: 0, run: Run::default(), assembler, learned, lexing }
    }

    /// Takes what is new in `window`, which holds all from the origin on.
    pub fn feed(&mut self, job: &Job, window: Window) -> Result<(), Failure> {
        let (tables, limits) = (&job.recognizer.tables, &job.limits);
        let symbols = match self.lexing.as_deref_mut() {
            None => window.from(self.origin),
            Some((scanner, tokens)) => {
                let setting =
                    Setting { tables, lexer: &Lexer::decode(tables.get().lexer), window, limits };
                tokens.scan(scanner, &setting, job.tables.leaves, self.origin);
                tokens.codes()
            }
        };
        let (new, start) = (&symbols[self.offset as usize..], self.offset);
        self.offset = symbols.len() as u32;
        self.assembler.most =
            Allowance::new(limits, symbols.len()).nodes + self.assembler.open.len();

        let (run, assembler) = (&mut self.run, &mut self.assembler);
        let mut step = |automaton: &mut dyn Automaton| {
            let mut outcome = run.feed(automaton, new, start, assembler);
            if outcome.is_ok() && window.edge == Edge::End {
                outcome = run.end(automaton, symbols.len() as u32, assembler);
            }
            // A try takes time for all of the tape, so a long doubt is not looked at for each chunk.
            let is_due = run.tape.length > run.tape.undecided + run.tape.undecided / 4096 * 512;
            match outcome {
                _ if run.dropped.is_some() => Err(Failure::GiveUp),
                Ok(()) if is_due => run.decide(automaton, assembler),
                Err(Failure::Reject) => run.decide(automaton, assembler).and(outcome),
                _ => outcome,
            }
        };
        let Some(learned) = &mut self.learned else { return step(&mut &job.tables.table) };
        learned.repay(new.len());
        step(&mut Learner { learned, program: &job.tables.program })
    }

    /// Before this, the reading is decided.
    fn decided(&self) -> u32 {
        self.run.tape.entries[..self.run.tape.length]
            .first()
            .map_or(self.offset, |step| step.offset)
    }

    /// The offset in the input.
    pub fn place(&self, offset: u32) -> usize {
        self.origin
            + self.lexing.as_ref().map_or(offset as usize, |it| it.1.offset(offset as usize))
    }

    /// The offset in the input from which the reading is not decided, if any of it is not.
    pub fn undecided(&self) -> Option<usize> {
        (self.run.tape.length > 0).then(|| self.place(self.decided()))
    }

    /// The first kept rule that begins once the first reading and the last have parted, or else the
    /// one that they are in.
    pub fn undecided_rule(&mut self, job: &Job) -> Option<u32> {
        let (table, program) = (&job.tables.table, &job.tables.program);
        let learner = self.learned.as_deref_mut().map(|learned| Learner { learned, program });
        let events = learner.as_ref().map_or(table.events, Automaton::events);
        let steps = &self.run.tape.entries[..self.run.tape.length];
        let threads = events.threads(steps.last()?.event);
        let [first, last] = [(0, 0), (threads - 1, u32::MAX)].map(|(thread, caller)| {
            let mut trace = Trace { thread, ..Trace::default() };
            trace.back(steps, events, Some(caller));
            trace.lists.into_iter().rev().flat_map(move |list| {
                let marks = events.marks[list.event as usize..].iter().map(|&it| Packed(word(it)));
                let length = marks.clone().position(Packed::is_last).map_or(0, |last| last + 1);
                marks.take(length).map(move |mark| (list.offset, mark.mark()))
            })
        });
        let mut last = last.fuse();
        let begun =
            first.skip_while(|&mark| last.next() == Some(mark)).find_map(|(_, mark)| match mark {
                Mark::Open(rule) | Mark::Share(rule) => Some(rule),
                _ => None,
            });
        let Assembler { open, records, .. } = &self.assembler;
        let inside = open.iter().rev().find_map(|entry| records.get(entry.record as usize));
        begun.or(inside.map(|record| record.rule))
    }

    /// Puts the nodes that are final in `batch`, in bytes from the origin, and then moves the origin
    /// up to what is still needed. Of the nodes that are not `wanted`, just the rules are right.
    pub fn take(&mut self, wanted: &Wanted, batch: &mut Vec<Record>) {
        let outside = wanted.outside(&self.assembler);
        let mut keep = self.assembler.open.get(outside).map_or(self.decided(), |held| held.start);
        if let Some(start) = self.assembler.skipping() {
            // An empty node between two skipped texts can still move.
            if self.assembler.records.last().is_some_and(|last| last.start > start) {
                return;
            }
            keep = keep.min(start);
        }
        self.assembler.split_off(outside, batch);
        let bytes = match &mut self.lexing {
            Some(lexing) => {
                lexing.1.place_before(keep, batch);
                // A node that is closed next can end with the token before.
                keep = keep.saturating_sub(1);
                lexing.1.forget(keep)
            }
            None => {
                let count = self.assembler.leaves.partition_point(|leaf| leaf.start < keep);
                if count > 0 {
                    merge_skipped(batch, &mut self.assembler.leaves[..count]);
                    self.assembler.leaves.drain(..count);
                }
                keep
            }
        };
        if keep > 0 {
            self.assembler.shift(keep);
            self.run.tape.entries[..self.run.tape.length]
                .iter_mut()
                .for_each(|step| step.offset -= keep);
            self.offset -= keep;
        }
        self.origin += bytes as usize;
    }
}
