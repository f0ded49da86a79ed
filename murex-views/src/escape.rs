//! Makes any bytes safe to show on a terminal or a page.

use std::path::Path;

/// One piece for each character, and for each byte that is part of none. Tabs stay as they are.
pub fn pieces(bytes: &[u8]) -> impl Iterator<Item = String> {
    bytes.utf8_chunks().flat_map(|chunk| {
        let stray = chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}"));
        chunk.valid().chars().map(character).chain(stray)
    })
}

/// Whether a terminal might do something with this other than show it.
pub fn is_unprintable(found: char) -> bool {
    !matches!(found, ' '..='~') && character(found).starts_with('\\')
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
    pieces(bytes).collect()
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
