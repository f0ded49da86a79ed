//! What can be wrong with a lexer, and with what is said of skipped text.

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
}
