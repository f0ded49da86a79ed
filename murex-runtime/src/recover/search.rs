//! The search for the repair of one fault, after Diekmann and Tratt, *Don't Panic!*
//!
//! It first tries single steps, at the fault and ever further before it. If none of those lets the
//! text parse for long, it tries two steps, three and four, as a beam search near the fault.

use alloc::vec::Vec;
use core::cmp::Reverse;

use hashbrown::HashSet;
use rustc_hash::FxBuildHasher;

use super::pass::{Edit, Pass, Patch};
use super::pieces::PieceId;
use super::reader::Cursor;
use super::runs::{Run, Runs, TOKEN};
use super::shortest::Distances;
use super::steps::{DISTANCE, Step, WRONG_SIZE, steps};
use super::{complete, inside, layout};
use crate::report::is_word;

/// What has to parse after a repair, so that the next fault counts as a mistake of its own.
const ENOUGH: u32 = 8 * TOKEN;

/// With so much, the search goes back no further than [`NEAR`] tokens.
const PLENTY: u32 = 64 * TOKEN;
const NEAR: usize = 16;

/// Without a lexer, a word counts as a token for each so many bytes.
const WORD: usize = 16;

/// The penalty for each repair in a path after the first.
const REPAIR: u32 = 4;

/// Steps that are close together are mistakes of their own if their mean penalty is at most this.
/// Otherwise so many tokens may be dropped or inserted in their place.
const LIKELY: u32 = 10;
const DROPPED: usize = 32;

/// The most steps in a path.
const LONGEST: usize = 4;

/// The paths of one length that are followed: those that end in a step, and those that parse on.
const BEAM: (usize, usize) = (48, 8);

/// Some steps, with text that parses between them. Only the first repair among them is made.
#[derive(Clone)]
struct Path {
    first: Edit,
    /// Text has been read after `first`, and so another step begins a new repair.
    is_closed: bool,
    /// Where its last repair begins, and where that ends.
    start: Cursor,
    cursor: Cursor,
    penalty: u32,
    /// What has parsed between the repairs.
    evidence: u32,
}

/// A path's merit among those of its length. More is better.
type Rank = (usize, Reverse<u32>);

struct Best {
    patch: Patch,
    rank: Rank,
    length: usize,
    /// What parses after the last repair, and in all.
    evidence: (u32, u32),
}

impl Best {
    fn is_clear(&self) -> bool {
        self.rank.0 == usize::MAX
    }

    fn has(&self, evidence: u32) -> bool {
        self.is_clear() || self.evidence.0 >= evidence
    }
}

struct Search<'p, 'a> {
    pass: &'p mut Pass<'a>,
    runs: Runs,
    /// The work at which it stops.
    most_work: u64,
    best: Option<Best>,
    /// The paths of this length that the next can go on from.
    open: Vec<Path>,
    closed: Vec<Path>,
}

/// The patch for the fault at the cursor of `pass`. The search for a small one gets `budget` steps.
pub fn patch(pass: &mut Pass, distances: &mut Distances, budget: u64) -> Option<Patch> {
    let (runs, start) = (Runs::new(pass.cursor.offset), pass.reader.work());
    let most_work = start + budget / 4 * 3;
    let mut search =
        Search { pass, runs, most_work, best: None, open: Vec::new(), closed: Vec::new() };
    search.singles();
    search.most_work = start + budget;
    search.longer();
    match search.best {
        Some(best) if best.has(ENOUGH) => Some(best.patch),
        // Mistakes may be close together. If they are too close, it is all one.
        Some(best) if best.evidence.1 as usize >= best.length * 3 * TOKEN as usize / 2 => {
            let is_likely = best.rank.1.0 % WRONG_SIZE <= LIKELY * best.length as u32;
            (!is_likely)
                .then(|| complete::resume(pass, distances, DROPPED))
                .flatten()
                .or(Some(best.patch))
        }

        best => complete::resume(pass, distances, usize::MAX).or(best.map(|best| best.patch)),
    }
}

fn pieces(step: &Step) -> impl Iterator<Item = PieceId> + use<> {
    step.pieces.into_iter().flatten()
}

impl Search<'_, '_> {
    fn is_over(&self) -> bool {
        self.pass.reader.work() > self.most_work || self.pass.is_exhausted()
    }

