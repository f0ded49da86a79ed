//! Everything that can be wrong with a grammar, as data. The words are in `wording`.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use super::{
    Antlr, AntlrWarning, Diagnostic, Doubt, Ebnf, LexerWarning, Lexing, Limit, Notation, Place,
    Reading, Shaping, Tokens,
};

#[derive(Clone, Debug)]
pub enum Problem {
    Native(Native),
    Abnf(Abnf),
    Ebnf(Ebnf),
    Reading(Reading),
    Antlr(Antlr),
    Tokens(Tokens),
    Lexing(Lexing),
    Shaping(Shaping),
    Regex(Regex),
    Textbook(Textbook),
    /// A closing bracket is missing. The character is the opening one.
    Unclosed(char),
    Unopened(char),
    TypographicQuote(char),
    ReversedRange,
    ReversedCount {
        min: u32,
        max: u32,
    },
    Exceeded(Limit),

    Unreadable {
        path: PathBuf,
        cause: Arc<io::Error>,
        relative_to: Option<Base>,
    },
    NotText(PathBuf),
    /// The files of the cycle, the first one repeated at the end.
    IncludeCycle(Vec<PathBuf>),
    FilesForbidden,
    /// It is not among the files that came with the grammar.
    NotGiven(PathBuf),
    BadXml,
    /// The root element is not `rfc`.
    ForeignXml,

    NoRules,
    NoRulesInDocument,
    UnknownName {
        name: String,
        nearest: Option<String>,
        /// That of the source which uses it.
        notation: Notation,
    },
    /// The rule that the caller picks as the start does not exist, and none is near.
    UnknownStart(String),
    /// A rule that is to be kept does not exist.
    UnknownKept {
        name: String,
        nearest: Option<String>,
    },
    UnknownReplaced {
        name: String,
        nearest: Option<String>,
    },
    /// Nothing has the name before `::`.
    UnknownSource {
        name: String,
        known: Vec<String>,
    },
    NotInSource {
        source: String,
        name: String,
    },
    /// A core rule is named in a grammar that has no ABNF.
    CoreWithoutAbnf(String),
    AmbiguousName {
        name: String,
        candidates: Vec<Candidate>,
        user: User,
    },
    DefinedTwice {
        name: String,
        first: Place,
    },
    DefinedDifferently {
        name: String,
        first: Place,
    },
    /// All that the start reaches and the ABNF leaves open.
    Gaps(Vec<Gap>),

    /// The back end's own account of the size that it refuses.
    TooLarge(String, Bulk),
    Conflict {
        rules: Vec<String>,
        input: Vec<u8>,
    },
    OverBudget,
    /// What `#![unambiguous]` has found, and any cure, in words.
    Ambiguous {
        finding: String,
        cure: Option<String>,
    },
    /// It has no proof, and nothing is found up to this length, if any.
    Unproved(Option<usize>),
    /// The parser's program would have more than so many items.
    TooLargeForTrees(usize, Bulk),

    /// A grammar that skips text has this problem, which a lexer would likely cure.
    WithoutLexer(Box<Problem>),
    Warning(Warning),
}

/// What makes a grammar large.
#[derive(Clone, Copy, Debug)]
pub enum Bulk {
    Counts,
    /// The copies of rules for `-`, `&`, `!` and `#![word]`.
    Conditions,
    /// It is written at such length.
    Text,
}

/// What a relative path starts from.
#[derive(Clone, Copy, Debug)]
pub enum Base {
    Manifest,
    IncludingFile,
    WorkingDirectory,
}

/// One of the rules that a name could mean.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub name: String,
    /// What to write before `::` to pick it.
    pub source: Option<String>,
    pub place: Place,
}

/// Who uses a name that could mean several rules.
#[derive(Clone, Debug)]
pub enum User {
    Native,
    /// ABNF has no `::`. This is the name of its source.
    Abnf(Option<String>),
}

/// A document, as prose or a list of references names it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Citation {
    Rfc(u32),
    /// The name of an Internet-Draft, without its revision.
    Draft(String),
    /// The address of a page, without its fragment.
    Address(String),
    /// What stands between brackets, as in `[URI]`.
    Label(String),
}

impl Citation {
    /// Whether it means the same wherever it is written.
    pub fn is_document(&self) -> bool {
        !matches!(self, Self::Label(_))
    }
}

/// A rule that the user has to supply.
#[derive(Clone, Debug)]
pub struct Gap {
    pub name: String,
    pub kind: GapKind,
    pub is_abnf: bool,
    pub source: GapSource,
    pub place: Place,
}

