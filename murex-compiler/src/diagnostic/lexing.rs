//! What can be wrong with a lexer, and with what is said of skipped text.

use super::Place;

/// An error.
#[derive(Clone, Debug)]
pub enum Lexing {
    /// This attribute takes a name.
    NeedsName(String),
    /// This attribute has no item after it.
    NeedsItem(&'static str),
    MisplacedLazy,
    MisplacedSpaced,
    /// A command stands before something that is no token rule.
    MisplacedCommand,
    /// A command stands in a grammar without `#![lexer]`.
    NeedsLexer,
    SpacedWithLexer,
    /// `#[adjacent]` or `#[spaced]` is used in skipped text or on a right side.
    Hidden(&'static str),
    /// No token is in this mode.
    EmptyMode(String),
    /// What `#[as(…)]` names.
    NoToken(String),
    /// What `#![keep_skipped(…)]` names.
    NotSkipped(String),
    /// With a lexer, it is a part of a skipped token.
    PartOfSkipped(String),
    TooManyNested,
    TooManyModes,
}

#[derive(Clone, Debug)]
pub enum LexerWarning {
    /// The `rivals` take all its texts.
    NeverProduced {
        token: TokenName,
        rivals: Vec<TokenName>,
    },
    /// A rule uses this token, which is skipped.
    Skipped(String),
    /// This rule is to be kept, and is used inside tokens alone.
    InsideToken(String),
    IdleWord,
}

/// How a message speaks of a candidate for a token.
#[derive(Clone, Debug)]
pub enum TokenName {
    Rule(String),
    Literal(String),
    Class(Place),
    Pattern(Place),
}
