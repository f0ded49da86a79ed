//! What surrounds the rules of a file, and how a rule begins.

use std::ops::Range;

use super::terminals::value;
use crate::diagnostic::{Doubt, Report, Warning};
use crate::notation::passage::{Passage, is_blank, is_name_part, run};

/// What can stand between a rule's name and its body. One that begins another comes after it.
const SIGNS: [&str; 6] = ["::=", ":=", "->", "→", "⟶", "="];

/// The name of a rule, and the sign after it.
#[derive(Clone)]
pub struct Head {
    /// Where it begins, with the rule's number if it has one.
    pub start: usize,
    /// With its angle brackets, if it has those.
    pub name: Range<usize>,
    pub is_angled: bool,
    pub sign: &'static str,
    pub end: usize,
}

pub fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

pub fn is_space(character: char) -> bool {
    is_blank(character) && !is_line_end(character)
}

/// The rest of the line with which `text` begins.
pub fn line(text: &str) -> &str {
    &text[..run(text, |next| !is_line_end(next))]
}

/// The length of the word with which `text` begins. A hyphen between two parts belongs to it.
pub fn word(text: &str) -> usize {
    let mut length = run(text, is_name_part);
    while let Some(more) = text[length..].strip_prefix('-')
        && length > 0
        && more.starts_with(is_name_part)
    {
        length += 1 + run(more, is_name_part);
    }
    length
}

/// The length of the `<name>` with which `text` begins.
pub fn angled(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let length = run(inside, |next| !is_line_end(next) && !"<>|".contains(next));
    let (name, rest) = inside.split_at(length);
    let is_even = name.starts_with(is_space) == name.ends_with(is_space);
    (rest.starts_with('>') && is_even && name.trim_start().starts_with(is_name_part))
        .then_some(length + 2)
}

/// A name without its angle brackets, and with single spaces.
pub fn name(written: &str) -> String {
    let words = written.trim_matches(['<', '>']).split(is_blank).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// The length of the `/* … */` or `(* … *)` with which `text` begins, or its missing end.
pub fn block_comment(text: &str) -> Option<Result<usize, &'static str>> {
    if let Some(rest) = text.strip_prefix("/*") {
        return Some(rest.find("*/").map(|end| end + 4).ok_or("*/"));
    }
    let (bytes, mut at, mut depth) = (text.starts_with("(*").then_some(text.as_bytes())?, 2, 1);
    while depth > 0 {
        (at, depth) = match bytes[at..] {
            [] => return Some(Err("*)")),
            [b'*', b')', ..] => (at + 2, depth - 1),
            [b'(', b'*', b')', ..] => (at + 3, depth),
            [b'(', b'*', ..] => (at + 2, depth + 1),
            _ => (at + 1, depth),
        };
    }
    Some(Ok(at))
}

/// The length of the lines from `--p` to `--/p` with which `text` begins. The published copies of
/// SQL's grammars have their remarks in those.
pub fn paragraph(text: &str) -> Option<usize> {
    let rest = text.strip_prefix("--p").filter(|rest| rest.starts_with(is_line_end))?;
    let mut marks = rest
        .match_indices("--")
        .filter(|&(at, _)| rest[..at].ends_with(is_line_end))
        .map(|(at, _)| (at, line(&rest[at..]).trim_end()));
    let (at, mark) = marks.find(|(_, mark)| ["--p", "--/p"].contains(mark))?;
    (mark == "--/p").then_some("--p".len() + at + mark.len())
}

/// Whether a line that begins with `text` is a comment.
pub fn is_comment_line(text: &str) -> bool {
    text.starts_with("//") || text.starts_with([';', '#']) && value(text).is_none()
}

/// Whether a comment that is a rule's whole body says that there is nothing to write. Any other
/// describes the rule.
pub fn says_empty(comment: &str) -> bool {
    let word = comment.trim_matches(|next: char| !next.is_alphabetic()).to_lowercase();
    ["", "empty", "epsilon", "none", "nothing", "ε"].contains(&&*word)
}

