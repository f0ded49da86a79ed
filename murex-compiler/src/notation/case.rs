//! Literals in any letter case.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::ast::Expr;
use crate::term::ByteSet;

/// `text` with each letter in any case, by Unicode's simple folding. ASCII and other letters are
/// kept apart: `k` is not the Kelvin sign.
pub fn any_case(text: &[u8]) -> Expr {
    let mut factors = Vec::new();
    for chunk in text.utf8_chunks() {
        factors.extend(chunk.valid().chars().map(character));
        factors.extend(chunk.invalid().iter().map(|&byte| any_byte_case(byte)));
    }
    Expr::seq(factors)
}

/// The text, in small letters, of which `token` is what `any_case` makes, if there is one.
pub fn caseless_text(token: &Expr) -> Option<Vec<u8>> {
    let Expr::Token(inner) = token else { return None };
    let mut text = Vec::new();
    for letter in inner.leaves() {
        match letter {
            Expr::Bytes(set) => text.push(set.iter().last()?),
            Expr::Chars(set) => text.extend(set.last()?.1.to_string().bytes()),
            _ => return None,
        }
    }
    any_case(&text).same_as(inner).then_some(text)
}

/// A byte, in both cases if it is an ASCII letter.
pub fn any_byte_case(byte: u8) -> Expr {
    let [lower, upper] = [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()];
    Expr::Bytes(ByteSet::single(lower) | ByteSet::single(upper))
}

/// Whether two characters differ in their case at most.
pub fn are_one_letter(a: char, b: char) -> bool {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(a, a)]);
    class.case_fold_simple();
    class.iter().any(|range| (range.start()..=range.end()).contains(&b))
}

fn character(character: char) -> Expr {
    if character.is_ascii() {
        return any_byte_case(character as u8);
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    class.difference(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]));
    Expr::class(&class)
}
