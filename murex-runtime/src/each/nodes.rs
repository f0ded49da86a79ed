//! The outermost nodes of one rule, from an input that comes in chunks.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use super::decided::Wanted;
use super::machine::Machine;
use crate::lexer::window::{Edge, Window};
use crate::recognize::stream::Stream;
use crate::report::{Error, Position};
use crate::tree::run::Failure;
use crate::tree::{Job, LONGEST, Record, Tree};

/// The most bytes that the machine takes before it gives up its nodes.
const SLICE: usize = 1 << 15;
/// So much of the start of an input is kept, for a search should the machine give up.
const HEAD: usize = 1 << 20;
const MAX_UNDECIDED: usize = 8 << 20;

/// What finds the nodes.
enum Finder {
    Unstarted,
    Machine(Box<Machine>),
    /// The machine has given up, so the whole input is parsed once it has ended.
    Search,
    /// The machine has found a fault, and the recognizer is about to.
    Nothing,
    Ended,
}

/// The outermost nodes of one rule, from [`Parser::each_in_chunks`](crate::Parser::each_in_chunks).
/// It does no I/O.
///
/// ```
/// let table = murex::parser!(table = row*; row = ('a'..='z')+ '\n';);
/// let mut rows = table.each_in_chunks("row").unwrap();
/// rows.feed("ab\nc");
/// assert_eq!(rows.next()?.unwrap().as_str(), "ab\n");
/// assert!(rows.next()?.is_none());
/// rows.feed("d\n");
/// rows.finish();
/// assert_eq!(rows.next()?.unwrap().range(), 3..6);
/// assert!(rows.next()?.is_none());
/// # Ok::<(), murex::Error>(())
/// ```
pub struct Nodes<'parser> {
    job: Job<'parser>,
    wanted: Wanted,
    max_undecided: usize,
    /// It has the limits, and words the errors.
    check: Stream,
    finder: Finder,
    error: Option<Error>,

    /// The input from `position` on.
    text: Vec<u8>,
    position: Position,
    /// The offset up to which it has been read.
    read: usize,
    is_finished: bool,

    /// The records from `unseen` on are still to be looked at. Their offsets count from `origin`.
    batch: Vec<Record>,
    unseen: usize,
    origin: usize,
    given: usize,
}

impl<'parser> Nodes<'parser> {
    /// `None` if there are no `rules`.
    pub(crate) fn new(job: Job<'parser>, rules: Vec<u32>) -> Option<Self> {
        (!rules.is_empty()).then(|| Self {
            wanted: Wanted::new(&job.tables.program, rules),
            max_undecided: MAX_UNDECIDED,
            check: Stream::new(job.recognizer.clone(), job.limits),
            finder: Finder::Unstarted,
            error: None,
            text: Vec::new(),
            position: Position::default(),
            read: 0,
            is_finished: false,
            batch: Vec::new(),
            unseen: 0,
            origin: 0,
            given: 0,
            job,
        })
    }

    /// Sets for how many bytes the reading may stay undecided. By default that is 8 MiB.
    #[must_use]
    pub fn max_undecided(self, bytes: usize) -> Self {
        Self { max_undecided: bytes, ..self }
    }

