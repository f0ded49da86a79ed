//! A hash table of keywords, in which most names are settled by one probe.

use std::ops::Range;

const SLOTS: usize = 1 << 13;

pub struct Keywords<const ANY_CASE: bool> {
    words: &'static [&'static str],
    /// Indices of `words`, with linear probing.
    slots: Box<[Option<u16>; SLOTS]>,
}

impl<const ANY_CASE: bool> Keywords<ANY_CASE> {
    pub fn new(words: &'static [&'static str]) -> Self {
        let mut slots = Box::new([None; SLOTS]);
        for (index, word) in (0..).zip(words) {
            let mut slot = hash(word.as_bytes(), 0..word.len());
            while slots[slot].is_some() {
                slot = (slot + 1) % SLOTS;
            }
            slots[slot] = Some(index);
        }
        Self { words, slots }
    }

    /// The index of the keyword that is the `span` of `text`.
    #[inline]
    pub fn find(&self, text: &[u8], span: Range<usize>) -> Option<u16> {
        let mut slot = hash(text, span.clone());
        loop {
            let index = self.slots[slot]?;
            let (word, name) = (self.words[usize::from(index)].as_bytes(), &text[span.clone()]);
            if if ANY_CASE { word.eq_ignore_ascii_case(name) } else { word == name } {
                return Some(index);
            }
            slot = (slot + 1) % SLOTS;
        }
    }
}

/// Of the length and the first eight bytes, in any letter case. `span` is not empty.
#[inline]
fn hash(text: &[u8], span: Range<usize>) -> usize {
    let rest = &text[span.start..];
    let padded = || std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0));
    let head = u64::from_le_bytes(rest.first_chunk().copied().unwrap_or_else(padded));
    let own = (head | 0x2020_2020_2020_2020) << (64 - 8 * span.len().min(8));
    ((own ^ span.len() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize
}
