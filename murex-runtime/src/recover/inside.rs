//! Edits inside one of a lexer's tokens: a quote that is missing, or a character that breaks it.

use alloc::vec::Vec;

use super::pass::Edit;
use super::pieces::is_blank;
use super::reader::{Cursor, Reader};
use super::steps::WRONG_SIZE;
use super::text::{Unit, character_length};
use crate::format::lexer::{Kind, Lexer, State};

/// The most bytes of a token that are looked at.
const LONGEST: usize = 1 << 12;

/// At most so many places at each end of a token get a closing quote.
const PLACES: usize = 48;

/// The longest match in `bytes` that goes on from `state` at `start`.
fn longest(lexer: &Lexer, mut state: State, bytes: &[u8], start: usize) -> Option<(Kind, usize)> {
    let mut best = lexer.record(state).kind.map(|kind| (kind, start));
    for (at, &byte) in bytes.iter().enumerate().skip(start).take(LONGEST) {
        let Some(next) = lexer.next(state, byte) else { break };
        state = next;
        best = lexer.record(state).kind.map(|kind| (kind, at + 1)).or(best);
    }
    best
}

/// The edits for the match at `cursor`, each with its penalty.
pub fn edits(reader: &mut Reader, cursor: Cursor, unit: Unit) -> Vec<(Edit, u32)> {
    let Some(lexer) = &{ reader.text.lexer }.filter(|_| cursor.offset < unit.end) else {
        return Vec::new();
    };
    let (start, bytes, first) =
        (cursor.offset, &reader.text.bytes, lexer.start(reader.mode(cursor)));
    // Where the DFA is before each byte, up to where it stops or the first line ends.
    let mut states = alloc::vec![first];
    for &byte in bytes[start..].iter().take(LONGEST).take_while(|byte| !b"\r\n".contains(byte)) {
        let Some(next) = lexer.next(states[states.len() - 1], byte) else { break };
        states.push(next);
    }
    let stop = start + states.len() - 1;
    // Whole tokens go first, where the text has them.
    let base = if unit.kind.is_none() { 0 } else { WRONG_SIZE };
    let (mut found, mut closer) = (Vec::new(), None::<(State, Kind, Vec<u8>)>);

    for at in (start + 1..=stop).filter(|&at| at - start <= PLACES || stop - at <= PLACES) {
        let state = states[at - start];
        let is_boundary = bytes.get(at).is_none_or(|byte| !(0x80..0xC0).contains(byte));
        if !is_boundary || lexer.record(state).kind.is_some() {
            continue;
        }
        if closer.as_ref().is_none_or(|&(own, ..)| own != state) {
            closer = None;
            reader.pieces.search(lexer, state, |kind, text| {
                closer = Some((state, kind, text()));
                true
            });
        }
        let is_after_blank = is_blank(bytes[at - 1]);
        let penalty = base + 1 + u32::from(at < stop) + u32::from(is_after_blank);
        found.extend(closer.clone().map(|(_, kind, text)| (at..at, text, (kind, at), penalty)));
    }
    // The character at which it stops may be wrong, or the one that began an escape.
    for at in (stop.saturating_sub(1).max(start + 1)..=stop).filter(|_| unit.kind.is_none()) {
        if bytes.get(at).is_some_and(|byte| !(0x80..0xC0).contains(byte)) {
            let end = at + character_length(&bytes[at..]);
            let token = longest(lexer, states[at - start], bytes, end);
            found.extend(token.map(|token| {
                (
                    at..end,
                    Vec::new(),
                    token,
                    u32::from(at == stop) + 3 * u32::from(is_blank(bytes[at])),
                )
            }));
        }
    }
    for quote in *b"\"'`" {
        let token = lexer.next(first, quote).and_then(|state| longest(lexer, state, bytes, start));
        let token = token.filter(|&(_, end)| end > start && bytes[end - 1] == quote);
        found.extend(token.map(|token| (start..start, [quote].into(), token, base + 4)));
    }

    reader.spend(states.len() + 16 * found.len());
    let edits = found.into_iter().rev().filter_map(|(range, text, (kind, end), penalty)| {
        let after = reader.token(cursor, kind)?.at(end);
        let pieces = (!text.is_empty()).then(|| reader.pieces.text(&text)).into_iter().collect();
        Some((Edit { before: cursor, after, range, pieces }, penalty))
    });
    edits.collect()
}
