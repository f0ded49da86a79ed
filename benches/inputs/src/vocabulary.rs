//! Words, names, addresses and dates, shared by the generators.

use std::ops::RangeInclusive;

use crate::dice::Dice;

pub const DIGITS: &str = "0123456789";
pub const BASE64: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
pub const ALPHANUMERIC: &str = BASE64.split_at(62).0;
pub const MONTHS: &[&str] =
    &["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

const ONSETS: &[&str] = &[
    "b", "br", "c", "ch", "d", "f", "g", "gr", "h", "j", "k", "l", "m", "n", "p", "pl", "qu", "r",
    "s", "sh", "st", "t", "th", "v", "w", "z",
];
const RIMES: &[&str] = &[
    "a", "ack", "al", "an", "ay", "e", "ed", "en", "er", "est", "ex", "i", "ing", "is", "o", "on",
    "or", "out", "u", "um",
];
const SHORT_WORDS: &[&str] =
    &["the", "of", "and", "to", "a", "in", "is", "that", "for", "it", "with", "as", "on", "not"];

impl Dice {
    /// A pronounceable word in lower case. There are millions, so a cache cannot learn them.
    pub fn word(&mut self) -> String {
        let syllables = self.pick(&[1, 1, 1, 2, 2, 3]);
        (0..syllables).flat_map(|_| [self.pick(ONSETS), self.pick(RIMES)]).collect()
    }

    pub fn name(&mut self) -> String {
        let mut word = self.word();
        word[..1].make_ascii_uppercase();
        word
    }

    pub fn full_name(&mut self) -> String {
        self.list(2..=3, " ", Self::name)
    }

    /// Words with spaces between them and no punctuation.
    pub fn phrase(&mut self, words: RangeInclusive<u32>) -> String {
        self.list(words, " ", |dice| {
            if dice.chance(35) { dice.pick(SHORT_WORDS).to_owned() } else { dice.word() }
        })
    }

    pub fn sentence(&mut self) -> String {
        let clauses = self.list(1..=2, ", ", |dice| dice.phrase(2..=7));
        format!("{} {clauses}{}", self.name(), self.pick(&[".", ".", ".", "?", "!"]))
    }

    /// A word in a script that takes two, three or four bytes a character.
    pub fn foreign_word(&mut self) -> String {
        let (first, last) =
            self.pick(&[('à', 'ö'), ('а', 'я'), ('ぁ', 'ん'), ('一', '龥'), ('😀', '🙏')]);
        (0..self.roll(1..=7))
            .filter_map(|_| char::from_u32(self.roll(first.into()..=last.into())))
            .collect()
    }

    /// A positive number, about as likely to have any count of digits up to `digits`.
    pub fn number(&mut self, digits: u32) -> String {
        self.spell(&DIGITS[1..], 1..=1) + &self.spell(DIGITS, 0..=digits - 1)
    }

    pub fn hex(&mut self, length: RangeInclusive<u32>) -> String {
        self.spell("0123456789abcdef", length)
    }

    pub fn token(&mut self, length: RangeInclusive<u32>) -> String {
        self.spell(ALPHANUMERIC, length)
    }

    pub fn domain(&mut self) -> String {
        let prefix = self.pick(&["", "", "", "www.", "mail.", "eu-1.", "cdn2."]);
        format!("{prefix}{}.{}", self.word(), self.pick(&["example", "test", "example.com"]))
    }

    pub fn ipv4(&mut self) -> String {
        format!("{}.{}", self.pick(&["192.0.2", "198.51.100", "203.0.113"]), self.roll(1..=254))
    }

    pub fn ipv6(&mut self) -> String {
        if self.chance(30) {
            format!("2001:db8:{}", self.list(6..=6, ":", |dice| dice.hex(1..=4)))
        } else {
            format!("2001:db8::{}", self.list(1..=4, ":", |dice| dice.hex(1..=4)))
        }
    }

    pub fn mailbox(&mut self) -> String {
        let separator = self.pick(&[".", ".", "_", "+"]);
        format!("{}@{}", self.list(1..=2, separator, Self::word), self.domain())
    }

    pub fn clock(&mut self) -> String {
        format!("{:02}:{:02}:{:02}", self.roll(0..=23), self.roll(0..=59), self.roll(0..=59))
    }

    pub fn zone(&mut self) -> &'static str {
        self.pick(&["+0000", "+0100", "+0200", "+0530", "+0900", "-0500", "-0800"])
    }

    /// Such as `Tue, 04 Mar 2025 17:20:09`, with no zone.
    pub fn date(&mut self) -> String {
        let weekday = self.pick(&["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]);
        let (day, month, year) = (self.roll(1..=28), self.pick(MONTHS), self.roll(1998..=2026));
        format!("{weekday}, {day:02} {month} {year} {}", self.clock())
    }

    /// A comment in round brackets, as in mail and SIP headers. Some nest, and some hold escapes.
    pub fn comment(&mut self) -> String {
        let inner = self.maybe(20, |dice| format!(" {}", dice.comment()));
        let escape = self.maybe(5, |_| r" :-\)".to_owned());
        format!("({}{inner}{escape})", self.phrase(1..=4))
    }
}
