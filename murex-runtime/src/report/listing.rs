//! A set of bytes in words: characters where the grammar speaks of characters.

use core::fmt;

use super::characters::Ranges;
use crate::format::byte_set::ByteSet;

/// The most items that a message lists.
const LISTED: usize = 32;
/// A set that lacks no more printable ASCII than this is told by what it lacks.
const FEW_MISSING: usize = 12;

/// What a message says can come next.
#[derive(Clone, Copy)]
pub struct Listing {
    pub bytes: ByteSet,
    pub end: bool,
    /// The characters that the bytes beyond ASCII begin or go on with, if they are characters.
    pub characters: Option<Ranges>,
}

#[derive(Clone, Copy)]
pub enum Item {
    Characters(char, char),
    Bytes(u8, u8),
    /// All of a kind but these ASCII bytes.
    Any(&'static str, ByteSet),
    Controls,
    More,
    End,
}

fn ascii() -> ByteSet {
    ByteSet::range(0, 0x7F)
}

impl Listing {
    /// The same with no other ASCII than is in `bytes`, and nothing beyond if that has none.
    pub fn within(self, bytes: ByteSet) -> Self {
        match (bytes - ascii()).is_empty() {
            true => Self { bytes: self.bytes & bytes, characters: None, ..self },
            false => Self { bytes: self.bytes - (ascii() - bytes), ..self },
        }
    }

    pub fn items(&self) -> impl Iterator<Item = Item> {
        let (own, high) = (self.bytes & ascii(), self.bytes - ascii());
        let is_large = (ByteSet::range(b' ', b'~') - own).len() <= FEW_MISSING;
        let all = match self.characters {
            Some(ranges) if ranges.iter().eq([(0x80, 0xD7FF), (0xE000, 0x10FFFF)]) => {
                Some("character")
            }
            None if high.len() == 128 => Some("byte"),
            _ => None,
        };
        let all = all.filter(|_| is_large);
        let any = is_large.then(|| Item::Any(all.unwrap_or("ASCII character"), ascii() - own));

        let ranges = self.characters.iter().filter(move |_| all.is_none());
        let mut ranges = ranges.flat_map(|ranges| ranges.iter()).peekable();
        let characters = core::iter::from_fn(move || {
            let (first, last) = ranges.next()?;
            // No character is a surrogate, so a range runs on across them.
            let last = ranges
                .next_if(|next| (last, next.0) == (0xD7FF, 0xE000))
                .map_or(last, |next| next.1);
            Some(range(char::from_u32(first)?, char::from_u32(last)?))
        });
        let raw = if all.is_none() && self.characters.is_none() { high } else { ByteSet::EMPTY };
        let mut items = (spelled(if is_large { ByteSet::EMPTY } else { own }))
            .chain(characters.flatten())
            .chain(raw.ranges().map(|bytes| Item::Bytes(*bytes.start(), *bytes.end())));

        let (mut count, mut is_cut) = (0, self.characters.is_some_and(|ranges| ranges.truncated));
        let listed = core::iter::from_fn(move || {
            count += 1;
            match items.next() {
                Some(item) if count <= LISTED => Some(item),
                rest => {
                    is_cut |= rest.is_some() && count == LISTED + 1;
                    core::mem::take(&mut is_cut).then_some(Item::More)
                }
            }
        });
        // An `Any` has a list of its own, which reads best at the end.
        listed.fuse().chain(self.end.then_some(Item::End)).chain(any)
    }
}

/// Two characters read better than a range of two.
fn range(first: char, last: char) -> impl Iterator<Item = Item> {
    let is_pair = u32::from(first) + 1 == u32::from(last);
    let second = is_pair.then_some(Item::Characters(last, last));
    [Item::Characters(first, if is_pair { first } else { last })].into_iter().chain(second)
}

/// Digits, letters and the rarer controls in ranges, and the rest of ASCII singly.
fn spelled(mut bytes: ByteSet) -> impl Iterator<Item = Item> {
    let joins =
        |byte: u8| byte.is_ascii_alphanumeric() || byte < b' ' && !b"\t\n\r".contains(&byte);
    let runs = core::iter::from_fn(move || {
        let first = bytes.pop()?;
        let mut last = first;
        while joins(last) && joins(last + 1) && bytes.contains(last + 1) {
            last = bytes.pop()?;
        }
        Some(range(first.into(), last.into()))
    });
    runs.flatten()
}

/// Writes `a, b or c`.
pub fn list<T>(
    f: &mut dyn fmt::Write,
    items: impl Iterator<Item = T>,
    write: impl Fn(&mut dyn fmt::Write, &T) -> fmt::Result,
    is_more: impl Fn(&T) -> bool,
) -> fmt::Result {
    let mut items = items.peekable();
    let Some(first) = items.next() else { return f.write_str("nothing") };
    write(f, &first)?;
    while let Some(item) = items.next() {
        f.write_str(if items.peek().is_none() && !is_more(&item) { " or " } else { ", " })?;
        write(f, &item)?;
    }
    Ok(())
}

fn list_items(f: &mut fmt::Formatter<'_>, items: &mut dyn Iterator<Item = Item>) -> fmt::Result {
    list(f, items, |f, item| write!(f, "{item}"), |item| matches!(item, Item::More))
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Characters(first, last) if first == last => write!(f, "{first:?}"),
            Self::Characters(first, last) => write!(f, "{first:?}..={last:?}"),
            Self::Bytes(first, last) if first == last => write!(f, "b'\\x{first:02X}'"),
            Self::Bytes(first, last) => write!(f, "b'\\x{first:02X}'..=b'\\x{last:02X}'"),
            Self::Any(kind, missing) if missing.is_empty() => write!(f, "any {kind}"),
            Self::Any(kind, missing) => {
                write!(f, "any {kind} but ")?;
                let controls = ByteSet::range(0, 0x1F);
                let lacks_all = (controls - missing).is_empty();
                let rest =
                    if lacks_all { missing - controls - ByteSet::single(0x7F) } else { missing };
                list_items(f, &mut spelled(rest).chain(lacks_all.then_some(Self::Controls)))
            }
            Self::Controls => f.write_str("a control character"),
            Self::More => f.write_str("…"),
            Self::End => f.write_str("end of input"),
        }
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        list_items(f, &mut self.items())
    }
}
