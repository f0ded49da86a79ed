//! The recovery of one input: each fault in turn, within one budget.

use alloc::format;
use alloc::vec::Vec;

use super::offsets::Offsets;
use super::pass::{Pass, Patch, Stop};
use super::reader::Reader;
use super::shortest::Distances;
use super::wording::{self, Choice, Inserted};
use super::{complete, search};
use crate::lexer::fault;
use crate::report::{Context, Descriptions, Error, ErrorKind, Expected, Position, Words};
use crate::tree::{Job, Tree};

/// The most errors in one input.
const MOST_ERRORS: usize = 100;

/// The steps of the search for one repair. It gets a quarter of what is left for all, within these.
const SEARCH: (u64, u64) = (1 << 16, 1 << 21);

/// The steps of all searches, beside [`SEARCH_PER_BYTE`].
const SEARCHES: u64 = 1 << 24;
const SEARCH_PER_BYTE: u64 = 16;

/// The steps that any input may take, whatever the limits are.
const LEAST_WORK: u64 = 1 << 24;

/// The bytes that are parsed again to put later errors in the grammar's own words, beside the input's
/// own length. Past that, errors speak of tokens or characters.
const EXPLAINED: usize = 1 << 18;

/// The short texts that are tried when no sentence can be spelled.
const GUESSES: usize = 1 << 12;

/// An error whose repair is made, and yet to be put into words.
struct Entry {
    error: Error,
    insert: Vec<u8>,
    inserted: Inserted,
}

struct Session<'s, 'input> {
    job: &'s Job<'input>,
    input: &'s [u8],
    pass: Pass<'s>,
    distances: Distances,
    offsets: Offsets,
    entries: Vec<Entry>,
    /// What is left of [`EXPLAINED`].
    explained: usize,
    /// The last position that was asked for, since the next is most often later.
    position: Position,
}

#[inline]
pub fn recover<'input>(job: &Job<'input>, input: &'input [u8]) -> (Tree<'input>, Vec<Error>) {
    job.parse(input).map_or_else(|first| repaired(job, input, first), |tree| (tree, Vec::new()))
}

#[cold]
fn repaired<'input>(
    job: &Job<'input>,
    input: &'input [u8],
    first: Error,
) -> (Tree<'input>, Vec<Error>) {
    let mut tree = job.bare_tree(input);
    let is_rejected =
        first.kind() != ErrorKind::LimitExceeded && u32::try_from(input.len()).is_ok();
    let reader = is_rejected.then(|| Reader::new(&job.recognizer.tables, &job.limits, input));
    let Some(reader) = reader.flatten() else { return (tree, alloc::vec![first]) };
    let work = (job.limits.work() / 4).saturating_add(job.limits.refund(input.len()));
    let mut session = Session {
        job,
        input,
        pass: Pass::new(reader, work.max(LEAST_WORK)),
        distances: Distances::default(),
        offsets: Offsets::default(),
        entries: Vec::new(),
        explained: EXPLAINED.saturating_add(input.len()),
        position: Position::default(),
    };
    let last = session.repair_all(first).and_then(|()| session.parse(&mut tree)).err();
    let mut errors = session.errors();
    errors.extend(last);
    (tree, errors)
}

