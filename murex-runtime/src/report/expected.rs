//! What can come next, as a set to ask and as words to read.

use core::fmt;

use super::characters::{self, Ranges};
use super::listing::Listing;
use super::position::Position;
use super::skipped::skipped;
use crate::engine::machine::Machine;
use crate::format::byte_set::ByteSet;

/// What can come next: every byte with which some sentence goes on, and no other.
///
/// It prints as a short list, in characters where the grammar speaks of characters. Where a
/// fault is inside a character, the list is of all that could stand in that character's place.
/// What could only begin text that `#![skip(…)]` skips is in the set, and not in the list.
/// With a lexer, an error has the bytes that the wanted tokens begin with.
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
    /// The ASCII that the list has, and whether it has the end.
    listed: ([u8; 16], bool),
    /// The characters that the bytes beyond ASCII begin or go on with, if they are characters.
    characters: Option<Ranges>,
}

impl Expected {
    pub(crate) const NOTHING: Self =
        Self { bytes: [0; 32], end: false, listed: ([0; 16], false), characters: None };

    pub(crate) fn of(machine: &Machine, position: &Position) -> Self {
        let bytes = machine.next_bytes();
        let begun = if characters::all_continue(bytes) { position.unfinished() } else { &[] };
        let end = machine.is_accepting();
        let tokens = bytes - skipped(machine, bytes);
        let listed = if tokens.is_empty() && !end { bytes } else { tokens };
        let characters = characters::expected(machine, begun, listed);
        let (bytes, listed) = (bytes.to_bitmap(), listed.to_bitmap());
        Self { bytes, end, listed: (core::array::from_fn(|index| listed[index]), end), characters }
    }

    /// The first bytes of some tokens. Those beyond ASCII are taken to begin characters if they can.
    pub(crate) fn starts(bytes: ByteSet, end: bool) -> Self {
        let high = bytes - ByteSet::range(0, 0x7F);
        let are_leads = !high.is_empty() && (high - ByteSet::range(0xC2, 0xF4)).is_empty();
        let bytes = bytes.to_bitmap();
        let listed = (core::array::from_fn(|index| bytes[index]), end);
        Self { bytes, end, listed, characters: are_leads.then_some(Ranges::UNLISTED) }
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

    pub(crate) fn listing(&self) -> Listing {
        let mut bytes = self.bytes;
        bytes[..16].copy_from_slice(&self.listed.0);
        Listing {
            bytes: ByteSet::from_bitmap(&bytes),
            end: self.listed.1,
            characters: self.characters,
        }
    }

    /// The bytes that the list speaks of.
    pub(crate) fn offered(&self) -> ByteSet {
        let listing = self.listing();
        let is_ascii = listing.characters.is_some_and(|ranges| ranges.iter().next().is_none());
        if is_ascii { listing.bytes & ByteSet::range(0, 0x7F) } else { listing.bytes }
    }

    /// The same set, in the words of `other` if that speaks of characters.
    pub(crate) fn worded_as(self, other: Self) -> Self {
        if other.characters.is_some() {
            Self { bytes: self.bytes, end: self.end, ..other }
        } else {
            self
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.listing().fmt(f)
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