/// The head that begins at `start`.
pub fn head(text: &str, start: usize) -> Option<Head> {
    let mut at = start;
    if let Some(rest) = text[at..].strip_prefix('[') {
        let number = run(rest, |next| next.is_ascii_alphanumeric() || next == '.');
        at += 2 + number + run(rest[number..].strip_prefix(']')?, is_blank);
    }
    let (first, angled) = (at, angled(&text[at..]));
    at += angled.unwrap_or_else(|| word(&text[at..]));
    let one_word = at;
    while angled.is_none() && at > first {
        let gap = run(&text[at..], |next| is_space(next) || next == '.');
        match word(&text[at + gap..]) {
            0 => break,
            length => at += gap + length,
        }
    }
    let rest = after_remark(text[at..].trim_start_matches(is_blank));
    let sign = *SIGNS.iter().find(|sign| rest.starts_with(**sign)).filter(|_| at > first)?;
    // ISO's names alone may have spaces. A row of `=` underlines a title.
    let is_sound = match sign {
        "=" => !rest.starts_with("=="),
        _ => !text[one_word..at].contains(is_space),
    };
    let end = text.len() - rest.len() + sign.len();
    is_sound.then_some(Head { start, name: first..at, is_angled: angled.is_some(), sign, end })
}

/// What follows the short comment with which `text` begins, or all of it.
fn after_remark(text: &str) -> &str {
    const LONGEST: usize = 200;
    let length = block_comment(&text[..text.floor_char_boundary(LONGEST)]).and_then(Result::ok);
    text[length.unwrap_or(0)..].trim_start_matches(is_blank)
}

/// Where each line begins that is neither blank nor a comment.
pub fn lines(text: &str) -> impl Iterator<Item = usize> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            at += run(&text[at..], is_blank);
            let (start, rest) = (at, Some(&text[at..]).filter(|rest| !rest.is_empty())?);
            if let Some(length) = block_comment(rest).or_else(|| paragraph(rest).map(Ok)) {
                at += length.ok()?;
                continue;
            }
            at += line(rest).len();
            if !is_comment_line(rest) && !rest.starts_with("--") {
                return Some(start);
            }
        }
    })
}

/// The heads at the start of a line that have the sign which most of them have.
pub fn heads(text: &str) -> Vec<Head> {
    let mut heads: Vec<_> = lines(text).filter_map(|start| head(text, start)).collect();
    let count = |sign: &&str| heads.iter().filter(|head| head.sign == *sign).count();
    let first = heads.first().map(|head| head.sign);
    // Of equals, this takes the last.
    let usual = SIGNS.into_iter().rev().chain(first).max_by_key(count);
    heads.retain(|head| Some(head.sign) == usual);
    heads
}

/// Where the first rule with this sign begins. Warns as [`note_title`] does.
pub fn skip_title(passage: &Passage, sign: &str, report: &mut Report) -> usize {
    let text = passage.text();
    let is_rule = |&start: &usize| head(text, start).is_some_and(|head| head.sign == sign);
    let start = lines(text).find(is_rule).unwrap_or(0);
    note_title(passage, start, report);
    start
}

/// Warns if the text before `end` may be more than a title.
pub fn note_title(passage: &Passage, end: usize, report: &mut Report) {
    let text = &passage.text()[..end];
    let is_doubtful = |&start: &usize| {
        let own = line(&text[start..]);
        let has_signs = own.contains(['|', '=']) || own.starts_with('<');
        head(text, start).is_some() || has_signs && own.contains(char::is_alphanumeric)
    };
    if let Some(start) = lines(text).find(is_doubtful) {
        let place = passage.place(start..start + line(&text[start..]).len());
        report.add(Warning::Doubt(Doubt::Title), place);
    }
}
