//! The smallest changes at one place: to delete a token, to insert one, or both.
//!
//! Each has a penalty, which says how unlikely the mistake is. It decides only between repairs of one
//! size after which the text parses equally far.

use alloc::vec::Vec;

use super::pieces::{PieceId, is_blank};
use super::reader::{Cursor, Reader};
use crate::format::byte_set::ByteSet;
use crate::report::is_word;

/// For each token between a change and the fault.
pub const DISTANCE: u32 = 3;

/// For a change that is smaller than a token where the grammar has those, or else is larger than a
/// character. It outweighs all else.
pub const WRONG_SIZE: u32 = 1 << 10;

/// For turning the text after a change into a string or a comment.
const SWALLOWS: u32 = 16;

/// The most bytes in a word or a string that is deleted as one, without a lexer.
const LONGEST: usize = 256;

#[derive(Clone, Copy)]
pub struct Step {
    /// What it inserts: a piece, and perhaps a space on each side.
    pub pieces: [Option<PieceId>; 3],
    pub after: Cursor,
    pub penalty: u32,
}

/// The steps at `cursor`. Without a lexer, only a `thorough` search inserts literals.
pub fn steps(reader: &mut Reader, cursor: Cursor, is_thorough: bool) -> Vec<Step> {
    let (mut cuts, mut options) = (cuts(reader, cursor), reader.options(cursor, ByteSet::ALL));
    let (is_free, next) = (reader.is_in_free_text(cursor), reader.stacks.next(cursor.state).bytes);
    let next_unit =
        reader.unit(cursor).filter(|_| is_free).and_then(|unit| reader.take(cursor, unit));
    // What ends a comment's line is no more to be dropped than the comment is to be begun.
    if next_unit.is_some_and(|after| !reader.is_in_free_text(after))
        && is_blank(reader.text.bytes[cursor.offset])
    {
        cuts.iter_mut().for_each(|cut| cut.penalty += SWALLOWS);
    }
    let (bytes, has_lexer) = (&reader.text.bytes, reader.text.lexer.is_some());
    let follows_word =
        !has_lexer && !is_free && cursor.offset > 0 && is_word(bytes[cursor.offset - 1]);
    let splits = follows_word && bytes.get(cursor.offset).is_some_and(|&byte| is_word(byte));
    let blanks =
        bytes[..cursor.offset].iter().rev().take(LONGEST).take_while(|&&byte| is_blank(byte));
    let begins_line = { blanks }.any(|&byte| byte == b'\n');
    let own = if splits && reader.has_tokens { WRONG_SIZE } else { 0 };

    // `options` has one token for all that the rules treat alike, which may not be the one misspelt.
    let plain = options.len();
    if is_thorough && !is_free && !splits {
        let pieces = if has_lexer { &reader.pieces.plain } else { &reader.pieces.literals };
        let is_wanted = |&id: &PieceId| {
            let is_meant =
                |cut: &Cut| is_misspelt(&bytes[cut.start..cut.end], &reader.pieces[id].text);
            reader.begins_with(cursor, id, next) && (!has_lexer || cuts.iter().any(is_meant))
        };
        let pieces: Vec<_> = pieces.iter().copied().filter(is_wanted).collect();
        options.extend(pieces.into_iter().filter_map(|id| Some((id, reader.insert(cursor, id)?))));
    }

    // Without a lexer, two words that come to touch are one.
    let joins = |reader: &Reader, is_after_word: bool, end: usize| {
        let is_joined =
            is_after_word && reader.text.bytes.get(end).is_some_and(|&byte| is_word(byte));
        if is_joined && reader.has_tokens && !has_lexer && !is_free { WRONG_SIZE } else { 0 }
    };
    let deletion = |cut: &Cut| Step {
        pieces: [None; 3],
        after: cursor.at(cut.end),
        penalty: own.max(joins(reader, follows_word, cut.end)) + cut.penalty,
    };
    let mut steps: Vec<_> = cuts.iter().map(deletion).collect();
    for (index, (id, after)) in options.into_iter().enumerate() {
        let swallows = !is_free && reader.is_in_free_text(after);
        let piece = &reader.pieces[id];
        let grows = follows_word && is_word(piece.text[0]);
        let is_misfit = if reader.has_tokens { grows } else { index >= plain };
        let (size, is_word_last) =
            (if is_misfit { WRONG_SIZE } else { own }, is_word(piece.text[piece.text.len() - 1]));
        let is_odd = piece.text == if begins_line { b"," } else { b";" };
        let penalty = piece.penalty + 2 * u32::from(is_odd) + if swallows { SWALLOWS } else { 0 };
        let step = Step { pieces: [None, Some(id), None], after, penalty: size + penalty };
        steps.push(Step {
            penalty: step.penalty + joins(reader, is_word_last, cursor.offset),
            ..step
        });
        for cut in &cuts {
            let old = &reader.text.bytes[cut.start..cut.end];
            let is_slip = piece.is_fixed && is_misspelt(old, &piece.text) && reader.has_tokens;
            let penalty = if is_slip { own } else { step.penalty + cut.penalty };
            let penalty = penalty + joins(reader, is_word_last, cut.end);
            steps.push(Step { after: after.at(cut.end), penalty, ..step });
        }
    }
    if reader.has_tokens && !has_lexer && !is_free && !splits {
        spaced(reader, cursor, &cuts, follows_word, &mut steps);
    }
    if !has_lexer && !is_free && !follows_word && next.contains(b'"') {
        steps.extend(quoted(reader, cursor));
    }
    reader.spend(2 * steps.len());
    steps
}

