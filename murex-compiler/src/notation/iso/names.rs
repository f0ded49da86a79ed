//! Which rules a run of words names.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::productions::terminals::is_empty_word;
use crate::notation::productions::{Kind, Token};

/// The most words of a name that is looked for among others.
const LONGEST: usize = 12;

pub struct Names {
    exact: FxHashSet<String>,
    /// Each name by its letters: the spaces in one of ISO's do not count.
    closed_up: FxHashMap<String, String>,
    has_commas: bool,
}

impl Names {
    pub fn new<'a>(defined: impl Iterator<Item = &'a str>, has_commas: bool) -> Self {
        let (mut exact, mut closed_up) = (FxHashSet::default(), FxHashMap::default());
        for name in defined {
            exact.insert(name.to_owned());
            closed_up.entry(name.replace(' ', "")).or_insert_with(|| name.to_owned());
        }
        Self { exact, closed_up, has_commas }
    }

    fn find(&self, words: &[&str]) -> Option<&String> {
        let closed_up = || self.closed_up.get(&words.concat()).filter(|_| self.has_commas);
        self.exact.get(&words.join(" ")).or_else(closed_up)
    }

    /// Adds the tokens for the words at `ranges`, which have nothing between them.
    pub fn read(&self, mut ranges: &[Range<usize>], text: &str, tokens: &mut Vec<Token>) {
        let all: Vec<_> = ranges.iter().map(|range| &text[range.clone()]).collect();
        let (mut words, before) = (&all[..], tokens.len());
        let whole = ranges.first().zip(ranges.last()).map(|(first, last)| first.start..last.end);
        let mut are_known = true;
        while let [word, ..] = words {
            let mut lengths = (1..=words.len().min(LONGEST)).rev();
            let found = lengths.find_map(|length| Some((length, self.find(&words[..length])?)));
            let length = found.map_or(1, |(length, _)| length);
            let range = ranges[0].start..ranges[length - 1].end;
            match found {
                Some((_, name)) => tokens.push(Token { kind: Kind::Name(name.clone()), range }),
                None => are_known &= self.unknown(word, range, tokens),
            }
            (words, ranges) = (&words[length..], &ranges[length..]);
        }
        if let Some(range) = whole.filter(|_| self.has_commas && !are_known) {
            tokens.truncate(before);
            tokens.push(Token { kind: Kind::Name(all.join(" ")), range });
        }
    }

    /// Adds the tokens for a word that is no rule's name. Says whether it has a meaning all the same.
    fn unknown(&self, word: &str, range: Range<usize>, tokens: &mut Vec<Token>) -> bool {
        if is_empty_word(word) {
            tokens.push(Token { kind: Kind::Text(String::new()), range });
            return true;
        }
        if !word.split('-').all(|part| self.exact.contains(part)) {
            tokens.push(Token { kind: Kind::Name(word.into()), range });
            return false;
        }
        let mut at = range.start;
        for part in word.split('-') {
            if at > range.start {
                tokens.push(Token { kind: Kind::Minus, range: at - 1..at });
            }
            tokens.push(Token { kind: Kind::Name(part.into()), range: at..at + part.len() });
            at += part.len() + 1;
        }
        true
    }
}
