//! What can be wrong with a file of the BNF family, or with the choice of its notation.

use super::{Notation, Place};

/// An error.
#[derive(Clone, Debug)]
pub enum Reading {
    Stray(char, Notation),
    ExpectedRule(Notation),
    ExpectedItem,
    UnclosedString,
    /// This mark would end it.
    UnclosedComment(&'static str),
    UnclosedProse,
    EmptyClass,
    BadEscape,
    BadRange,
    /// GBNF's `<think>` or `<[1000]>`.
    ModelToken,
    /// A line of GBNF neither begins a rule nor can continue one.
    AfterLineEnd,
    Foreign(Tool),
    UnknownNotation,
    MisplacedNotation,
    /// A string is said to be in a notation that is read from files alone.
    NeedsFile,
    MisplacedEmptyElements,
}

/// A tool whose grammars are not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Pest,
    Lark,
    Yacc,
    TreeSitter,
    Rex,
    JsonSchema,
}

/// A text may not mean what it is read as.
#[derive(Clone, Debug)]
pub enum Doubt {
    /// A backslash and this letter, in a notation without escapes.
    Backslash(char, Notation),
    AbnfOrIso,
    OptionOrClass {
        is_option: bool,
    },
    Braces {
        repeat: bool,
    },
    /// A sign of EBNF, in a file whose terminals need no quotes.
    Operator,
    /// A terminal without quotes, where it may be a name or a sign of the notation.
    Unquoted,
    /// `e + t` in W3C's EBNF.
    Infix,
    LoneBracket,
    /// A `|` begins a body on a new line, with or without an empty alternative before it.
    LeadingBar {
        is_empty: bool,
    },
    Semicolon,
    /// A line that is skipped has signs of a grammar.
    Title,
    /// `"a" - "z"`
    RangeLike,
    Redefined {
        name: String,
        earlier: Place,
    },
    /// A comment in `@pass` can end before its line does.
    EarlyEnd,
    /// A document keeps a part in this other file.
    Missing(String),
    /// All that a document has for rules may be examples.
    NoGrammar,
}
