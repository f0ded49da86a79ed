//! What can be wrong with an ANTLR grammar.

use super::Problem;

/// An error.
#[derive(Clone, Debug)]
pub enum Antlr {
    /// The file does not begin with `grammar Name;`.
    NoHeading,
    /// This sign should come.
    Missing(&'static str),
    MissingSemicolon,
    /// Something of this kind should come.
    Expected(&'static str),
    Unterminated(&'static str),
    DoubleQuotes,
    /// A literal or a set has nothing in it.
    Empty,
    InvalidEscape,
    UnknownProperty,
    PropertyInRange,
    LongLiteralInSet,
    RuleInSet,
    /// What follows `~` is more than a choice of single elements.
    NotASet,
    SetInParser,
    /// `options`, `tokens` or `import` follows a rule.
    LateDeclaration,
    LexerRuleInParser(String),
    ParserRuleInLexer(String),
    ParserRuleInToken(String),
    ParserFragment,
    ModeOutsideLexer,
    MisplacedLabel,
    CommandInParser,
    MisplacedCommand,
    UnknownCommand,
    /// A command names no token, channel or mode: which of these, and the name.
    Unrecognized(&'static str, String),
    UndefinedRule {
        name: String,
        nearest: Option<String>,
    },
    Redefinition(String),
    /// No rule of a parser grammar's lexer spells this literal.
    ImplicitLiteral,
    /// The predicate as it is written, and its rule.
    Predicate {
        code: String,
        rule: String,
    },
    NoVocabulary,
    VocabularyIsParser(String),
    /// The grammar's name, and why its file cannot be read.
    NoVocabularyFile(String, Box<Problem>),
    NoImportedFile(String, Box<Problem>),
    CannotImport(String),
    /// There are lexer rules alone.
    NoParserRules,
    MisplacedIgnoreCode,
    MisplacedTightestFirst,
}

#[derive(Clone, Debug)]
pub enum AntlrWarning {
    IgnoredActions,
    /// This token changes the mode, and can match the empty text.
    EmptyToken(String),
    /// A parser rule names a token that no lexer rule makes.
    ImplicitToken {
        name: String,
        is_fragment: bool,
    },
}
