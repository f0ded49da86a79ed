//! What is left when no small repair helps: to end what is open, and to drop text until it goes on.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use hashbrown::HashSet;
use rustc_hash::FxBuildHasher;

use super::pass::{Edit, Pass, Patch};
use super::pieces::PieceId;
use super::reader::Cursor;
use super::runs::{TOKEN, evidence};
use super::shortest::Distances;
use crate::format::byte_set::ByteSet;

/// The most pieces that are inserted before text that is kept.
const MOST_INSERTED: usize = 32;

/// What has to parse where the text goes on.
const EVIDENCE: u32 = 4 * TOKEN;

/// The most cursors that a completion may try for each piece that it gains, and beside those.
const DETOURS: (usize, usize) = (16, 1 << 12);

/// The most pieces in a completion, beside four for each byte before it.
const LONGEST: usize = 1 << 16;

/// The pieces of a shortest text that ends the sentence, or the first `most`, each with the cursor
/// after it. A lexer's modes can bar the shortest way, so this is a best-first search.
fn completion(
    pass: &mut Pass,
    distances: &mut Distances,
    start: Cursor,
    most: usize,
) -> Option<Vec<(PieceId, Cursor)>> {
    let (mut nodes, mut seen) =
        (alloc::vec![(start, None, 0)], HashSet::<_, FxBuildHasher>::from_iter([start]));
    let whole = distances.of(&pass.reader.stacks, start.state).length;
    if most.min(whole as usize) > start.offset.saturating_mul(4).saturating_add(LONGEST) {
        return None;
    }
    // A cursor is tried first with the bytes of the shortest texts, and later with all.
    let (mut queue, mut nearest) = (BinaryHeap::from([(Reverse(whole), false, 0)]), whole);
    while let Some((_, is_wide, index)) = queue.pop() {
        let (cursor, _, count) = nodes[index];
        if pass.reader.may_end(cursor) || count == most {
            let back = |&(_, index): &(PieceId, usize)| nodes[index].1;
            let (mut path, mut at) = (Vec::new(), index);
            for (piece, before) in core::iter::successors(nodes[index].1, back) {
                path.push((piece, nodes[core::mem::replace(&mut at, before)].0));
            }
            path.reverse();
            return Some(path);
        }
        let shortest = distances.of(&pass.reader.stacks, cursor.state);
        nearest = nearest.min(shortest.length);
        if pass.is_exhausted() || nodes.len() > DETOURS.0 * (whole - nearest) as usize + DETOURS.1 {
            return None;
        }
        queue.extend((!is_wide).then_some((
            Reverse(shortest.length.saturating_add(1)),
            true,
            index,
        )));
        let options =
            pass.reader.options(cursor, if is_wide { ByteSet::ALL } else { shortest.first });
        for (piece, after) in options.into_iter().rev().filter(|&(_, after)| seen.insert(after)) {
            let distance = distances.of(&pass.reader.stacks, after.state).length;
            queue.push((Reverse(distance), false, nodes.len()));
            nodes.push((after, Some((piece, index)), count + 1));
        }
    }
    None
}

/// The patch that puts a completion in place of all the text from `cursor` on.
pub fn finish(pass: &mut Pass, distances: &mut Distances, cursor: Cursor) -> Option<Patch> {
    let path = completion(pass, distances, cursor.at(pass.reader.text.bytes.len()), usize::MAX)?;
    let after = path.last().map_or(cursor.at(pass.reader.text.bytes.len()), |&(_, after)| after);
    pass.spell(&Edit::new(cursor, path.into_iter().map(|(piece, _)| piece).collect(), after))
}

/// The smallest patch at the fault, of a size below `bound`, that inserts the beginning of a
/// completion and deletes text until some parses again. With no bound, it may take all the rest.
pub fn resume(pass: &mut Pass, distances: &mut Distances, mut bound: usize) -> Option<Patch> {
    let fault = pass.cursor;
    let path = completion(pass, distances, fault, MOST_INSERTED.min(bound)).unwrap_or_default();
    let cursors = [fault].into_iter().chain(path.iter().map(|&(_, cursor)| cursor));
    let starts: Vec<_> = cursors.map(|cursor| (cursor, pass.reader.expected(cursor))).collect();
    let (mut offset, mut deleted, mut best, mode) =
        (fault.offset, 0, None, pass.reader.mode(fault));
    while deleted < bound && !pass.is_exhausted() {
        let unit = pass.reader.text.unit_once(offset, mode);
        let first = pass.reader.text.bytes.get(offset).copied();
        pass.reader.spend(starts.len() / 8);
        for (inserted, &(cursor, expected)) in starts.iter().enumerate() {
            let is_new = deleted + inserted < bound && (offset, inserted) != (fault.offset, 0);
            if is_new
                && first.is_none_or(|byte| expected.contains(byte))
                && goes_on(pass, cursor.at(offset))
            {
                let pieces = path[..inserted].iter().map(|&(piece, _)| piece).collect();
                if let Some(patch) = pass.spell(&Edit::new(fault, pieces, cursor.at(offset))) {
                    (best, bound) = (Some(patch), deleted + inserted);
                }
            }
        }
        let Some(unit) = unit else { break };
        deleted += usize::from(!pass.reader.is_trivia(unit));
        offset = unit.end;
    }
    best
}

fn goes_on(pass: &mut Pass, mut cursor: Cursor) -> bool {
    let (reader, mut sum) = (&mut pass.reader, 0);
    while sum < EVIDENCE || cursor.is_begun {
        let Some(unit) = reader.unit(cursor) else { return reader.is_done(cursor) };
        let Some(next) = reader.take(cursor, unit) else { return false };
        sum = sum.saturating_add(evidence(reader, cursor, unit));
        cursor = next;
    }
    true
}
