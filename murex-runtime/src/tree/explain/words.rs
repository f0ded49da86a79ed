//! What could come at a fault, as data and as a list.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::readings::{NONE, Next};
use crate::format::byte_set::ByteSet;
use crate::report::{Expected, OpenRule, Wanted, list};
use crate::tree::format::Names;

/// The most rules and literals that a message lists.
const LISTED: usize = 16;

/// The list is `None` if it would name nothing. Names from `rules` on are literals.
pub fn wanted(
    next: &Next,
    names: &Names,
    rules: u32,
    expected: &Expected,
) -> (Vec<Wanted>, Option<String>) {
    let blank: ByteSet = b" \t\r\n".iter().copied().collect();
    let is_space = |bytes: ByteSet| bytes.contains(b' ') && (bytes - blank).is_empty();
    let own = next.begins.get(&NONE).copied().unwrap_or_default() & expected.offered();

    let text = |name| names.name(name).to_string();
    let begins = next.begins.iter().filter(|(name, _)| **name != NONE).map(|(&name, &bytes)| {
        (if name < rules { Wanted::Rule(text(name)) } else { Wanted::Literal(text(name)) }, bytes)
    });
    let continues =
        next.continues.iter().map(|(&name, &bytes)| (Wanted::RestOf(text(name)), bytes));
    let mut named: Vec<_> = begins.chain(continues).collect();
    named.sort_by(|a, b| a.0.cmp(&b.0));
    named.dedup_by(|a, b| a.0 == b.0);

    // A rule for white space is no help by its name.
    let (mut items, mut plain) = (Vec::new(), own);
    for (wanted, bytes) in &named {
        match wanted {
            Wanted::Rule(_) if is_space(*bytes) => plain |= *bytes,
            Wanted::Rule(name) => items.push(format!("`{name}`")),
            Wanted::RestOf(text) => items.push(format!("the rest of {text:?}")),
            Wanted::Literal(text) => items.push(format!("{text:?}")),
            Wanted::Byte(_) | Wanted::End => {}
        }
    }
    let words = (!items.is_empty()).then(|| {
        if items.len() > LISTED {
            items.splice(LISTED.., ["…".into()]);
        }
        let listing = expected.listing();
        let spaces = listing.bytes & plain & blank;
        let is_many = is_space(spaces) && spaces.len() > 1 && plain.len() < 64;
        items.extend(is_many.then(|| "white space".into()));
        items.extend(
            listing
                .within(if is_many { plain - blank } else { plain })
                .items()
                .map(|item| item.to_string()),
        );
        let mut words = String::new();
        let _ = list(
            &mut words,
            items.iter(),
            |words, item| words.write_str(item),
            |item| *item == "…",
        );
        words
    });

    let rest = own.iter().map(Wanted::Byte).chain(expected.listing().end.then_some(Wanted::End));
    (named.into_iter().map(|(wanted, _)| wanted).chain(rest).collect(), words)
}

/// Says so if `open` reads words, and all that it has read is a word that the grammar has as a literal.
pub fn keyword(
    open: &OpenRule,
    prefix: &[u8],
    names: &Names,
    rules: u32,
    expected: &Expected,
) -> Option<String> {
    let text = &prefix[open.offset()..];
    let is_literal = |name| names.name(name).as_bytes().eq_ignore_ascii_case(text);
    let is_keyword = text.last().is_some_and(|&last| expected.contains(last))
        && text.iter().all(u8::is_ascii_alphanumeric)
        && (rules..names.count()).any(is_literal);
    is_keyword.then(|| format!("\"{}\" is no `{}`", text.escape_ascii(), open.name()))
}
