//! Puts every question to the oracle and to the recognizers, and compares the answers.

use std::collections::HashMap;
use std::rc::Rc;

use fastrand::Rng;
use murex::{Error, ErrorKind, Expected, Recognizer};

use crate::expr::System;
use crate::oracle::{MAX_LENGTH, Verdict};
use crate::random::sentence;

/// A byte that no grammar has.
const FOREIGN: u8 = b'~';

pub struct Check<'a> {
    system: &'a System,
    alphabet: &'a [u8],
    recognizers: Vec<(&'static str, Recognizer)>,
    verdicts: HashMap<Vec<u8>, Rc<Verdict>>,
}

/// What can follow a prefix: bytes in ascending order, and whether the end can.
type Next = (Vec<u8>, bool);

fn next_of(expected: &Expected) -> Next {
    ((0..=u8::MAX).filter(|&byte| expected.contains(byte)).collect(), expected.allows_end())
}

fn facts(outcome: Result<(), Error>) -> Option<(ErrorKind, usize, Next)> {
    outcome.err().map(|error| (error.kind(), error.offset(), next_of(&error.expected())))
}

impl<'a> Check<'a> {
    /// The alphabet is in ascending order.
    pub fn new(
        system: &'a System,
        alphabet: &'a [u8],
        recognizers: Vec<(&'static str, Recognizer)>,
    ) -> Self {
        Self { system, alphabet, recognizers, verdicts: HashMap::new() }
    }

    fn verdict(&mut self, text: &[u8]) -> Rc<Verdict> {
        let entry = self.verdicts.entry(text.to_vec());
        entry.or_insert_with(|| Verdict::of(self.system, text).into()).clone()
    }

    fn next(&mut self, prefix: &[u8]) -> Next {
        let mut bytes = self.alphabet.to_vec();
        bytes.retain(|&byte| self.verdict(&[prefix, &[byte]].concat()).is_viable());
        (bytes, self.verdict(prefix).is_sentence())
    }

    /// Every word up to `length`. Past the byte that dooms a word, just two more are tried.
    pub fn short_words(&mut self, length: usize, rng: &mut Rng) {
        let mut words = vec![Vec::new()];
        while let Some(word) = words.pop() {
            self.word(&word, rng);
            let hopeful = self.verdict(&word[..word.len().saturating_sub(2)]).is_viable();
            if word.len() < length && (hopeful || word.len() < 3) {
                words.extend(self.alphabet.iter().map(|&byte| [&word[..], &[byte]].concat()));
            }
        }
    }

    /// Generated sentences, and near misses of them. Searching a long word is quartic at worst, so
    /// the longest are rare.
    pub fn long_words(&mut self, rng: &mut Rng) {
        for length in [14, if rng.u8(..16) == 0 { MAX_LENGTH - 2 } else { 36 }] {
            let Some(mut word) = sentence(self.system, length, rng) else { continue };
            assert!(self.verdict(&word).is_sentence(), "the oracle refuses its own sentence");
            self.word(&word, rng);
            let at = rng.usize(..=word.len());
            match rng.choice([self.alphabet, &[FOREIGN]].concat()) {
                _ if at < word.len() && rng.bool() => drop(word.remove(at)),
                byte => drop(word.splice(at..at, byte)),
            }
            self.word(&word, rng);
        }
        // Too long for the oracle, but a sentence by construction.
        if let Some(word) = sentence(self.system, 150, rng) {
            for (name, recognizer) in &self.recognizers {
                assert!(
                    recognizer.accepts(&word),
                    "{name}: {} on {}",
                    self.system,
                    word.escape_ascii()
                );
            }
        }
    }

    /// Every call on one word.
    pub fn word(&mut self, word: &[u8], rng: &mut Rng) {
        let verdict = self.verdict(word);
        let lengths: Vec<_> = (1..=word.len()).collect();
        let offset = lengths.partition_point(|&length| self.verdict(&word[..length]).is_viable());
        let kind = if verdict.is_viable() { ErrorKind::Incomplete } else { ErrorKind::Unexpected };
        let error = (!verdict.is_sentence()).then(|| (kind, offset, self.next(&word[..offset])));
        let matches = verdict.matches();
        let cut = rng.usize(..=offset);
        let at_cut = self.next(&word[..cut]);

        for (name, recognizer) in &self.recognizers {
            macro_rules! check {
                ($found:expr, $expected:expr) => {
                    assert_eq!(
                        $found,
                        $expected,
                        "{name}: {} on {}",
                        self.system,
                        word.escape_ascii()
                    )
                };
            }
            check!(recognizer.accepts(word), verdict.is_sentence());
            let validated = recognizer.validate(word);
            check!(facts(validated.clone()), error);
            check!(recognizer.longest_prefix(word), verdict.longest_from(0));
            check!(recognizer.find_iter(word).collect::<Vec<_>>(), matches);
            check!(recognizer.find(word), matches.first().cloned());

            let mut stream = recognizer.stream();
            check!(stream.feed(&word[..cut]), Ok(()));
            check!(next_of(&stream.expected()), at_cut);
            check!(stream.is_accepting(), at_cut.1);
            let mut branch = stream.clone();
            check!(stream.feed(&word[cut..]).and(stream.finish()), validated);
            let fed = word[cut..].chunks(rng.usize(1..6)).try_for_each(|chunk| branch.feed(chunk));
            check!(fed.and(branch.finish()), validated);
        }
    }
}
