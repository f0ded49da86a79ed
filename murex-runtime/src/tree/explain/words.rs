//! What could come at a fault, as data and as a list.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::readings::{NONE, Next};
use crate::format::byte_set::ByteSet;
use crate::report::{Choice, Expected, Shortlist, Wanted};
use crate::tree::format::Names;

/// The list is `None` if it would name nothing. Names from `rules` on are literals.
pub fn wanted(
    next: &Next,
    names: &Names,
    rules: u32,
    expected: &Expected,
) -> (Vec<Wanted>, Option<Shortlist>) {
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
            Wanted::Rule(name) => items.push(Choice::rule(name, *bytes)),
            Wanted::RestOf(text) => {
                items.push(Choice::text(format!("the rest of {text:?}"), *bytes))
            }
            Wanted::Literal(text) => items.push(Choice::text(format!("{text:?}"), *bytes)),
            Wanted::Byte(_) | Wanted::End => {}
        }
    }
    let words = (!items.is_empty()).then(|| {
        let listing = expected.listing();
        let spaces = listing.bytes & plain & blank;
        let is_many = is_space(spaces) && spaces.len() > 1 && plain.len() < 64;
        items.extend(is_many.then(|| Choice::text("white space".into(), spaces)));
        items.extend(Choice::characters(&listing.within(if is_many {
            plain - blank
        } else {
            plain
        })));
        Shortlist::new(items)
    });

    let rest = own.iter().map(Wanted::Byte).chain(expected.listing().end.then_some(Wanted::End));
    (named.into_iter().map(|(wanted, _)| wanted).chain(rest).collect(), words)
}
