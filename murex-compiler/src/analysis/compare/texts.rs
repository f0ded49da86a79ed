//! All texts that a sentence of one of two grammars begins with, the shortest first.
//!
//! This asks the recognizers alone, so it holds for any two grammars, and it does not get far.

use std::collections::VecDeque;

use murex_runtime::{ErrorKind, OwnedRecognizer};

use crate::analysis::measures::Length;
use crate::analysis::tokens::representatives;
use crate::analysis::work::Work;
use crate::automaton::lookahead::classes;
use crate::front::Parsed;
use crate::term::{ByteSet, Term, Written};

/// What it costs to try one text, besides its length.
pub const STEPS: u64 = 48;
const MOST_PREFIXES: usize = 1 << 22;

fn sets(parsed: &Parsed) -> Vec<ByteSet> {
    let of = |written: &Written| {
        let terms = written.grammar.terms.all().iter();
        terms
            .filter_map(|term| if let Term::Bytes(set) = *term { Some(set) } else { None })
            .collect()
    };
    match &parsed.lexer {
        Some(lexer) => {
            [lexer.dfa.classes.clone(), lexer.nested.as_ref().map_or(Vec::new(), of)].concat()
        }
        None => of(&parsed.written),
    }
}

pub struct Texts<'a> {
    recognizers: [&'a OwnedRecognizer; 2],
    bytes: Vec<u8>,
    /// The texts that have been given, and not yet made longer.
    prefixes: VecDeque<Vec<u8>>,
    /// The texts to try next, the first last.
    pending: Vec<Vec<u8>>,
}

impl<'a> Texts<'a> {
    pub fn new(grammars: [&Parsed; 2], recognizers: [&'a OwnedRecognizer; 2]) -> Self {
        let bytes = representatives(&classes(grammars.into_iter().flat_map(sets)));
        Self { recognizers, bytes, prefixes: VecDeque::new(), pending: vec![Vec::new()] }
    }

    /// The length below which all have been given, or `None` if there are no more.
    pub fn bound(&self) -> Option<Length> {
        let next =
            self.pending.last().map(Vec::len).or(self.prefixes.front().map(|text| text.len() + 1));
        next.map(|length| length as Length)
    }

    pub fn next(&mut self, work: &mut Work) -> Option<Vec<u8>> {
        while work.left() > 0 && self.prefixes.len() < MOST_PREFIXES {
            let Some(text) = self.pending.pop() else {
                let prefix = self.prefixes.pop_front()?;
                self.pending
                    .extend(self.bytes.iter().rev().map(|&byte| [&prefix[..], &[byte]].concat()));
                continue;
            };
            work.spend(STEPS + 8 * text.len() as u64);
            let can_go_on = |recognizer: &&OwnedRecognizer| {
                let fed = recognizer.stream().feed(&text);
                !fed.is_err_and(|error| error.kind() != ErrorKind::LimitExceeded)
            };
            if self.recognizers.iter().any(can_go_on) {
                self.prefixes.push_back(text.clone());
                return Some(text);
            }
        }
        None
    }
}
