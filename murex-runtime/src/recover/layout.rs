//! What the indentation says of a closing bracket that is missing.
//!
//! The fault shows long after the mistake, and the bracket could go in many places. This only chooses
//! among those that are equally good to the grammar.

use alloc::vec::Vec;

use super::pass::Pass;
use super::pieces::is_blank;
use super::reader::Cursor;

/// The most places that are given.
const MOST: usize = 4;

/// A bracket that is open.
struct Block {
    closer: u8,
    body: Body,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Body {
    Ahead,
    /// It begins on the bracket's line.
    Inline,
    /// It begins on a new line, with so many blanks.
    Indented(usize),
}

/// The last lines up to the fault that have left a block without closing it, with its closer.
pub fn unclosed(pass: &mut Pass) -> Vec<(Cursor, u8)> {
    let at_fault = pass.reader.unit(pass.cursor).map(|unit| (pass.cursor, unit));
    pass.reader.spend(pass.trail.len() / 4);
    let (mut open, mut found) = (Vec::<Block>::new(), Vec::new());
    for (cursor, unit) in pass.trail.iter().copied().chain(at_fault) {
        if pass.reader.is_trivia(unit) || pass.reader.is_in_free_text(cursor) {
            continue;
        }
        let (before, rest) = pass.reader.text.bytes.split_at(cursor.offset);
        let text = &rest[..unit.end - cursor.offset];
        let blanks = before.iter().rev().take_while(|&&byte| is_blank(byte));
        let indent = { blanks }.position(|&byte| byte == b'\n');
        if let Some(Block { body: body @ Body::Ahead, .. }) = open.last_mut() {
            *body = indent.map_or(Body::Inline, Body::Indented);
        } else if let Some(indent) = indent {
            let is_left = |block: &Block| matches!(block.body, Body::Indented(own) if indent < own);
            // A closer stands outside its own block, and inside the one around that.
            let closes = usize::from(open.last().is_some_and(|block| text == [block.closer]));
            if open.iter().rev().take(1 + closes).filter(|block| is_left(block)).count() > closes {
                found.extend(open.pop().map(|block| (cursor, block.closer)));
            }
        }
        match *text {
            [b'('] => open.push(Block { closer: b')', body: Body::Ahead }),
            [opener @ (b'[' | b'{')] => open.push(Block { closer: opener + 2, body: Body::Ahead }),
            [other] => _ = open.pop_if(|block| block.closer == other),
            _ => {}
        }
    }
    found.retain(|(cursor, _)| cursor.offset >= pass.floor);
    found.split_off(found.len().saturating_sub(MOST))
}
