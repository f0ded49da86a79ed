//! Puts every question about a grammar with guards or tokens to its recognizers and to `spans`.

use std::collections::{HashMap, VecDeque};

use murex::{ErrorKind, Recognizer};
use murex_compiler::Compiler;
use murex_compiler::build::{Budget, Config, Widening, build};

use crate::expr::System;
use crate::spans::{MAX_LENGTH, Spans};

/// Whether the grammar compiles to one that is quick to test. The compiler may refuse skipped text
/// that nests in a right side, and a product past its limit, as filters inside themselves can be.
pub fn is_manageable(system: &System) -> bool {
    let error = match Compiler::from_body(system.to_string()).parse() {
        Ok(parsed) => return parsed.grammar.terms.all().len() < 600,
        Err(error) => error,
    };
    let (error, skip) = (error.to_string(), format!("{:?}", system.lexis.skip));
    let is_excused = skip.contains("Mu") && error.contains("nests") || error.contains("limit of");
    assert!(is_excused, "{system}: {error}");
    false
}

pub struct Guarded<'a> {
    system: &'a System,
    alphabet: &'a [u8],
    recognizers: Vec<Recognizer>,
    verdicts: HashMap<Vec<u8>, bool>,
    pub sentences: usize,
    /// The prefixes that were called viable, by whether a sentence was found to prove it.
    pub viable: [usize; 2],
}

impl<'a> Guarded<'a> {
    pub fn new(system: &'a System, alphabet: &'a [u8]) -> Self {
        let grammar = Compiler::from_body(system.to_string()).parse().unwrap().grammar;
        let budget = Budget { work: 60_000, ..Config::default().budget };
        let table = Config { budget, widening: Widening::NONE, ..Config::default() };
        let configs = [table, Config { simplify: false, ..Config::general_only() }];
        let recognizers = configs.map(|config| build(&grammar, &config).unwrap().recognizer());
        let (recognizers, verdicts) = (recognizers.into(), HashMap::new());
        Self { system, alphabet, recognizers, verdicts, sentences: 0, viable: [0; 2] }
    }

    fn is_sentence(&mut self, text: &[u8]) -> bool {
        let spans = Spans { system: self.system, text };
        *self.verdicts.entry(text.to_vec()).or_insert_with(|| spans.is_sentence())
    }

    /// A match is a sentence on its own: `!` does not look past its end.
    fn longest_from(&mut self, word: &[u8], start: usize) -> Option<usize> {
        (start..=word.len()).rfind(|&end| self.is_sentence(&word[start..end]))
    }

    pub fn word(&mut self, word: &[u8]) {
        let (is_sentence, longest) = (self.is_sentence(word), self.longest_from(word, 0));
        self.sentences += usize::from(is_sentence);
        let (mut matches, mut start) = (Vec::new(), 0);
        while start < word.len() {
            let end = self.longest_from(word, start).filter(|&end| end > start);
            matches.extend(end.map(|end| start..end));
            start = end.unwrap_or(start + 1);
        }
        let (validated, system) = (self.recognizers[0].validate(word), self.system);
        for recognizer in &self.recognizers {
            let found = (recognizer.accepts(word), recognizer.longest_prefix(word));
            assert_eq!(found, (is_sentence, longest), "{system} on {}", word.escape_ascii());
            assert_eq!(recognizer.find_iter(word).collect::<Vec<_>>(), matches, "{system}");
            assert_eq!(recognizer.validate(word), validated, "{system}");
            // No prefix of a sentence is refused, and each of its bytes is expected.
            let mut stream = recognizer.stream();
            for &byte in word.iter().filter(|_| is_sentence) {
                assert!(
                    stream.expected().contains(byte) && stream.feed([byte]).is_ok(),
                    "{system}"
                );
            }
        }
        if word.len() < 3 && validated.is_err_and(|error| error.kind() == ErrorKind::Incomplete) {
            let is_proven = self.completes(word);
            self.viable[usize::from(is_proven)] += 1;
        }
    }

    /// Follows the expected bytes to the nearest end, and has the oracle confirm that sentence.
    fn completes(&mut self, prefix: &[u8]) -> bool {
        let mut texts = VecDeque::from([prefix.to_vec()]);
        for _ in 0..300 {
            let Some(text) = texts.pop_front().filter(|text| text.len() <= MAX_LENGTH) else {
                break;
            };
            let Err(error) = self.recognizers[0].validate(&text) else {
                assert!(self.is_sentence(&text), "{} on {}", self.system, text.escape_ascii());
                return true;
            };
            let next = self.alphabet.iter().filter(|&&byte| error.expected().contains(byte));
            texts.extend(next.map(|&byte| [&text[..], &[byte]].concat()));
            assert!(!texts.is_empty(), "{}: nothing follows {prefix:?}", self.system);
        }
        false
    }
}