/// The step that puts double quotes around a word, or in the place of single ones.
fn quoted(reader: &mut Reader, cursor: Cursor) -> Option<Step> {
    let rest = &reader.text.bytes[cursor.offset..];
    let rest = &rest[..rest.len().min(LONGEST)];
    let (inside, length) = match rest {
        [b'\'', rest @ ..] => {
            let inside = &rest[..rest.iter().position(|&byte| byte == b'\'')?];
            (inside, inside.len() + 2)
        }
        _ => {
            let word = &rest[..rest.iter().position(|&byte| !is_word(byte))?];
            (word, word.len())
        }
    };
    let text = (length > 0).then(|| [b"\"", inside, b"\""].concat())?;
    let id = reader.pieces.text(&text);
    let after = reader.insert(cursor, id)?.at(cursor.offset + length);
    Some(Step { pieces: [None, Some(id), None], after, penalty: WRONG_SIZE + 4 })
}

/// Adds the steps that insert a word with spaces beside it, where it would touch another.
fn spaced(
    reader: &mut Reader,
    cursor: Cursor,
    cuts: &[Cut],
    follows_word: bool,
    steps: &mut Vec<Step>,
) {
    let space = reader.pieces.text(b" ");
    let Some(spaced) = reader.insert(cursor, space) else { return };
    let (start, left) = if follows_word { (spaced, Some(space)) } else { (cursor, None) };
    let mut words: Vec<_> =
        reader.options(start, ByteSet::ALL).into_iter().map(|(id, _)| id).collect();
    words.extend(&reader.pieces.literals);
    words.retain(|&id| is_word(reader.pieces[id].text[0]));
    for (end, penalty) in cuts.iter().map(|cut| (cut.end, cut.penalty)).chain([(cursor.offset, 0)])
    {
        let right = reader.text.bytes.get(end).is_some_and(|&byte| is_word(byte)).then_some(space);
        for &id in words.iter().filter(|_| left.or(right).is_some()) {
            let after = [Some(id), right]
                .into_iter()
                .flatten()
                .try_fold(start, |at, id| reader.insert(at, id));
            let penalty = penalty + reader.pieces[id].penalty + 1;
            steps.extend(after.map(|after| Step {
                pieces: [left, Some(id), right],
                after: after.at(end),
                penalty,
            }));
        }
    }
}

