//! Makes any bytes safe to show on a terminal or a page.

use std::path::Path;
use std::sync::OnceLock;

/// A property of characters that is slow to look up, kept for each block of 64 that has been met.
struct Table([OnceLock<u64>; 1 << 11], fn(char) -> bool);

impl Table {
    const fn new(property: fn(char) -> bool) -> Self {
        Self([const { OnceLock::new() }; _], property)
    }

    fn has(&self, character: char) -> bool {
        let (block, bit) = (u32::from(character) / 64, u32::from(character) % 64);
        let Some(bits) = self.0.get(block as usize) else { return self.1(character) };
        let has = |bit: &u32| char::from_u32(64 * block + bit).is_some_and(self.1);
        bits.get_or_init(|| (0..64).filter(has).map(|bit| 1 << bit).sum()) >> bit & 1 != 0
    }
}

/// Whether `{:?}` of a string has an escape for it.
#[inline]
pub fn is_escaped_in_string(found: char) -> bool {
    static ESCAPED: Table = Table::new(|found| found.escape_debug().len() > 1);
    if found.is_ascii() { matches!(found, ..' ' | '"' | '\\' | '\x7F') } else { ESCAPED.has(found) }
}

/// One piece for each character, and for each byte that is part of none. Tabs stay as they are.
pub fn pieces(bytes: &[u8]) -> impl Iterator<Item = String> {
    bytes.utf8_chunks().flat_map(|chunk| {
        let stray = chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}"));
        chunk.valid().chars().map(character).chain(stray)
    })
}

/// Whether a terminal might do something with this other than show it.
#[inline]
pub fn is_unprintable(found: char) -> bool {
    static UNPRINTABLE: Table = Table::new(|found| character(found).starts_with('\\'));
    !matches!(found, ' '..='~') && UNPRINTABLE.has(found)
}

fn character(character: char) -> String {
    // A combining mark is escaped only at the start of a string, so one is put before it.
    match character {
        '\t' | '\\' | '\'' | '"' => character.into(),
        _ => format!(" {character}").escape_debug().skip(1).collect(),
    }
}

/// The bytes on one line.
pub fn line(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) if !text.contains(is_unprintable) => text.into(),
        _ => pieces(bytes).collect(),
    }
}

/// The bytes, with their line feeds kept.
pub fn lines(bytes: &[u8]) -> String {
    bytes.split(|&byte| byte == b'\n').map(line).collect::<Vec<_>>().join("\n")
}

/// The path on one line.
pub fn path(path: &Path) -> String {
    line(path.as_os_str().as_encoded_bytes())
}

/// The bytes as a literal of the grammar's syntax.
pub fn literal(bytes: &[u8]) -> String {
    let mut characters = str::from_utf8(bytes).unwrap_or_default().chars();
    match (characters.next(), characters.next(), bytes) {
        (Some(character), None, _) => format!("{character:?}"),
        (None, _, [byte]) => format!("b'\\x{byte:02X}'"),
        _ => quoted(bytes),
    }
}

/// The bytes as a string of the grammar's syntax.
pub fn quoted(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
    }
}
