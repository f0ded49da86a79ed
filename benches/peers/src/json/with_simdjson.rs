//! simdjson's DOM parser, in C++. It picks its vector code at run time.
//!
//! It has no mode that validates and builds nothing, so it does more than a recognizer: it fills a
//! tape, converts numbers and undoes escapes. Its parser is reused, and the tape is not looked at.

use simdjson_sys::{SIMDJSON_MAXSIZE_BYTES, SIMDJSON_PADDING, dom_ffi};

use crate::Contestant;

/// simdjson copies a document that has no padding. From this length on, that would show.
const LONG: usize = 64 << 10;

/// A long document is padded once, as if it had been read into a padded buffer. It is known again by
/// its address and length, so it must not change while the contestant lives.
pub fn contestant() -> Contestant {
    let mut parser = dom_ffi::parser_new(SIMDJSON_MAXSIZE_BYTES);
    let mut copies: Vec<(*const u8, usize, Vec<u8>)> = Vec::new();
    Contestant::recognizer("simdjson", move |text| {
        let (json, is_bare) = if text.len() < LONG {
            (text.as_bytes(), true)
        } else {
            let key = (text.as_ptr(), text.len());
            let known = copies.iter().position(|copy| (copy.0, copy.1) == key);
            let index = known.unwrap_or_else(|| {
                copies.push((key.0, key.1, [text.as_bytes(), &[0; SIMDJSON_PADDING]].concat()));
                copies.len() - 1
            });
            (&copies[index].2[..text.len()], false)
        };
        // SAFETY: either simdjson is told to pad `json`, or the copy's padding follows it.
        unsafe { dom_ffi::parser_parse(parser.pin_mut(), json, is_bare) == 0 }
    })
}
