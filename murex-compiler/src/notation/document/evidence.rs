//! Whether some tokens read more like ABNF or like English.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Abnf, Problem};
use crate::notation::abnf::lex::{Kind, Token};
use crate::notation::ast::fold;

/// The folded names of the core rules, and of all that a document seems to define.
pub type Known = FxHashSet<String>;

#[derive(Default)]
pub struct Evidence {
    /// Names that are known, or are spelled as words seldom are.
    pub names: usize,
    /// The other names.
    pub words: usize,
    /// Strings, values, prose, `/`, options and repetitions.
    pub marks: usize,
    /// Some token is not ABNF.
    pub is_faulty: bool,
    /// The first token is a word, or a character that has no use in ABNF.
    opens_like_text: bool,
}

impl Evidence {
    pub fn of(tokens: &[Token], text: &str, known: &Known) -> Self {
        let mut evidence = Self::default();
        for (at, token) in tokens.iter().enumerate() {
            let written = &text[token.range.clone()];
            match &token.kind {
                Kind::Name if written.contains('-') || known.contains(&fold(written)) => {
                    evidence.names += 1;
                }
                Kind::Name => {
                    evidence.words += 1;
                    evidence.opens_like_text |= at == 0;
                }
                Kind::Bad(problem) => {
                    evidence.is_faulty = true;
                    evidence.opens_like_text |=
                        at == 0 && matches!(**problem, Problem::Abnf(Abnf::Stray(_)));
                }
                Kind::Equals => evidence.is_faulty = true,
                Kind::Repeat { .. } if !written.contains(['*', '#']) => {}
                Kind::Open('(') | Kind::Close(_) => {}
                _ => evidence.marks += 1,
            }
        }
        let is_bar = |token: &Token| text[token.range.clone()] == *"|";
        if matches!(tokens, [first, .., last] if is_bar(first) && is_bar(last)) {
            // The rows of a table.
            (evidence.is_faulty, evidence.opens_like_text) = (true, true);
        }
        evidence
    }

    /// Whether nothing speaks against ABNF.
    pub fn is_pure(&self) -> bool {
        !self.is_faulty && self.words == 0
    }

    pub fn is_text(&self) -> bool {
        match self.is_faulty {
            true => self.opens_like_text || self.words >= self.marks.max(1),
            false => self.words > (self.names + self.marks).max(1),
        }
    }

    /// Whether this is more than an assignment or a phrase could be.
    pub fn is_grammar(&self) -> bool {
        (self.marks > 0 || self.names > 1) && self.words <= self.names + self.marks
    }
}
