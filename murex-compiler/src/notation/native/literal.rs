//! The values of Rust's literals, for the macro's tokens and for text alike.

use std::ops::Range;

use rustc_literal_escaper::{self as escaper, EscapeError};

use super::token::Kind;
use crate::diagnostic::Native;

/// Why a literal has no value.
pub enum Fault {
    /// It is neither text nor bytes.
    Foreign,
    /// These bytes of its content break Rust's rules.
    Malformed(Range<usize>, EscapeError),
}

/// The literal with this `content` between its quotes, which are `single` or double.
pub fn value(prefix: &str, single: bool, content: &str) -> Result<Kind, Fault> {
    let whole = |error| Fault::Malformed(0..content.len(), error);
    match (prefix, single) {
        ("", true) => escaper::unescape_char(content).map(Kind::Char).map_err(whole),
        ("b", true) => escaper::unescape_byte(content).map(Kind::Byte).map_err(whole),
        ("", _) => units(|unit| escaper::unescape_str(content, unit)).map(Kind::Str),
        ("r", _) => units(|unit| escaper::check_raw_str(content, unit)).map(Kind::Str),
        ("b", _) => units(|unit| escaper::unescape_byte_str(content, unit)).map(Kind::ByteStr),
        ("br", _) => units(|unit| escaper::check_raw_byte_str(content, unit)).map(Kind::ByteStr),
        _ => Err(Fault::Foreign),
    }
}

/// The literal as its suffix makes it, and what is wrong with that suffix.
pub fn suffixed(kind: Kind, suffix: &str) -> (Kind, Option<Native>) {
    match suffix {
        "" => (kind, None),
        "i" => (Kind::AnyCase(Box::new(kind)), None),
        _ => (kind, Some(Native::Suffix(suffix.into()))),
    }
}

/// Collects what one of the escaper's functions gives to its callback, or its first error.
fn units<T, C: Default + Extend<T>>(
    unescape: impl FnOnce(&mut dyn FnMut(Range<usize>, Result<T, EscapeError>)),
) -> Result<C, Fault> {
    let mut value = Ok(C::default());
    unescape(&mut |range, unit| match (&mut value, unit) {
        (Ok(value), Ok(unit)) => value.extend([unit]),
        (Ok(_), Err(error)) if error.is_fatal() => value = Err(Fault::Malformed(range, error)),
        _ => {}
    });
    value
}
