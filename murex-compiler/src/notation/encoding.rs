//! Turns a file's bytes into text, however an editor saved them.

pub struct Decoded {
    /// With LF line ends and no byte order mark.
    pub text: String,
    /// Some bytes were not UTF-8 and were taken for Windows-1252, which is safe in comments alone.
    pub guessed: bool,
}

/// `None` if the bytes are not text.
pub fn decode(bytes: &[u8]) -> Option<Decoded> {
    let mut guessed = false;
    // Grammars begin with ASCII, so where a byte order mark is missing, the zeros tell.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => {
            let mut text = String::with_capacity(bytes.len());
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().map(|&byte| legacy(byte)));
                guessed |= !chunk.invalid().is_empty();
            }
            text
        }
    };
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    (!text.contains('\0')).then_some(Decoded { text, guessed })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}

/// Latin-1, with the punctuation of Windows-1252 so that an error can name it.
fn legacy(byte: u8) -> char {
    match byte {
        0x85 => '…',
        0x91 => '‘',
        0x92 => '’',
        0x93 => '“',
        0x94 => '”',
        0x96 => '–',
        0x97 => '—',
        _ => char::from(byte),
    }
}
