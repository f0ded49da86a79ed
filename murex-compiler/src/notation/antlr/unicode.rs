//! Unicode properties and letter case, as ANTLR has them.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use unicode_blocks::find_unicode_block;

use super::syntax::Set;
use crate::notation::ast::characters;

/// The properties that ANTLR has from ICU or of its own, and `regex-syntax` lacks.
const COMPOSED: [(&str, &str); 12] = [
    ("alnum", r"[\p{Alphabetic}\p{Nd}]"),
    ("blank", r"[\p{Zs}\t]"),
    ("graph", r"[\p{Assigned}--[\p{White_Space}\p{Cc}]]"),
    ("print", r"[[\p{Assigned}--[\p{White_Space}\p{Cc}]]\p{Zs}]"),
    ("xdigit", r"[\p{Nd}\p{Hex_Digit}]"),
    ("cs", r"[a&&b]"),
    ("surrogate", r"[a&&b]"),
    ("emojirk", r"[\p{Regional_Indicator}*#0-9©®™〰〽]"),
    ("emojinrk", r"[\p{Emoji}--[\p{Regional_Indicator}*#0-9©®™〰〽]]"),
    ("emojipresentation=emojidefault", r"[\p{Emoji}&&\p{Emoji_Presentation}]"),
    ("emojipresentation=textdefault", r"[\p{Emoji}--\p{Emoji_Presentation}]"),
    ("emojipresentation=text", r"[\p{Any}--\p{Emoji}]"),
];

/// The characters of `\p{name}`.
pub fn property(name: &str) -> Option<ClassUnicode> {
    known_to_regex(name).or_else(|| block(name))
}

/// `InArabic`, or `Block=Arabic`.
fn block(name: &str) -> Option<ClassUnicode> {
    // Every block begins at a multiple of this.
    const ALIGNMENT: usize = 16;
    let loose = |name: &str| name.replace([' ', '-', '_'], "").to_ascii_lowercase();
    let name = loose(name);
    let name = ["in", "block=", "blk="].iter().find_map(|prefix| name.strip_prefix(prefix))?;
    let starts = ('\0'..=char::MAX).step_by(ALIGNMENT);
    let mut blocks =
        starts.filter_map(|at| find_unicode_block(at).filter(|own| own.start() == at.into()));
    let block = blocks.find(|block| loose(block.name()) == name)?;
    Some(class(&Set::range(block.start(), block.end()), false))
}

fn known_to_regex(name: &str) -> Option<ClassUnicode> {
    let composed = COMPOSED.iter().find(|(known, _)| name.eq_ignore_ascii_case(known));
    let pattern = composed.map_or_else(|| format!(r"\p{{{name}}}"), |&(_, pattern)| pattern.into());
    Some(match regex_syntax::parse(&pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => class,
        HirKind::Literal(only) => {
            let only = String::from_utf8_lossy(&only.0);
            ClassUnicode::new(only.chars().map(|only| ClassUnicodeRange::new(only, only)))
        }
        _ => ClassUnicode::empty(),
    })
}

/// The characters of a set. A surrogate is none, as the input is UTF-8.
pub fn class(set: &Set, ignores_case: bool) -> ClassUnicode {
    let cased = |&range: &(u32, u32)| if ignores_case { in_both_cases(range) } else { [range; 2] };
    let ranges = set.ranges.iter().flat_map(cased);
    let ranges = ranges.filter_map(|(first, last)| characters(first, last).ok());
    let mut class = ClassUnicode::new(ranges.map(|(a, b)| ClassUnicodeRange::new(a, b)));
    class.union(&set.properties);
    class
}

/// ANTLR maps the two ends of a range and not what is between them. It leaves the range alone if
/// they differ in case, or if the results differ in length.
fn in_both_cases((first, last): (u32, u32)) -> [(u32, u32); 2] {
    let [lower, upper] = [
        (mapped(first, char::to_lowercase), mapped(last, char::to_lowercase)),
        (mapped(first, char::to_uppercase), mapped(last, char::to_uppercase)),
    ];
    let is_mixed = (lower.0 == first) != (lower.1 == last);
    let length = |(first, last): (u32, u32)| last.checked_sub(first);
    match is_mixed || length(lower) != length(upper) || length(lower).is_none() {
        true => [(first, last); 2],
        false => [lower, upper],
    }
}

/// What `map` makes of a code point, if that is one character.
fn mapped<I: ExactSizeIterator<Item = char>>(point: u32, map: fn(char) -> I) -> u32 {
    let single = char::from_u32(point).map(map).filter(|mapped| mapped.len() == 1);
    single.and_then(|mut mapped| mapped.next()).map_or(point, u32::from)
}
