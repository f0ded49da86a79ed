//! Palindromes of even length over `a` and `b`.

use crate::dice::Dice;

pub const INVALID: &[&str] = &["a", "ab", "aba", "abab", "abbaa", "acca"];

pub fn random(length: u32) -> String {
    mirror(Dice::new(6).spell("ab", length / 2..=length / 2))
}

/// Short palindromes, each ending in a line feed.
pub fn lines(count: u32) -> String {
    Dice::new(7).list(count..=count, "", |dice| mirror(dice.spell("ab", 1..=20)) + "\n")
}

fn mirror(half: String) -> String {
    half.chars().chain(half.chars().rev()).collect()
}
