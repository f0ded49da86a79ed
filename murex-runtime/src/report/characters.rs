//! Reads expected bytes beyond ASCII as characters, by trying the rest of each on the grammar.

use alloc::vec::Vec;

use super::position::{is_continuation, sequence_length};
use crate::engine::deterministic::Cursor;
use crate::engine::general::{Lease, Stacks};
use crate::engine::machine::Machine;
use crate::format::Table;
use crate::format::byte_set::ByteSet;

/// The lowest few of a set of numbers, as ascending inclusive ranges.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ranges {
    /// Three bytes a number, so that an error stays under the size at which clippy objects to it.
    ranges: [[[u8; 3]; 2]; 4],
    length: u8,
    /// Higher numbers were left out.
    pub truncated: bool,
}

impl Ranges {
    /// Some characters, none of which is listed.
    pub const UNLISTED: Self = Self { ranges: [[[0; 3]; 2]; 4], length: 0, truncated: true };

    pub fn iter(self) -> impl Iterator<Item = (u32, u32)> {
        let number = |[a, b, c]: [u8; 3]| u32::from_le_bytes([a, b, c, 0]);
        self.ranges
            .into_iter()
            .take(self.length.into())
            .map(move |[first, last]| (number(first), number(last)))
    }

    fn push(&mut self, first: u32, last: u32) {
        let length = usize::from(self.length);
        let full = length == self.ranges.len();
        let bytes = |number: u32| [0, 8, 16].map(|shift| (number >> shift) as u8);
        match self.iter().last() {
            _ if self.truncated => {}
            Some(before) if before.1 + 1 == first => self.ranges[length - 1][1] = bytes(last),
            _ if full => self.truncated = true,
            _ => {
                self.ranges[length] = [bytes(first), bytes(last)];
                self.length += 1;
            }
        }
    }

    /// Adds each of `prefixes`, followed by `bits` bits that are one of `suffixes`.
    fn push_product(&mut self, prefixes: (u32, u32), bits: usize, suffixes: &Self) {
        if suffixes.iter().eq([(0, (1 << bits) - 1)]) {
            return self.push(prefixes.0 << bits, ((prefixes.1 + 1) << bits) - 1);
        }
        for prefix in prefixes.0..=prefixes.1 {
            for (first, last) in suffixes.iter() {
                self.push(prefix << bits | first, prefix << bits | last);
            }
            self.truncated |= suffixes.truncated;
        }
    }
}

/// An engine that can try bytes from any place where it has been.
trait Scout {
    type Place;

    fn class(&self, byte: u8) -> u8;
    fn after(&mut self, place: &Self::Place, byte: u8) -> Option<Self::Place>;
    fn next_bytes(&mut self, place: &Self::Place) -> Option<ByteSet>;
}

impl Scout for &Table<'_> {
    type Place = Cursor;

    fn class(&self, byte: u8) -> u8 {
        Table::class(self, byte)
    }

    fn after(&mut self, place: &Cursor, byte: u8) -> Option<Cursor> {
        let mut cursor = place.clone();
        cursor.step(self, byte).ok().map(|()| cursor)
    }

    fn next_bytes(&mut self, place: &Cursor) -> Option<ByteSet> {
        place.next_bytes(self)
    }
}

impl Scout for (Lease, &[u8]) {
    type Place = Vec<Stacks>;

    fn class(&self, byte: u8) -> u8 {
        self.1[usize::from(byte)]
    }

    fn after(&mut self, place: &Vec<Stacks>, byte: u8) -> Option<Vec<Stacks>> {
        self.0.rewind(place);
        self.0.step(byte).map(|_| self.0.heads())
    }

    fn next_bytes(&mut self, place: &Vec<Stacks>) -> Option<ByteSet> {
        self.0.rewind(place);
        Some(self.0.next_bytes())
    }
}