    fn has(&self, evidence: u32) -> bool {
        self.best.as_ref().is_some_and(|best| best.has(evidence))
    }

    /// Tries single steps, in batches that each go four times as far back as the one before.
    fn singles(&mut self) {
        let mut batch = self.closers();
        let (mut index, mut distance, mut limit) = (self.pass.trail.len(), 0, 3);
        let mut place = (self.pass.cursor, self.pass.reader.unit(self.pass.cursor));
        loop {
            let ((cursor, unit), reader) = (place, &mut self.pass.reader);
            let is_trivia = unit.is_some_and(|unit| reader.is_trivia(unit));
            let far = DISTANCE * distance.min(NEAR * NEAR) as u32;
            if !is_trivia || reader.text.lexer.is_none() || reader.has_adjacent {
                let own = steps(reader, cursor, distance <= NEAR * NEAR).into_iter();
                batch.extend(own.map(|step| {
                    (Edit::new(cursor, pieces(&step).collect(), step.after), far + step.penalty)
                }));
            }
            if let Some(unit) = unit.filter(|_| distance <= NEAR) {
                let own = inside::edits(reader, cursor, unit).into_iter();
                batch.extend(own.map(|(edit, penalty)| (edit, far + penalty)));
            }

            let earlier = index.checked_sub(1).map(|last| self.pass.trail[last]);
            let earlier = earlier.filter(|(cursor, _)| cursor.offset >= self.pass.floor);
            let next = distance + earlier.map_or(0, |(before, unit)| self.length(before, unit.end));
            let is_crowded = batch.len() >= 1 << 11;
            if earlier.is_none() || next > limit || is_crowded || self.is_over() {
                batch.sort_by_key(|&(_, penalty)| penalty);
                for (first, penalty) in batch.drain(..) {
                    let (start, cursor) = (first.before, first.after);
                    let path =
                        Path { first, is_closed: false, start, cursor, penalty, evidence: 0 };
                    self.consider(path, 1, distance <= 3);
                }
                limit *= if next > limit { 4 } else { 1 };
                let is_final = |best: &Best| best.is_clear() && best.rank.1.0 < WRONG_SIZE;
                if self.best.as_ref().is_some_and(is_final)
                    || distance >= NEAR && self.has(PLENTY)
                    || self.is_over()
                {
                    return;
                }
            }
            let Some((before, unit)) = earlier else { return };
            (place, index, distance) = ((before, Some(unit)), index - 1, next);
        }
    }

    /// What the unit from `cursor` to `end` adds to a distance in tokens: 0 or 1.
    fn length(&mut self, cursor: Cursor, end: usize) -> usize {
        let reader = &mut self.pass.reader;
        let is_trivia = reader.unit(cursor).is_some_and(|unit| reader.is_trivia(unit));
        let is_word = |at: usize| reader.text.bytes.get(at).is_some_and(|&byte| is_word(byte));
        let goes_on = reader.text.lexer.is_none()
            && is_word(end - 1)
            && is_word(end)
            && !end.is_multiple_of(WORD);
        usize::from(!is_trivia && !goes_on)
    }

    /// The closing brackets that the indentation asks for.
    fn closers(&mut self) -> Vec<(Edit, u32)> {
        let mut edits = Vec::new();
        for (cursor, closer) in layout::unclosed(self.pass).into_iter().rev() {
            let options = self.pass.reader.options(cursor, crate::format::byte_set::ByteSet::ALL);
            let own =
                options.into_iter().find(|&(id, _)| self.pass.reader.pieces[id].text == [closer]);
            edits.extend(own.map(|(id, after)| (Edit::new(cursor, [id].into(), after), 0)));
        }
        edits
    }

