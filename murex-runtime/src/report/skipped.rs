//! Finds the expected bytes that could only begin skipped text, which a message leaves out.
//!
//! The tables do not tell skipped text from tokens, so this tries each byte that can begin it, and
//! looks whether what can follow is what follows in skipped text.

use crate::engine::limits::Limits;
use crate::engine::machine::Machine;
use crate::format::Tables;
use crate::format::byte_set::ByteSet;

/// One way for skipped text to begin.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    /// Its first byte.
    pub byte: u8,
    /// The byte may be all of it.
    pub is_whole: bool,
    /// The bytes that can come second.
    pub seconds: ByteSet,
}

impl Opening {
    /// The length of its record.
    pub const BYTES: usize = 34;

    /// Its record in the tables.
    pub fn encode(self) -> [u8; Self::BYTES] {
        let mut record = [self.byte; Self::BYTES];
        record[1] = self.is_whole.into();
        record[2..].copy_from_slice(&self.seconds.to_bitmap());
        record
    }

    fn decode([byte, is_whole, seconds @ ..]: &[u8; Self::BYTES]) -> Self {
        Self { byte: *byte, is_whole: *is_whole != 0, seconds: ByteSet::from_bitmap(seconds) }
    }
}

pub fn openings<'a>(tables: &Tables<'a>) -> impl Iterator<Item = Opening> + Clone + use<'a> {
    tables.openings.iter().map(Opening::decode)
}

/// Those of the `expected` bytes that a message leaves out.
pub fn skipped(machine: &Machine, expected: ByteSet) -> ByteSet {
    let openings = openings(machine.tables.get());
    let firsts: ByteSet = openings.clone().map(|opening| opening.byte).collect();
    if (expected | firsts).is_free_text() || !(firsts - expected).is_empty() {
        return ByteSet::EMPTY;
    }
    let only_skips = |opening: &Opening| {
        let mut machine = machine.clone();
        machine.feed(&[opening.byte], 0, &Limits::default()).is_ok() && {
            let next = machine.next_bytes();
            if opening.is_whole { firsts - next } else { next - opening.seconds }.is_empty()
        }
    };
    openings.filter(only_skips).map(|opening| opening.byte).collect()
}