/// A text that is deleted as one, with any skipped text before it.
struct Cut {
    start: usize,
    end: usize,
    penalty: u32,
}

fn cuts(reader: &mut Reader, cursor: Cursor) -> Vec<Cut> {
    let (mut start, mut ends) = (cursor.offset, Vec::new());
    let has_lexer = reader.text.lexer.is_some();
    let has_strings = reader.has_tokens && !reader.is_in_free_text(cursor);
    while let Some(mut unit) = reader.unit(cursor.at(start)) {
        if has_lexer && reader.is_trivia(unit) && !reader.has_adjacent {
            start = unit.end;
            continue;
        }
        ends.push(unit.end);
        // All the text up to the next token is as one.
        while has_lexer && unit.kind.is_none() && unit.end - start < LONGEST {
            let Some(next) = reader.unit(cursor.at(unit.end)).filter(|next| next.kind.is_none())
            else {
                break;
            };
            (unit, ends[0]) = (next, next.end);
        }
        break;
    }
    let rest = &reader.text.bytes[start..];
    let rest = &rest[..rest.len().min(LONGEST)];
    if let (false, Some(&first)) = (has_lexer, rest.first()) {
        let literals = reader.pieces.literals.iter().map(|&id| &reader.pieces[id].text);
        let literal =
            literals.filter(|text| !is_word(first) && rest.starts_with(text)).map(Vec::len).max();
        let word = rest
            .iter()
            .position(|&byte| !is_word(byte))
            .or((rest.len() < LONGEST).then_some(rest.len()));
        let quote =
            rest.iter().skip(1).take_while(|&&byte| byte != b'\n').position(|&byte| byte == first);
        let string =
            quote.filter(|_| has_strings && b"\"'".contains(&first)).map(|inside| inside + 2);
        let first_end = ends[0];
        let is_boundary = |end: &usize| {
            reader.text.bytes.get(*end).is_none_or(|byte| !(0x80..0xC0).contains(byte))
        };
        let longer = [literal, word, string].into_iter().flatten().map(|length| start + length);
        ends.extend(longer.filter(|&end| end > first_end).filter(is_boundary));
    }
    let several = ends.len() > 1;
    let cut = |(index, end): (usize, usize)| {
        let penalty = match reader.text.bytes[start..end] {
            [b',' | b';'] => 1,
            [first, ..] if reader.has_tokens && (is_word(first) || end - start > 3) => 8,
            [first] if is_blank(first) => 5,
            _ => 3,
        };
        let is_part = several && is_word(rest[0]) && index == 0;
        let is_wrong = if reader.has_tokens { is_part } else { index > 0 };
        Cut { start, end, penalty: penalty + if is_wrong { WRONG_SIZE } else { 0 } }
    };
    ends.into_iter().enumerate().map(cut).collect()
}

/// Whether `text` is the word `meant` in another case, or with one slip: a letter that is missing,
/// extra or wrong, or two that have changed places.
fn is_misspelt(text: &[u8], meant: &[u8]) -> bool {
    if meant.len() < 3
        || text.len() < 2
        || !is_word(meant[0])
        || text.len().abs_diff(meant.len()) > 1
    {
        return false;
    }
    let same = text.iter().zip(meant).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let (text, meant) = (&text[same..], &meant[same..]);
    let agree = |a, b| {
        Option::zip(text.get(a..), meant.get(b..))
            .is_some_and(|(a, b): (&[u8], _)| a.eq_ignore_ascii_case(b))
    };
    let are_swapped = matches!((text, meant), ([a, b, ..], [c, d, ..]) if (a, b) == (d, c));
    agree(0, 0) || agree(1, 0) || agree(0, 1) || agree(1, 1) || are_swapped && agree(2, 2)
}
