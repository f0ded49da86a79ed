//! What can come next, as a set to ask and as words to read.

use core::fmt;

use super::characters::{self, Ranges};
use super::position::Position;
use crate::byte_set::ByteSet;
use crate::machine::Machine;

/// The most items that a message lists.
const LISTED: usize = 16;

/// What can come next: every byte with which some sentence goes on, and no other.
///
/// It prints as a short list, in characters where the grammar speaks of characters.
///
/// ```
/// let error = murex::murex!("caf" ('e' | 'é')?).validate("cafz").unwrap_err();
/// let expected = error.expected();
/// assert!(expected.contains(b'e') && expected.contains(0xC3) && expected.allows_end());
/// assert_eq!(expected.to_string(), "'e', 'é' or end of input");
/// ```
#[derive(Clone, Copy)]
pub struct Expected {
    bytes: [u8; 32],
    end: bool,
    /// The characters that the bytes beyond ASCII begin or go on with, if they are characters.
    characters: Option<Ranges>,
}

impl Expected {
    pub(crate) const NOTHING: Self = Self { bytes: [0; 32], end: false, characters: None };

    pub(crate) fn of(machine: &Machine, position: &Position) -> Self {
        let bytes = machine.next_bytes();
        let begun = if characters::all_continue(bytes) { position.unfinished() } else { &[] };
        let characters = characters::expected(machine, begun, bytes);
        Self { bytes: bytes.to_bitmap(), end: machine.is_accepting(), characters }
    }

    /// Whether some sentence goes on with `byte`.
    ///
    /// ```
    /// let expected = murex::murex!('a' | 'b').stream().expected();
    /// assert!(expected.contains(b'a') && !expected.contains(b'c'));
    /// ```
    #[must_use]
    pub fn contains(&self, byte: u8) -> bool {
        self.bytes().contains(byte)
    }

    /// Whether the input may end here.
    ///
    /// ```
    /// assert!(murex::murex!('a'*).stream().expected().allows_end());
    /// assert!(!murex::murex!('a'+).stream().expected().allows_end());
    /// ```
    #[must_use]
    pub fn allows_end(&self) -> bool {
        self.end
    }

    pub(crate) fn bytes(&self) -> ByteSet {
        ByteSet::from_bitmap(&self.bytes)
    }

    fn items(&self) -> impl Iterator<Item = Item> {
        let ascii = self.bytes() & ByteSet::range(0, 0x7F);
        let ascii = ascii.ranges().map(|range| ((*range.start()).into(), (*range.end()).into()));
        let beyond = self.characters.iter().flat_map(|ranges| ranges.as_slice().iter().copied());
        let mut ranges = ascii.chain(beyond).peekable();
        let characters = core::iter::from_fn(move || {
            let (first, mut last): (u32, u32) = ranges.next()?;
            // No character is a surrogate, so a range runs on across them.
            while let Some(next) =
                ranges.next_if(|next| next.0 == last + 1 || (last, next.0) == (0xD7FF, 0xE000))
            {
                last = next.1;
            }
            Some(Item::Characters(char::from_u32(first)?, char::from_u32(last)?))
        });
        let raw = match self.characters {
            Some(_) => ByteSet::EMPTY,
            None => self.bytes() & ByteSet::range(0x80, 0xFF),
        };
        characters
            .flat_map(Item::split)
            .chain(raw.ranges().map(|r| Item::Bytes(*r.start(), *r.end())))
    }
}

#[derive(Clone, Copy)]
enum Item {
    Characters(char, char),
    Bytes(u8, u8),
    More,
    End,
}

impl Item {
    /// Two characters read better than a range of two.
    fn split(self) -> impl Iterator<Item = Self> {
        let items = match self {
            Self::Characters(first, last) if u32::from(first) + 1 == u32::from(last) => {
                [Some(Self::Characters(first, first)), Some(Self::Characters(last, last))]
            }
            item => [Some(item), None],
        };
        items.into_iter().flatten()
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Characters(first, last) if first == last => write!(f, "{first:?}"),
            Self::Characters(first, last) => write!(f, "{first:?}..={last:?}"),
            Self::Bytes(first, last) if first == last => write!(f, "b'\\x{first:02X}'"),
            Self::Bytes(first, last) => write!(f, "b'\\x{first:02X}'..=b'\\x{last:02X}'"),
            Self::More => f.write_str("…"),
            Self::End => f.write_str("end of input"),
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let more = self.items().nth(LISTED).is_some()
            || self.characters.is_some_and(|ranges| ranges.truncated);
        let last = [more.then_some(Item::More), self.end.then_some(Item::End)];
        let mut items = self.items().take(LISTED).chain(last.into_iter().flatten()).peekable();
        let Some(first) = items.next() else { return f.write_str("nothing") };
        write!(f, "{first}")?;
        while let Some(item) = items.next() {
            let closes = items.peek().is_none() && !matches!(item, Item::More);
            write!(f, "{}{item}", if closes { " or " } else { ", " })?;
        }
        Ok(())
    }
}

impl fmt::Debug for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expected({self})")
    }
}

impl PartialEq for Expected {
    fn eq(&self, other: &Self) -> bool {
        (self.bytes, self.end) == (other.bytes, other.end)
    }
}

impl Eq for Expected {}
