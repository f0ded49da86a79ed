//! Offsets, lines and columns, counted a chunk at a time.

/// The end of the input so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub offset: usize,
    /// The line feeds so far.
    pub line_feeds: usize,
    /// The characters begun since the last line feed.
    pub characters: usize,
    /// The last three bytes, the latest last.
    tail: [u8; 3],
}

/// Whether UTF-8 has `byte` inside characters, and not at their start.
pub const fn is_continuation(byte: u8) -> bool {
    (byte as i8) < -0x40
}

/// Whether `byte` is likely to be of a name or a number.
pub const fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// The length of a character that begins with `lead`, or 1 if none does.
pub const fn sequence_length(lead: u8) -> usize {
    match lead {
        0xC2..=0xDF => 2,
        0xE0..=0xEF => 3,
        0xF0..=0xF4 => 4,
        _ => 1,
    }
}

impl Position {
    #[must_use]
    pub fn after(mut self, chunk: &[u8]) -> Self {
        self.offset = self.offset.saturating_add(chunk.len());
        let mut line = chunk;
        if let Some(last) = memchr::memrchr(b'\n', chunk) {
            let count = 1 + memchr::memchr_iter(b'\n', &chunk[..last]).count();
            self.line_feeds = self.line_feeds.saturating_add(count);
            self.characters = 0;
            line = &chunk[last + 1..];
        }
        self.characters = self.characters.saturating_add(characters(line));
        for &byte in &chunk[chunk.len().saturating_sub(3)..] {
            self.tail = [self.tail[1], self.tail[2], byte];
        }
        self
    }

    /// The bytes of a character that has begun and not ended.
    pub fn unfinished(&self) -> &[u8] {
        let lead = self.tail.iter().rposition(|&byte| !is_continuation(byte));
        match lead.map(|lead| &self.tail[lead..]) {
            Some(begun) if begun.len() < sequence_length(begun[0]) => begun,
            _ => &[],
        }
    }
}

/// Counts in blocks whose sum fits a byte, which the optimiser turns into vector code.
fn characters(bytes: &[u8]) -> usize {
    let continuations = |block: &[u8]| {
        usize::from(block.iter().fold(0u8, |count, &byte| count + u8::from(is_continuation(byte))))
    };
    let (blocks, rest) = bytes.as_chunks::<128>();
    let mixed =
        blocks.iter().filter(|block| !block.iter().fold(0, |all, byte| all | byte).is_ascii());
    bytes.len() - mixed.map(|block| continuations(block)).sum::<usize>() - continuations(rest)
}
