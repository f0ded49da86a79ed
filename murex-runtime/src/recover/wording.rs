//! A repair in plain words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::pass::Patch;
use super::pieces::{Piece, is_blank};
use super::reader::Reader;
use crate::report::{Descriptions, Phrase, Position, Repair};

/// The most characters of a text that a message shows.
const SHOWN: usize = 24;

/// The most pieces that a message lists.
const LISTED: usize = 6;

/// So many tokens that would do as well make the one that is inserted an example.
const ALIKE: usize = 3;

/// What a repair inserts, for a message.
pub struct Inserted {
    /// Empty if it is just skipped text between two tokens.
    pub words: String,
    pub choice: Choice,
}

/// How much of a choice the inserted text is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    Exact,
    /// It is an operator or a keyword, and another may do as well.
    Example,
    /// Some of it stands for any name, number or the like.
    StandIn,
    /// It is called by the rule that it is all of.
    Rule,
    /// It ends the sentence after too many errors.
    Rest,
}

fn trimmed(text: &[u8]) -> &[u8] {
    Some(text.trim_ascii()).filter(|rest| !rest.is_empty()).unwrap_or(text)
}

/// A text between backticks, escaped and cut short. White space alone has a name.
fn shown(text: &[u8]) -> String {
    match trimmed(text) {
        b" " => return "space".into(),
        b"\t" => return "tab".into(),
        b"\n" | b"\r\n" => return "line break".into(),
        b"\r" => return "carriage return".into(),
        b"`" => return "backtick".into(),
        blanks if blanks.iter().all(|&byte| is_blank(byte)) => return "white space".into(),
        _ => {}
    }
    let mut characters = trimmed(text).utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|character| match character {
            '"' | '\'' | '\\' => character.into(),
            _ => character.escape_debug().collect::<String>(),
        });
        valid.chain(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")))
    });
    let head: String = characters.by_ref().take(SHOWN).collect();
    format!("`{head}{}`", if characters.next().is_some() { "…" } else { "" })
}

/// How a message speaks of a rule whose text is missing.
pub fn rule(name: &str, descriptions: Descriptions) -> String {
    descriptions.noun(name).map_or_else(|| format!("`{name}`"), String::from)
}

pub fn inserted(reader: &mut Reader, patch: &Patch, descriptions: Descriptions) -> Inserted {
    let rare = if let [only] = patch.pieces[..] {
        let piece = &reader.pieces[only];
        (piece.is_rare()
            && piece.kind.is_some() == reader.text.lexer.is_some()
            && piece.text[0] != b'"')
            .then_some(only)
    } else {
        None
    };
    let is_example = rare.is_some_and(|only| reader.alike(patch.before, only) >= ALIKE);
    let pieces: Vec<_> = patch.pieces.iter().map(|&id| &reader.pieces[id]).collect();
    let is_stand_in = pieces.iter().any(|piece| !piece.is_fixed);
    let is_plain = !is_stand_in
        || pieces.len() > LISTED
        || reader.text.lexer.is_none() && patch.text.trim_ascii().len() > 1;
    let word = |piece: &&Piece| {
        let name =
            Option::zip(reader.text.lexer, piece.kind).and_then(|(lexer, kind)| lexer.rule(kind));
        match (name, &piece.text[..]) {
            _ if piece.is_fixed => shown(&piece.text),
            (Some(name), _) => rule(name, descriptions),
            (_, [b'0'..=b'9']) => "digit".into(),
            (_, [b'a'..=b'z' | b'A'..=b'Z']) => "letter".into(),
            (_, text) => shown(text),
        }
    };
    let words = match (pieces.is_empty(), is_plain) {
        (true, _) if patch.text.trim_ascii().is_empty() => String::new(),
        _ if is_example => shown(&patch.text) + " or the like",
        (_, true) => shown(&patch.text),
        _ => {
            pieces.iter().filter(|piece| piece.text != b" ").map(word).collect::<Vec<_>>().join(" ")
        }
    };
    let choice = match (is_stand_in, rare.is_some()) {
        (true, _) => Choice::StandIn,
        (_, true) => Choice::Example,
        _ => Choice::Exact,
    };
    Inserted { words, choice }
}

/// The repair that puts `insert` in place of the `deleted` text at `start`. A message has its place
/// unless it `is_at_fault`.
pub fn repair(
    start: Position,
    deleted: &[u8],
    insert: Vec<u8>,
    Inserted { words: inserted, choice }: &Inserted,
    is_at_fault: bool,
) -> Repair {
    if *choice == Choice::Rest && !deleted.is_empty() {
        let words = "too many errors, so the rest of the input is left out";
        return Repair::new(start, deleted.len(), insert, words.into(), words.into());
    }
    let lines = 1 + memchr::memchr_iter(b'\n', trimmed(deleted)).count();
    let object = |article: &str| match lines > 1 && !deleted.iter().all(|&byte| is_blank(byte)) {
        true => format!("{} {lines} lines", if article == "this" { "these" } else { article }),
        false => format!("{article} {}", shown(deleted)),
    };
    let words = |article| match (deleted.is_empty(), inserted.is_empty()) {
        (true, true) => (format!("missing {}", shown(&insert)), String::new()),
        (true, false) => (format!("missing {inserted}"), String::new()),
        (false, true) => (format!("remove {}", object(article)), String::new()),
        (false, false) => {
            let a = match inserted.trim_start_matches('`').to_ascii_lowercase().as_bytes() {
                _ if inserted.contains('`') && *choice != Choice::Rule => "",
                [b'a' | b'e' | b'i' | b'o' | b'u', ..] => "an ",
                _ => "a ",
            };
            (format!("replace {}", object(article)), format!(" with {a}{inserted}"))
        }
    };
    let ((verb, rest), far) = (words("this"), words("the"));
    let label = verb + &rest;
    let clause = if is_at_fault {
        label.clone().into()
    } else {
        Phrase::at(&(far.0 + " at "), start, &far.1)
    };
    Repair::new(start, deleted.len(), insert, label, clause)
}