/// Whether `bytes` can do nothing but go on with a character.
pub fn all_continue(bytes: ByteSet) -> bool {
    !bytes.is_empty() && (bytes - ByteSet::range(0x80, 0xBF)).is_empty()
}

/// The code points beyond ASCII that begin with `begun` and then one of `bytes`, or `None` if the
/// grammar does not read those bytes as UTF-8.
pub fn expected(machine: &Machine, begun: &[u8], bytes: ByteSet) -> Option<Ranges> {
    let bytes = bytes - ByteSet::range(0, 0x7F);
    let tables = machine.tables.get();
    if bytes.is_empty() {
        Some(Ranges::default())
    } else if begun.is_empty() && bytes.iter().any(|byte| sequence_length(byte) == 1) {
        None
    } else if tables.is_deterministic() {
        code_points(&mut &tables.table, &machine.cursor.shallow_copy(), begun, bytes)
    } else {
        let general = machine.to_general();
        let heads = general.heads();
        code_points(&mut (general, tables.automaton.classes), &heads, begun, bytes)
    }
}

fn code_points<S: Scout>(
    scout: &mut S,
    place: &S::Place,
    begun: &[u8],
    bytes: ByteSet,
) -> Option<Ranges> {
    let lead_bits = |lead: u8| u32::from(lead & 0x7F >> sequence_length(lead));
    let mut found = Ranges::default();
    if let [lead, rest @ ..] = begun {
        let prefix = rest.iter().fold(lead_bits(*lead), |bits, byte| bits << 6 | payload(*byte));
        let missing = sequence_length(*lead) - begun.len();
        let rest = suffixes(scout, place, missing)?;
        add(&mut found, prefix, missing, sequence_length(*lead), &rest)?;
    } else {
        let mut known: Option<((u8, usize), Ranges)> = None;
        for lead in bytes.iter() {
            let missing = sequence_length(lead) - 1;
            let kind = (scout.class(lead), missing);
            let rest = match known {
                Some((before, rest)) if before == kind => rest,
                _ => {
                    let place = scout.after(place, lead)?;
                    all_continue(scout.next_bytes(&place)?).then_some(())?;
                    suffixes(scout, &place, missing)?
                }
            };
            known = Some((kind, rest));
            add(&mut found, lead_bits(lead), missing, missing + 1, &rest)?;
            if found.truncated {
                break;
            }
        }
    }
    let ends = found.iter().flat_map(|range| [range.0, range.1]);
    ends.map(char::from_u32).all(|end| end.is_some()).then_some(found)
}

/// Adds the characters of `length` bytes that are `prefix` and then `missing` bytes of `rest`. An
/// overlong form is bytes and not a character, and gives `None`.
fn add(
    found: &mut Ranges,
    prefix: u32,
    missing: usize,
    length: usize,
    rest: &Ranges,
) -> Option<()> {
    let least = char::from_u32(prefix << (6 * missing) | rest.iter().next()?.0)?;
    (least.len_utf8() == length).then(|| found.push_product((prefix, prefix), 6 * missing, rest))
}

fn payload(byte: u8) -> u32 {
    debug_assert!(is_continuation(byte));
    u32::from(byte & 0x3F)
}

/// The payloads of the sequences of `length` continuation bytes that can come next, if any can.
fn suffixes<S: Scout>(scout: &mut S, place: &S::Place, length: usize) -> Option<Ranges> {
    let mut found = Ranges::default();
    if length == 0 {
        found.push(0, 0);
        return Some(found);
    }
    let mut first = 0x80;
    while first <= 0xBF && !found.truncated {
        let same = (first..=0xBF).take_while(|&byte| scout.class(byte) == scout.class(first));
        let last = same.last()?;
        if let Some(place) = scout.after(place, first) {
            let rest = suffixes(scout, &place, length - 1)?;
            found.push_product((payload(first), payload(last)), 6 * (length - 1), &rest);
        }
        first = last + 1;
    }
    (found.length > 0).then_some(found)
}
