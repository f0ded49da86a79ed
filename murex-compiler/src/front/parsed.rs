//! What the front end hands to the back end.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Notation, Place};
use crate::lexer::Lexer;
use crate::lexer::spell::Speller;
use crate::notation::ast::{Alphabet, Options};
use crate::term::{Grammar, RuleId, Written};

/// A grammar as written, before any table is built.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The rules that the start reaches, with `-`, `&`, `!` and tokens compiled away.
    pub grammar: Grammar,
    /// The same as they were written, with what trees need.
    pub written: Written,
    /// With one, the terminals of both grammars are codes of tokens, and not bytes of the input.
    pub lexer: Option<Lexer>,
    /// The rules of `written` that have nodes, in ascending order.
    pub kept: Vec<RuleId>,
    /// The rules of `written` that each name of a [`Product::Values`] means, if it means any.
    pub(crate) answers: FxHashMap<String, Vec<RuleId>>,
    /// Each ABNF source by name, and how it was read.
    pub alphabets: Vec<(String, Alphabet)>,
    /// Each source of the BNF family by name, and how it was read.
    pub notations: Vec<(String, Notation)>,
    /// The warnings.
    pub warnings: Vec<Diagnostic>,
    /// The absolute path of each file that was read.
    pub files: Vec<PathBuf>,
    pub(crate) options: Options,
    /// Where each guard of `written` was written.
    pub(super) guards: Vec<(RuleId, Place)>,
}

impl Parsed {
    /// The grammar that trees are read by.
    pub fn for_trees(&self) -> &Written {
        self.lexer.as_ref().map_or(&self.written, |lexer| &lexer.flat)
    }

    /// A text for a sentence of `written`, or for the beginning of one.
    pub fn spell(&self, sentence: &[u8]) -> Option<Vec<u8>> {
        match &self.lexer {
            Some(lexer) => Speller::new(lexer, &lexer.written_codes).spell(sentence, None),
            None => Some(sentence.into()),
        }
    }
}
