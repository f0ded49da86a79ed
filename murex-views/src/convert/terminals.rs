//! Literals and classes.

use murex_compiler::ast::Expr;
use murex_compiler::caseless_text;
use murex_compiler::term::ByteSet;

use super::layout::Piece;

pub fn literal(bytes: &[u8]) -> Piece {
    Piece::text(match (str::from_utf8(bytes), bytes) {
        (Ok(text), _) if let [only] = text.chars().collect::<Vec<_>>()[..] => format!("{only:?}"),
        (Ok(text), _) => format!("{text:?}"),
        (Err(_), &[only]) => byte(only.into()),
        (Err(_), _) => format!("b\"{}\"", bytes.escape_ascii()),
    })
}

/// `token` is a literal in any letter case.
pub fn caseless(token: &Expr) -> Piece {
    literal(&caseless_text(token).expect("a merged grammar has no other tokens")).between("", "i")
}

pub fn bytes(set: ByteSet) -> Piece {
    let ranges = |set: ByteSet| joined(set.iter().map(|byte| (byte.into(), byte.into())));
    match set.iter().all(|byte| byte.is_ascii()) {
        true => class(&ranges(set), None, character),
        false => class(&ranges(set), Some(&ranges(ByteSet::ALL - set)), byte),
    }
}

pub fn characters(set: &[(char, char)]) -> Piece {
    let ranges = joined(set.iter().map(|&(first, last)| (first.into(), last.into())));
    let (mut others, mut next) = (Vec::new(), 0);
    let end = u32::from(char::MAX) + 1;
    for &(first, last) in ranges.iter().chain(&[(end, end)]) {
        others.extend(
            (next < first).then(|| (next, if first == 0xE000 { 0xD7FF } else { first - 1 })),
        );
        next = after(last);
    }
    class(&ranges, Some(&others), character)
}

/// The number of the next character.
fn after(number: u32) -> u32 {
    if number == 0xD7FF { 0xE000 } else { number + 1 }
}

/// Makes one of sorted ranges that touch.
fn joined(ranges: impl Iterator<Item = (u32, u32)>) -> Vec<(u32, u32)> {
    let mut joined: Vec<(u32, u32)> = Vec::new();
    for (first, last) in ranges {
        match joined.last_mut() {
            Some((_, end)) if after(*end) == first => *end = last,
            _ => joined.push((first, last)),
        }
    }
    joined
}

/// The ends of ranges outside ASCII are seldom letters that anyone would look for.
fn character(number: u32) -> String {
    match char::from_u32(number).filter(char::is_ascii) {
        Some(ascii) => format!("{ascii:?}"),
        None => format!(r"'\u{{{number:X}}}'"),
    }
}

fn byte(number: u32) -> String {
    match u8::try_from(number).ok().filter(u8::is_ascii) {
        Some(ascii) => format!("b'{}'", ascii.escape_ascii()),
        None => format!(r"b'\x{number:02X}'"),
    }
}

/// A class of `ranges`, or the negated one of the `others` if that is shorter.
fn class(ranges: &[(u32, u32)], others: Option<&[(u32, u32)]>, spell: fn(u32) -> String) -> Piece {
    let members = |ranges: &[(u32, u32)]| -> Vec<_> {
        let spelled = ranges.iter().flat_map(|&(first, last)| match last - first {
            0 => vec![spell(first)],
            1 => vec![spell(first), spell(last)],
            _ => vec![format!("{}..={}", spell(first), spell(last))],
        });
        spelled.map(Piece::text).collect()
    };
    match (members(ranges), others) {
        (_, Some(others)) if (1..ranges.len()).contains(&others.len()) => {
            Piece::choice(members(others)).between("[^ ", "]")
        }
        (mut one, _) if one.len() == 1 && ranges[0].0 == ranges[0].1 => one.remove(0),
        (all, _) => Piece::choice(all).between("[", "]"),
    }
}
