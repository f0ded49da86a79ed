//! The tokens of the macro's own syntax, in a flat list so that no depth of nesting recurses.

use std::sync::Arc;

use crate::diagnostic::Place;

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub place: Place,
}

/// Every `Open` has its `Close`.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A raw identifier keeps its `r#`, so that it never equals a word of the syntax.
    Ident(Arc<str>),
    Punct(char),
    Open(Bracket),
    Close(Bracket),
    Char(char),
    Byte(u8),
    Str(String),
    ByteStr(Vec<u8>),
    /// One of those four, with the suffix `i`.
    AnyCase(Box<Kind>),
    /// Holds the value of a plain integer, saturated.
    Number(Option<u32>),
    /// Something that has been reported.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    /// Around a fragment that a `macro_rules!` macro passes on.
    Invisible,
}

impl Kind {
    /// The number that a literal such as `1_000` or `0x10` stands for.
    pub fn number(written: &str) -> Self {
        let (digits, base) = match written.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0o", digits)) => (digits, 8),
            Some(("0b", digits)) => (digits, 2),
            _ => (written, 10),
        };
        Self::Number(match u32::from_str_radix(&digits.replace('_', ""), base) {
            Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => Some(u32::MAX),
            value => value.ok(),
        })
    }
}
