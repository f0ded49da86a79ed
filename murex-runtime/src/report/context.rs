//! What a parser's error says in the grammar's own words.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use super::position::Position;

/// Something that could come at a fault, from [`Error::wanted`](crate::Error::wanted).
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Wanted {
    /// A kept rule that could begin there, and not inside another that begins there.
    Rule(String),
    /// A literal of several characters that could begin there, outside such rules.
    Literal(String),
    /// A literal that has begun, and could go on.
    RestOf(String),
    /// A byte that could come outside all of the above.
    Byte(u8),
    /// The end of the input.
    End,
}

/// A kept rule that has begun before a fault and has not ended, from
/// [`Error::open_rules`](crate::Error::open_rules).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenRule {
    pub(crate) name: Box<str>,
    pub(crate) offset: usize,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl OpenRule {
    pub(crate) fn new(name: &str, start: Position) -> Self {
        Self {
            name: name.into(),
            offset: start.offset,
            line: start.line_feeds + 1,
            column: start.characters + 1,
        }
    }

    /// The rule, as its definition spells it.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The byte offset at which it begins.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The line on which it begins, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which it begins, from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }
}

#[derive(Clone, Debug)]
pub struct Context {
    pub wanted: Box<[Wanted]>,
    /// From the outermost in.
    pub open: Box<[OpenRule]>,
    pub words: Words,
}

/// What a message says beyond a recognizer's. A recognizer links no code that words these.
#[derive(Clone, Debug)]
pub struct Words {
    /// What is wrong, where that is more than an unexpected character.
    pub title: Option<String>,
    /// What is wanted, as a list, if that names anything.
    pub list: Option<String>,
    /// What the fault is inside.
    pub inside: Option<Inside>,
    /// The likely cause, such as a keyword in the place of a name.
    pub remark: Option<String>,
    /// They speak of a lexer's tokens, and a list of characters would add nothing.
    pub is_lexed: bool,
}

impl Words {
    /// Those of a recognizer without a lexer.
    pub const NONE: Self =
        Self { title: None, list: None, inside: None, remark: None, is_lexed: false };
}

/// What a message names as open at the fault.
#[derive(Clone, Debug)]
pub enum Inside {
    /// A kept rule.
    Rule(OpenRule),
    /// A piece of skipped text, such as a comment. It has no name.
    Skipped(OpenRule),
}

impl Inside {
    /// Where it begins.
    pub fn start(&self) -> &OpenRule {
        let (Self::Rule(open) | Self::Skipped(open)) = self;
        open
    }

    /// The same, if its input is this one line of a longer one.
    pub fn on_line(mut self, line: usize) -> Self {
        let (Self::Rule(open) | Self::Skipped(open)) = &mut self;
        open.line = line;
        self
    }
}

impl fmt::Display for Inside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("in the ")?;
        match self {
            Self::Rule(open) => write!(f, "`{}`", open.name)?,
            Self::Skipped(_) => f.write_str("skipped text")?,
        }
        write!(f, " that begins at line {}, column {}", self.start().line, self.start().column)
    }
}