    /// Runs on from a path of this `length`, and keeps it if it is the best or, if `is_kept`, may lead
    /// to a better one.
    fn consider(&mut self, path: Path, length: usize, is_kept: bool) {
        let rank = |reach| (reach, Reverse(path.penalty));
        let is_beaten = |best: &Best, rank| best.length == length && best.rank >= rank;
        if self.is_over()
            || self.best.as_ref().is_some_and(|best| is_beaten(best, rank(usize::MAX)))
        {
            return;
        }
        let run = self.runs.from(&mut self.pass.reader, path.cursor, self.most_work);
        let Run { end, mut evidence, is_clear } = run;
        if !is_clear && let Some(after) = self.after_free_text(&path, end) {
            // Any text parses in a string, so only what comes after it speaks for the quote.
            evidence = self.runs.from(&mut self.pass.reader, after, self.most_work).evidence;
            if evidence < 3 * TOKEN {
                return self.open.extend(is_kept.then_some(path));
            }
        }
        let (rank, total) = (rank(run.reach()), path.evidence.saturating_add(evidence));
        // A fault inside a token is at its start, which may not be past this one.
        let has_passed = is_clear || end.offset > self.pass.cursor.offset && !end.is_begun;
        // A longer path has to earn its length.
        let is_better = |best: &Best| match best.length == length {
            true => rank > best.rank,
            false => {
                is_clear
                    || evidence >= ENOUGH
                    || total >= best.evidence.1 + TOKEN * (length - best.length) as u32
            }
        };
        if has_passed && self.best.as_ref().is_none_or(is_better) {
            let Some(patch) = self.pass.spell(&path.first) else { return };
            self.best = Some(Best { patch, rank, length, evidence: (evidence, total) });
        }
        if is_kept && has_passed && end.offset > path.cursor.offset && evidence > 0 {
            self.closed.push(Path {
                is_closed: true,
                start: end,
                cursor: end,
                evidence: total,
                ..path.clone()
            });
        }
        if is_kept && path.first.range.end == path.first.after.offset {
            self.open.push(path);
        }
    }

    /// Where the string or the comment ends that a path has just begun, if it has. That is `end` at most.
    fn after_free_text(&mut self, path: &Path, end: Cursor) -> Option<Cursor> {
        let (reader, mut cursor) = (&mut self.pass.reader, path.cursor);
        if reader.text.lexer.is_some() || reader.is_in_free_text(path.start) {
            return None;
        }
        if !reader.is_in_free_text(cursor) {
            // The path may end in a backslash.
            let unit = reader.unit(cursor).filter(|_| is_word(reader.text.bytes[cursor.offset]))?;
            cursor = reader.take(cursor, unit).filter(|&next| reader.is_in_free_text(next))?;
        }
        while cursor.offset < end.offset && reader.is_in_free_text(cursor) {
            let unit = reader.unit(cursor)?;
            cursor = reader.take(cursor, unit)?;
        }
        Some(cursor)
    }

    /// Tries longer paths, until one lets enough parse.
    fn longer(&mut self) {
        let mut seen = HashSet::<_, FxBuildHasher>::default();
        for length in 2..=LONGEST {
            if self.has(ENOUGH) {
                return;
            }
            let (mut open, mut closed) =
                (core::mem::take(&mut self.open), core::mem::take(&mut self.closed));
            closed.sort_by_key(|path| (Reverse(path.cursor.offset), path.penalty));
            // The beam has room for a change of the wrong size, since no other may help.
            open.sort_by_key(|path| {
                path.penalty % WRONG_SIZE + path.penalty / WRONG_SIZE * DISTANCE
            });
            let mut is_new = |path: &Path| seen.insert(path.cursor);
            let closed: Vec<_> = closed.into_iter().filter(&mut is_new).take(BEAM.1).collect();
            let open: Vec<_> = open.into_iter().filter(&mut is_new).take(BEAM.0).collect();
            let begins =
                closed.into_iter().map(|path| Path { penalty: path.penalty + REPAIR, ..path });
            for path in begins.chain(open) {
                if self.is_over() {
                    return;
                }
                let mut steps = steps(&mut self.pass.reader, path.cursor, length == 2);
                steps.sort_by_key(|step| step.penalty);
                for step in steps {
                    let mut next = Path {
                        cursor: step.after,
                        penalty: path.penalty + step.penalty,
                        ..path.clone()
                    };
                    if !path.is_closed {
                        next.first.pieces.extend(pieces(&step));
                        (next.first.after, next.first.range.end) = (step.after, step.after.offset);
                    }
                    self.pass.reader.spend(8);
                    self.consider(next, length, length < LONGEST);
                }
            }
        }
    }
}
