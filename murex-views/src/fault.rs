//! Puts a rejection into words, in parts that a terminal and a page each lay out in their own way.

use murex_compiler::Compiled;
use murex_runtime::private::{Cause, Inside, Words, exceeded, on_line, words};
use murex_runtime::{Error, ErrorKind, Limits, OwnedParser, Stream};

use crate::escape;

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// That on nesting.
    Depth,
    /// That on the general engine's steps.
    Work,
}

impl Limit {
    pub(crate) fn of(cause: Cause) -> Self {
        if cause == Cause::Depth { Self::Depth } else { Self::Work }
    }

    /// `depth` or `work`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Depth => "depth",
            Self::Work => "work",
        }
    }
}

/// No later error of the stream is before this offset.
pub fn checked(stream: &Stream) -> usize {
    murex_runtime::private::checked(stream)
}

/// Whether an error comes from a grammar with a lexer, and so marks a token.
pub fn is_at_token(error: &Error) -> bool {
    words(error).is_lexed
}

/// The message of an error without its place. If one line was checked alone, `line` is its number.
pub fn message(error: &Error, line: Option<usize>) -> String {
    murex_runtime::private::message(&line.into_iter().fold(error.clone(), on_line)).to_string()
}

/// Takes a second look at rejected inputs, with the names of all the grammar's rules.
pub struct Explainer(OwnedParser);

/// What an [`Explainer`] has found.
pub struct Explained {
    /// The error, in the grammar's own words.
    pub error: Error,
    /// The input is a sentence without the offending character.
    is_stray: bool,
}

impl From<Error> for Explained {
    /// A parser's error needs no second look.
    fn from(error: Error) -> Self {
        Self { error, is_stray: false }
    }
}

impl Explainer {
    /// Builds tables of its own, which takes time.
    pub fn new(compiled: &Compiled, limits: Limits) -> Self {
        Self(compiled.explainer().with_limits(limits))
    }

    /// The parser that has those names.
    pub fn parser(&self) -> &OwnedParser {
        &self.0
    }

    /// `None` unless `text`, which may end soon after its fault, has the error `first`.
    pub fn explain(&self, text: &[u8], first: &Error) -> Option<Explained> {
        let error = self.0.parse(text).err().filter(|error| error == first)?;
        let mark = error.range();
        let without = || [&text[..mark.start], &text[mark.end..]].concat();
        let is_stray = !mark.is_empty() && self.0.recognizer().validate(without()).is_ok();
        Some(Explained { error, is_stray })
    }
}

/// The words for one error.
pub struct Fault {
    /// What is wrong.
    pub title: String,
    /// The limit that was passed, if one was.
    pub limit: Option<Limit>,
    /// What could have come there.
    pub expected: Option<String>,
    /// The same in characters, if that names rules.
    pub characters: Option<String>,
    /// The innermost rule that is open at the fault, and perhaps an outer one that says more.
    pub within: Vec<Within>,
    /// The column of a keyword that is to be marked, in place of the character after it.
    pub keyword_column: Option<usize>,
}

/// A rule that is open at a fault.
pub struct Within {
    /// Says which, and where it begins.
    pub text: String,
    /// Where it begins, in bytes.
    pub offset: usize,
    /// The same as a line, from 1.
    pub line: usize,
    /// And as a column, from 1.
    pub column: usize,
}

impl Fault {
    /// `found` is the offending character. If one line was checked alone, `line` is its number.
    pub fn new(
        error: &Error,
        explained: Option<&Explained>,
        found: &[u8],
        line: Option<usize>,
    ) -> Self {
        let error = explained.map_or(error, |explained| &explained.error);
        let error = &line.into_iter().fold(error.clone(), on_line);
        if let Words { keyword: Some(keyword), remark: Some(remark), .. } = words(error) {
            return Self {
                title: remark.to_string(),
                limit: None,
                expected: keyword.wanted.as_ref().map(|wanted| format!("expected {wanted}")),
                characters: None,
                within: Vec::new(),
                keyword_column: Some(keyword.start.column()),
            };
        }
        let (expected, limit) = (error.expected(), exceeded(error).map(Limit::of));
        let is_dead_end =
            !expected.allows_end() && !(0..=u8::MAX).any(|byte| expected.contains(byte));
        let title = match (limit, error.kind(), line) {
            (Some(limit), ..) => format!("{} limit exceeded, so there is no verdict", limit.name()),
            (_, ErrorKind::LimitExceeded, _) => {
                "the input or the grammar is too large for a tree".into()
            }
            _ if let Some(title) = &words(error).title => title.to_string(),
            _ if is_dead_end => "the grammar has no sentence at all".into(),
            (_, ErrorKind::Incomplete, None) => "unexpected end of input".into(),
            (_, ErrorKind::Incomplete, Some(_)) => "unexpected end of line".into(),
            _ => format!("unexpected {}", escape::literal(found)),
        };

        let Words { list, inside, remark, .. } = words(error);
        let within = |inside: Inside| {
            let (text, start) = (inside.to_string(), inside.start());
            Within { text, offset: start.offset(), line: start.line(), column: start.column() }
        };
        // A stray character among plain ones is no fault of what is around it.
        let has_context = explained.is_some_and(|explained| list.is_some() || !explained.is_stray);
        let innermost = match (inside.as_ref().filter(|_| has_context), error.open_rules().last()) {
            (Some(Inside::Rule(named)), Some(inner)) if named != inner => Some(inner.clone()),
            _ => None,
        };
        let around = innermost.map(Inside::Rule).into_iter();
        let is_lexed = words(error).is_lexed;
        let wanted = list.as_ref().map_or_else(|| expected.to_string(), ToString::to_string);
        Self {
            title: remark.iter().fold(title, |title, remark| format!("{title}: {remark}")),
            limit,
            expected: (!is_dead_end).then(|| format!("expected {wanted}")),
            characters: list
                .as_ref()
                .filter(|_| !is_lexed && remark.is_none())
                .map(|_| format!("in characters: {expected}")),
            within: around.chain(inside.clone().filter(|_| has_context)).map(within).collect(),
            keyword_column: None,
        }
    }
}