/// What kind of source has a gap, which says how likely it is that another one is meant to fill it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GapSource {
    /// The grammar that the user named, which has no body around it.
    Root,
    Included,
    Document,
}

#[derive(Clone, Debug)]
pub enum GapKind {
    Undefined {
        nearest: Option<String>,
        /// What a comment that mentions the name cites.
        cited: Option<Citation>,
    },
    /// The rule has `=/` and no `=`.
    OnlyExtended,
    Prose(Vec<Citation>),
    /// The rule opens this bracket and never closes it.
    Unclosed(char),
    /// A document's rule has this mistake.
    Unreadable(Diagnostic),
    /// A document has nothing of that name but what looks like an example.
    Example,
}

/// Mistakes in the macro's own syntax.
#[derive(Clone, Debug)]
pub enum Native {
    ExpectedExpression,
    EmptyAlternative,
    Stray(char),
    BareNumber,
    StackedPostfix,
    Suffix(String),
    Slash,
    /// A literal that is neither text nor bytes.
    ForeignLiteral,
    SingleQuotes,
    BadEscape,
    UnclosedString,
    UnclosedComment,
    LegacyEncoding,
    ExclusiveRange,
    RangeEnd,
    MixedClass,
    ClassMember,
    ClassSeparator,
    BadCount,
    MissingSemicolon,
    /// `name =` on the line of a rule's own `=`, where that has no items or some.
    SecondEquals {
        has_items: bool,
    },
    /// A string runs past its line, and all quotes pair up if it ends there.
    MissingQuote,
    StartNotLast,
    MisplacedEquals,
    /// `abnf` or `include` without its string.
    NeedsString(&'static str),
    /// An option that takes a list of rules, without one.
    NeedsNames(&'static str),
    /// This attribute of a level of operators does not begin an alternative.
    MisplacedLevel(&'static str),
    /// A label has no item after it that it can name.
    BareLabel,
    /// A repetition follows the separator of a list.
    RepeatedSeparator,
    MisplacedReplace,
    NeedsDescription,
    MisplacedDescription,
    /// `source::name = …;` without `#[replace]`.
    QualifiedRule,
    UnknownOption,
    LateOption,
    UnknownAttribute,
    MisplacedAttribute,
    TwoAlphabets,
}

#[derive(Clone, Debug)]
pub enum Abnf {
    Stray(char),
    ExpectedRule,
    ExpectedElement,
    MisplacedEquals,
    BnfEquals,
    PostfixRepeat,
    HashComment,
    UnclosedString,
    UnclosedProse,
    /// A character outside printable ASCII, between quotes.
    InString(char),
    BadValue,
}

#[derive(Clone, Debug)]
pub enum Regex {
    Anchor,
    WordBoundary,
    LookAround,
    Recursion,
    Possessive,
    Backreference,
    /// The words of `regex-syntax`.
    Invalid(String),
}

#[derive(Clone, Debug)]
pub enum Textbook {
    Stray(char),
    ExpectedExpression,
    Binder,
}

#[derive(Clone, Debug)]
pub enum Warning {
    NeverFinishes(String),
    Unused(String),
    UnusedReplacement(String),
    /// No start is named, and the first rule of a document is a part of others.
    ChanceStart(String),
    /// An unused rule of the body has the name of another source's rule, which is used.
    NotReplacing {
        name: String,
        rival: Place,
    },
    /// A document's later statement of a rule hides one that stands among more rules.
    Restated {
        name: String,
        first: Place,
    },
    /// A rule that the start does not reach has an unclosed bracket.
    SkippedRule(String),
    /// A rule from elsewhere, spelled in another case, takes the place of a core rule.
    CapturedCore {
        core: String,
        name: String,
        place: Place,
    },
    Antlr(AntlrWarning),
    Doubt(Doubt),
    ValueAboveByte,
    Surrogate,
    BeyondUnicode,
    Lexer(LexerWarning),
    /// A parser has `#![deterministic]`, and readings can pile up, in this rule if it has a name.
    UnboundedTrees(Option<String>),
    /// A parser has `#![deterministic]`, and is too large to tell.
    UnknownTrees,
    /// A lazy repetition in a pattern.
    Lazy,
    /// `'a' - 'z'`
    RangeLike,
    Shaping(Shaping),
}

macro_rules! families {
    ($($family:ident)*) => {$(
        impl From<$family> for Problem {
            fn from(problem: $family) -> Self {
                Self::$family(problem)
            }
        }
    )*};
}
families!(Native Abnf Ebnf Reading Antlr Tokens Lexing Shaping Regex Textbook Warning);

impl From<Limit> for Problem {
    fn from(limit: Limit) -> Self {
        Self::Exceeded(limit)
    }
}