impl<'s> Session<'s, '_> {
    /// Makes the text a sentence, or else gives the error that has no repair.
    fn repair_all(&mut self, first: Error) -> Result<(), Error> {
        let mut left = SEARCHES
            .saturating_add(SEARCH_PER_BYTE * self.input.len() as u64)
            .min(self.pass.most_work / 2);
        loop {
            let stop = self.pass.run();
            let error = match stop {
                Stop::Done => return Ok(()),
                _ if self.entries.is_empty() => first.clone(),
                Stop::Fault => self.error(),
                Stop::Exhausted => {
                    let offset = self.offsets.start(self.pass.cursor.offset);
                    Error::no_tree(self.position(offset), Some(self.job.limits.work()))
                }
            };
            let (before, budget) = (self.pass.reader.work(), (left / 4).clamp(SEARCH.0, SEARCH.1));
            let goes_on = stop == Stop::Fault && self.entries.len() + 1 < MOST_ERRORS;
            let patch = goes_on.then(|| search::patch(&mut self.pass, &mut self.distances, budget));
            left = left.saturating_sub(self.pass.reader.work() - before);
            match patch.flatten() {
                Some(patch) => self.apply(error, patch),
                None => break self.give_up(error)?,
            }
        }
        if let Some(last) = self.entries.get_mut(MOST_ERRORS - 1) {
            last.inserted.choice = Choice::Rest;
        }
        Ok(())
    }

    /// Puts a completion in place of the rest of the text, from as late a place as has one.
    fn give_up(&mut self, error: Error) -> Result<(), Error> {
        let pass = &mut self.pass;
        let extra = LEAST_WORK.saturating_add(self.job.limits.refund(pass.cursor.offset));
        let steps = (0..usize::BITS).map(|power| 1 << power);
        let earlier =
            steps.map_while(|back| Some(pass.trail[pass.trail.len().checked_sub(back)?].0));
        let mut cursors = alloc::vec![pass.cursor];
        cursors.extend(earlier.filter(|cursor| cursor.offset >= pass.floor));
        pass.allow(extra);
        let late =
            cursors.into_iter().find_map(|at| complete::finish(pass, &mut self.distances, at));
        if let Some(patch) = late.filter(|patch| patch.range.start >= pass.floor) {
            self.apply(error, patch);
            return Ok(());
        }
        // Nothing of the input can be kept, and so its first error is the one to report.
        pass.allow(LEAST_WORK);
        let before = pass.reader.start;
        let Some(patch) = complete::finish(pass, &mut self.distances, before).or_else(|| {
            // A lexer may cut no text into the tokens of the shortest sentence.
            let mut guesses = pass.reader.pieces.guesses().take(GUESSES);
            let text = guesses
                .find(|text| self.job.recognizer.validate(text, &self.job.limits).is_ok())?;
            Some(Patch { before, range: 0..pass.reader.text.bytes.len(), text, pieces: Vec::new() })
        }) else {
            return Err(error);
        };
        let first = self.entries.drain(..).next().map_or(error, |entry| entry.error);
        let length = patch.text.len();
        self.offsets = Offsets::default();
        self.apply(first, patch);
        self.offsets = Offsets::default();
        self.offsets.push(0..self.input.len(), length);
        Ok(())
    }

    fn descriptions(&self) -> Descriptions<'s> {
        Descriptions::of(self.job.recognizer.tables.get())
    }

    fn apply(&mut self, error: Error, patch: Patch) {
        let descriptions = self.descriptions();
        let inserted = wording::inserted(&mut self.pass.reader, &patch, descriptions);
        self.pass.apply(&patch);
        self.offsets.push(patch.range, patch.text.len());
        self.entries.push(Entry { error, insert: patch.text, inserted });
    }

    fn position(&mut self, offset: usize) -> Position {
        let from = if offset < self.position.offset { Position::default() } else { self.position };
        self.position = from.after(&self.input[from.offset..offset]);
        self.position
    }

    /// The error at the cursor, with places in the input.
    fn error(&mut self) -> Error {
        let (cursor, unit) = (self.pass.cursor, self.pass.reader.unit(self.pass.cursor));
        let bytes = &self.pass.reader.text.bytes;
        let read = unit.map_or(0, |unit| unit.read).max(self.pass.read()).saturating_add(4);
        let read = &bytes[..read.min(bytes.len())];
        let left = self.explained.checked_sub(read.len());
        self.explained = left.unwrap_or(self.explained);
        let parsed = left.and_then(|_| self.job.parse(read).err());
        if let Some(error) = parsed.filter(|error| error.kind() != ErrorKind::LimitExceeded) {
            return error.moved(|offset| self.position(self.offsets.start(offset)));
        }

        let offset = self.offsets.start(cursor.offset);
        let (position, reader) = (self.position(offset), &mut self.pass.reader);
        let end = reader.may_end(cursor);
        let expected = Expected::starts(reader.expected(cursor), end);
        let error = Error::at_token(position, &self.input[offset..], expected);
        let Some(lexer) = reader.text.lexer else { return error };
        let (wanted, list) = fault::wanted(&lexer, Vec::new(), &reader.kinds(cursor), end);
        let token = unit.map(|unit| &reader.text.bytes[cursor.offset..unit.end]);
        let title = token.map(|text| format!("unexpected {}", fault::quoted(text)).into());
        let words = Words { title, list: Some(list), is_lexed: true, ..Words::NONE };
        let error = token.into_iter().fold(error, |error, text| error.spanning(text.len()));
        let context = Context { wanted: wanted.into(), open: [].into(), words };
        error.with_context(Some(context)).described(self.descriptions())
    }

    /// Gives `tree` the nodes of the repaired text.
    fn parse(&mut self, tree: &mut Tree) -> Result<(), Error> {
        let text = core::mem::take(&mut self.pass.reader.text.bytes);
        let mut own = match self.job.parse(&text) {
            Ok(own) => own,
            Err(error) => {
                return Err(error.moved(|offset| self.position(self.offsets.start(offset))));
            }
        };
        // A stand-in is best called by the outermost rule that it is all of.
        let descriptions = self.descriptions();
        self.offsets.restore(&mut own, |change, range, name| {
            let Entry { insert, inserted, .. } = &mut self.entries[change];
            let is_named = inserted.choice == Choice::StandIn
                || inserted.choice == Choice::Example && descriptions.get(name).is_some();
            if is_named && text[range].trim_ascii() == insert.trim_ascii() {
                *inserted =
                    Inserted { words: wording::rule(name, descriptions), choice: Choice::Rule };
            }
        });
        (tree.records, tree.repaired) = (own.records, own.repaired);
        Ok(())
    }

    fn errors(&mut self) -> Vec<Error> {
        let (entries, changes) =
            (core::mem::take(&mut self.entries), core::mem::take(&mut self.offsets.0));
        let worded =
            entries.into_iter().zip(changes).map(|(Entry { error, insert, inserted }, change)| {
                let (start, fault) = (self.position(change.old.start), error.range().start);
                let between = self.input.get(start.offset..fault).unwrap_or(b"\n");
                let is_near = change.old.is_empty() && between.iter().all(|&byte| byte == b' ');
                let is_at_fault = start.offset == fault || is_near;
                let deleted = &self.input[change.old];
                error.with_repair(wording::repair(start, deleted, insert, &inserted, is_at_fault))
            });
        worded.collect()
    }
}
