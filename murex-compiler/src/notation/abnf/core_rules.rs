//! The core rules. None refers to another, so a grammar that redefines one leaves the rest alone.

use crate::diagnostic::Place;
use crate::notation::ast::Expr;
use crate::term::ByteSet;

pub const NAMES: [&str; 16] = [
    "ALPHA", "BIT", "CHAR", "CR", "CRLF", "CTL", "DIGIT", "DQUOTE", "HEXDIG", "HTAB", "LF", "LWSP",
    "OCTET", "SP", "VCHAR", "WSP",
];

/// The usual spelling of `name`, if it is a core rule's.
pub fn spelling(name: &str) -> Option<&'static str> {
    NAMES.into_iter().find(|core| core.eq_ignore_ascii_case(name))
}

/// The body of the core rule with this usual spelling.
pub fn body(name: &str) -> Option<Expr> {
    let bytes = |test: fn(&u8) -> bool| Expr::Bytes((0..=u8::MAX).filter(test).collect());
    let text = |text: &str| Expr::Literal(text.into());
    Some(match name {
        "ALPHA" => bytes(u8::is_ascii_alphabetic),
        "BIT" => bytes(|byte| b"01".contains(byte)),
        "CHAR" => Expr::Bytes(ByteSet::range(1, 0x7F)),
        "CR" => text("\r"),
        "CRLF" => text("\r\n"),
        "CTL" => bytes(u8::is_ascii_control),
        "DIGIT" => bytes(u8::is_ascii_digit),
        "DQUOTE" => text("\""),
        "HEXDIG" => bytes(u8::is_ascii_hexdigit),
        "HTAB" => text("\t"),
        "LF" => text("\n"),
        "LWSP" => {
            let folded = Expr::Seq(vec![text("\r\n"), Expr::Bytes(white_space())]);
            Expr::Union(vec![Expr::Bytes(white_space()), folded]).repeat(0, None, Place::Whole)
        }
        "OCTET" => Expr::Bytes(ByteSet::ALL),
        "SP" => text(" "),
        "VCHAR" => bytes(u8::is_ascii_graphic),
        "WSP" => Expr::Bytes(white_space()),
        _ => return None,
    })
}

/// Space and tab.
pub fn white_space() -> ByteSet {
    ByteSet::single(b' ') | ByteSet::single(b'\t')
}