    /// Adds to the input. A chunk may end anywhere, and is held until [`next`](Self::next) has read
    /// it. After [`finish`](Self::finish) or an error, it is ignored.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        if !self.is_finished && self.error.is_none() {
            self.text.extend_from_slice(chunk.as_ref());
        }
    }

    /// Says that the input has ended.
    pub fn finish(&mut self) {
        self.is_finished = true;
    }

    /// A tree of the next node alone, with offsets in the whole input. `None` asks for more input
    /// or, after [`finish`](Self::finish), says that the input was a sentence.
    ///
    /// # Errors
    ///
    /// After the nodes that are decided before a fault or a limit, and on every later call.
    #[expect(clippy::should_implement_trait, reason = "a tree borrows from it")]
    pub fn next(&mut self) -> Result<Option<Tree<'_>>, Error> {
        Ok(self.is_ready()?.then(|| self.take()))
    }

    #[cfg(feature = "std")]
    pub(crate) fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// Reads until there is a node to [`take`](Self::take), if the input has one.
    pub(crate) fn is_ready(&mut self) -> Result<bool, Error> {
        loop {
            let is_found = self.seek();
            if let Some(error) = &self.error {
                let is_before = is_found
                    && self.origin + self.batch[self.unseen].end as usize <= error.offset();
                return if is_before { Ok(true) } else { Err(error.clone()) };
            }
            let is_starved =
                self.read == self.position.offset + self.text.len() && !self.is_finished;
            if is_found || is_starved || matches!(self.finder, Finder::Ended) {
                return Ok(is_found);
            }
            self.forget();
            self.error = self.step().err();
        }
    }

    fn seek(&mut self) -> bool {
        let rest = &self.batch[self.unseen..];
        self.unseen += rest.iter().take_while(|record| !self.wanted.has(record.rule)).count();
        self.unseen < self.batch.len()
    }

    pub(crate) fn take(&mut self) -> Tree<'_> {
        self.take_placed().0
    }

    /// Also gives what finds the position at which the tree begins.
    pub(crate) fn take_placed(&mut self) -> (Tree<'_>, impl FnOnce() -> Position) {
        let Record { start, end, size, .. } = self.batch[self.unseen];
        let records = self.batch[self.unseen..][..=size as usize].iter();
        let records =
            records.map(|it| Record { start: it.start - start, end: it.end - start, ..*it });
        let (start, end) = (self.origin + start as usize, self.origin + end as usize);
        let (before, rest) = self.text.split_at(start - self.position.offset);
        let tree =
            Tree { start, records: records.collect(), ..self.job.bare_tree(&rest[..end - start]) };
        (self.unseen, self.given) = (self.unseen + 1 + size as usize, self.given + 1);
        (tree, || self.position.after(before))
    }

    /// Drops the text that is done with. Moving the rest costs no more than what is dropped.
    fn forget(&mut self) {
        let done = match &self.finder {
            Finder::Machine(machine) if self.read > HEAD => machine.origin - self.position.offset,
            _ => 0,
        };
        if done > 0 && 2 * done >= self.text.len() {
            self.position = self.position.after(&self.text[..done]);
            self.text.drain(..done);
            self.text.shrink_to(8 * SLICE + 4 * self.text.len());
        }
    }

    /// Reads a slice of the text, or its end, into a new batch.
    fn step(&mut self) -> Result<(), Error> {
        let (base, from) = (self.position.offset, self.read - self.position.offset);
        let to = self.text.len().min(from + SLICE);
        let edge = if from == to { Edge::End } else { Edge::More };
        let verdict = match edge {
            Edge::End => self.check.finish(),
            _ => self.check.feed(&self.text[from..to]),
        };
        (self.read, self.unseen) = (base + to, 0);
        self.batch.clear();

        if let Finder::Unstarted = self.finder {
            self.finder = match self.job.tables.program.is_absent() {
                true => Finder::Search,
                false => Finder::Machine(Machine::new(&self.job, self.max_undecided).into()),
            };
        }
        let outcome = self.find(Window { bytes: &[], base, edge }, to);
        verdict.and(outcome)?;
        if edge == Edge::End {
            let finder = core::mem::replace(&mut self.finder, Finder::Ended);
            match finder {
                Finder::Search => self.search()?,
                Finder::Nothing => return Err(Error::no_tree(self.position, None)),
                _ => {}
            }
        }
        Ok(())
    }

    /// Gives the machine a `window` on the text up to this `length`.
    fn find(&mut self, window: Window, length: usize) -> Result<(), Error> {
        let (job, window) = (&self.job, Window { bytes: &self.text[..length], ..window });
        let position = |offset: usize| self.position.after(&self.text[..offset - window.base]);
        let undecided = |offset, rule: Option<u32>| {
            let rule = rule.map(|rule| job.tables.names.name(rule));
            Error::undecided(position(offset), rule, self.max_undecided)
        };
        let machine = match &mut self.finder {
            Finder::Machine(machine) => machine,
            Finder::Search if self.read > self.max_undecided => {
                return Err(undecided(self.origin, None));
            }
            _ => return Ok(()),
        };
        if self.read - machine.origin > LONGEST / 2 {
            return Err(Error::no_tree(position(machine.origin), None));
        }
        let outcome = machine.feed(job, window);
        self.origin = machine.origin;
        match outcome {
            Err(Failure::Exhausted(offset)) => {
                return Err(Error::no_tree(
                    position(machine.place(offset)),
                    Some(job.limits.work()),
                ));
            }
            Err(Failure::GiveUp) if window.base > 0 => return Err(undecided(self.origin, None)),
            Err(Failure::GiveUp) => self.finder = Finder::Search,
            Err(Failure::Reject) => {
                machine.take(&self.wanted, &mut self.batch);
                self.finder = Finder::Nothing;
            }
            Ok(()) => {
                machine.take(&self.wanted, &mut self.batch);
                let since =
                    machine.undecided().filter(|since| self.read - since > self.max_undecided);
                return since
                    .map_or(Ok(()), |since| Err(undecided(since, machine.undecided_rule(job))));
            }
        }
        Ok(())
    }

    /// Makes a batch of the whole tree, less the nodes that have been given.
    fn search(&mut self) -> Result<(), Error> {
        (self.batch, self.origin) = (self.job.parse(&self.text)?.records, 0);
        for _ in 0..self.given {
            if self.seek() {
                self.unseen += 1 + self.batch[self.unseen].size as usize;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Nodes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Nodes")
            .field("offset", &self.read)
            .field("error", &self.error)
            .finish_non_exhaustive()
    }
}
