//! What a parser's error says in the grammar's own words.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use super::position::Position;
use super::repair::Repair;
use super::shortlist::Shortlist;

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
    /// What a message calls it, if not by its name.
    pub(super) noun: Option<Box<str>>,
    pub(crate) offset: usize,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl OpenRule {
    pub(crate) fn new(name: &str, start: Position) -> Self {
        Self {
            name: name.into(),
            noun: None,
            offset: start.offset,
            line: start.line_feeds + 1,
            column: start.characters + 1,
        }
    }

    pub(super) fn move_to(&mut self, place: &mut impl FnMut(usize) -> Position) {
        let Position { offset, line_feeds, characters, .. } = place(self.offset);
        (self.offset, self.line, self.column) = (offset, line_feeds + 1, characters + 1);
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

impl Context {
    /// All the places that it has.
    pub(super) fn places(&mut self) -> impl Iterator<Item = &mut OpenRule> {
        let Words { title, inside, remark, keyword, repair, .. } = &mut self.words;
        let phrases =
            title.iter_mut().chain(remark).chain(repair.iter_mut().map(|own| &mut own.clause));
        (self.open.iter_mut())
            .chain(inside.iter_mut().map(|(Inside::Rule(open) | Inside::Skipped(open))| open))
            .chain(phrases.filter_map(|phrase| Some(&mut phrase.place.as_mut()?.1)))
            .chain(keyword.iter_mut().map(|keyword| &mut keyword.start))
    }
}

/// Some words, with a line and a column among them or without.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    text: String,
    /// Where in `text` the place goes. It has no name.
    place: Option<(usize, OpenRule)>,
}

impl Phrase {
    pub(crate) fn at(before: &str, place: Position, after: &str) -> Self {
        Self {
            text: [before, after].concat(),
            place: Some((before.len(), OpenRule::new("", place))),
        }
    }
}

impl<T: Into<String>> From<T> for Phrase {
    fn from(text: T) -> Self {
        Self { text: text.into(), place: None }
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((at, OpenRule { line, column, .. })) = &self.place else {
            return f.write_str(&self.text);
        };
        let (before, after) = self.text.split_at(*at);
        write!(f, "{before}line {line}, column {column}{after}")
    }
}

/// A word that ends at the fault, and is itself what is wrong.
#[derive(Clone, Debug)]
pub struct Keyword {
    /// Where it begins. This has no name.
    pub start: OpenRule,
    /// What it is in the place of.
    pub wanted: Option<Shortlist>,
}

/// What a message says beyond a recognizer's. A recognizer links no code that words these.
#[derive(Clone, Debug)]
pub struct Words {
    /// What is wrong, where that is more than an unexpected character.
    pub title: Option<Phrase>,
    /// What is wanted, as a list, if that names anything.
    pub list: Option<Shortlist>,
    /// What the fault is inside.
    pub inside: Option<Inside>,
    /// The likely cause, such as a keyword in the place of a name.
    pub remark: Option<Phrase>,
    /// What to mark in place of the offending character.
    pub keyword: Option<Keyword>,
    /// What recovery has done about it.
    pub repair: Option<Repair>,
    /// They speak of a lexer's tokens, and a list of characters would add nothing.
    pub is_lexed: bool,
}

impl Words {
    /// Those of a recognizer without a lexer.
    pub const NONE: Self = Self {
        title: None,
        list: None,
        inside: None,
        remark: None,
        keyword: None,
        repair: None,
        is_lexed: false,
    };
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
}

impl fmt::Display for Inside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("in the ")?;
        match self {
            Self::Rule(OpenRule { noun: Some(noun), .. }) => f.write_str(noun)?,
            Self::Rule(open) => write!(f, "`{}`", open.name)?,
            Self::Skipped(_) => f.write_str("skipped text")?,
        }
        write!(f, " that begins at line {}, column {}", self.start().line, self.start().column)
    }
}
