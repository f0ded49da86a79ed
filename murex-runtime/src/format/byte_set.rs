//! Sets of bytes: the terminals of a grammar.

use core::fmt;
use core::ops::{BitAnd, BitOr, BitOrAssign, RangeInclusive, Sub};

/// A set of bytes.
// Two plain fields and forced inlining, because the compiler runs unoptimised inside the macro.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet {
    low: u128,
    high: u128,
}

impl ByteSet {
    pub const EMPTY: Self = Self { low: 0, high: 0 };
    pub const ALL: Self = Self { low: !0, high: !0 };

    #[inline(always)]
    pub const fn single(byte: u8) -> Self {
        let bit = 1 << (byte & 127);
        if byte < 128 { Self { low: bit, high: 0 } } else { Self { low: 0, high: bit } }
    }

    /// The bytes from `first` to `last`, both included.
    pub fn range(first: u8, last: u8) -> Self {
        (Self::below(last) | Self::single(last)) - Self::below(first)
    }

    fn below(byte: u8) -> Self {
        let bits = (1 << (byte & 127)) - 1;
        if byte < 128 { Self { low: bits, high: 0 } } else { Self { low: !0, high: bits } }
    }

    #[inline(always)]
    pub const fn contains(self, byte: u8) -> bool {
        let half = if byte < 128 { self.low } else { self.high };
        half >> (byte & 127) & 1 != 0
    }

    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.low | self.high == 0
    }

    pub const fn len(self) -> usize {
        (self.low.count_ones() + self.high.count_ones()) as usize
    }

    /// Whether it has nearly all of printable ASCII, as what can come in a string or a comment does.
    pub fn is_free_text(self) -> bool {
        (Self::range(b' ', b'~') - self).len() < 8
    }

    /// Removes and returns the least byte.
    #[inline(always)]
    pub const fn pop(&mut self) -> Option<u8> {
        if self.low != 0 {
            let byte = self.low.trailing_zeros() as u8;
            self.low &= self.low - 1;
            Some(byte)
        } else if self.high != 0 {
            let byte = self.high.trailing_zeros() as u8;
            self.high &= self.high - 1;
            Some(byte + 128)
        } else {
            None
        }
    }

    /// The bytes, in ascending order.
    pub fn iter(mut self) -> impl Iterator<Item = u8> {
        core::iter::from_fn(move || self.pop())
    }

    /// The maximal runs of consecutive bytes, in ascending order.
    pub fn ranges(mut self) -> impl Iterator<Item = RangeInclusive<u8>> {
        core::iter::from_fn(move || {
            let first = self.pop()?;
            let mut last = first;
            while last < u8::MAX && self.contains(last + 1) {
                last = self.pop()?;
            }
            Some(first..=last)
        })
    }

    /// A bitmap in which byte `b` is bit `b % 8` of element `b / 8`.
    pub fn to_bitmap(self) -> [u8; 32] {
        let mut bitmap = [0; 32];
        bitmap[..16].copy_from_slice(&self.low.to_le_bytes());
        bitmap[16..].copy_from_slice(&self.high.to_le_bytes());
        bitmap
    }

    #[inline]
    pub fn from_bitmap(bitmap: &[u8; 32]) -> Self {
        let (halves, _) = bitmap.as_chunks();
        Self { low: u128::from_le_bytes(halves[0]), high: u128::from_le_bytes(halves[1]) }
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high }
    }
}

impl BitOrAssign for ByteSet {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self { low: self.low & other.low, high: self.high & other.high }
    }
}

impl Sub for ByteSet {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { low: self.low & !other.low, high: self.high & !other.high }
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        bytes.into_iter().fold(Self::EMPTY, |set, byte| set | Self::single(byte))
    }
}

impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.ranges()).finish()
    }
}
