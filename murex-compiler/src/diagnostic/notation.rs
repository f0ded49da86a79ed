//! The notations, as users name them.

use std::fmt;

/// A notation for grammars.
///
/// A file's name and content show which it is in. [`Compiler::notation`](crate::Compiler::notation)
/// says otherwise, and has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// ABNF, or a whole RFC.
    Abnf,
    /// An ANTLR 4 grammar.
    Antlr,
    /// BNF with brackets, as in textbooks.
    Bnf,
    /// The GBNF of llama.cpp.
    Gbnf,
    /// The EBNF of ISO 14977, or Wirth's form of it.
    IsoEbnf,
    /// The macro's own syntax.
    Murex,
    /// The BNF of ISO's SQL and GQL, in which braces group and do not repeat.
    SqlBnf,
    /// The EBNF of XML 1.0.
    W3cEbnf,
}

impl Notation {
    /// Each with its word in `#[notation(…)]`.
    #[doc(hidden)]
    pub const WORDS: [(&str, Self); 8] = [
        ("abnf", Self::Abnf),
        ("antlr", Self::Antlr),
        ("bnf", Self::Bnf),
        ("gbnf", Self::Gbnf),
        ("iso_ebnf", Self::IsoEbnf),
        ("murex", Self::Murex),
        ("sql_bnf", Self::SqlBnf),
        ("w3c_ebnf", Self::W3cEbnf),
    ];

    /// The notation with this word, in which `-` may stand for `_`.
    #[doc(hidden)]
    pub fn named(word: &str) -> Option<Self> {
        let word = word.replace('-', "_");
        Self::WORDS.iter().find(|(own, _)| *own == word).map(|&(_, notation)| notation)
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Abnf => "ABNF",
            Self::Antlr => "ANTLR 4",
            Self::Bnf => "BNF with brackets",
            Self::Gbnf => "GBNF",
            Self::IsoEbnf => "ISO or Wirth's EBNF",
            Self::Murex => "the macro's syntax",
            Self::SqlBnf => "the BNF of ISO SQL",
            Self::W3cEbnf => "W3C EBNF",
        })
    }
}
