//! What can be wrong with the types, as data.

use proc_macro2::Span;
use quote::ToTokens;

/// The spans of the first and the last of some tokens.
pub fn ends(tokens: &dyn ToTokens) -> (Span, Span) {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}

/// A problem, on the user's tokens from the first span to the last.
pub struct Fault {
    pub problem: Problem,
    pub spans: (Span, Span),
}

impl Fault {
    /// The types work, though hardly as they were meant to.
    pub fn is_warning(&self) -> bool {
        matches!(
            self.problem,
            Problem::WholeText
                | Problem::AlwaysTrue(_)
                | Problem::AlwaysLoses(_)
                | Problem::NumberForBytes(_)
        )
    }
}

/// An input that shows a wrong count, and the count.
#[derive(Clone)]
pub struct Example {
    pub input: Vec<u8>,
    pub count: usize,
    /// A rule with a type of its own, whose node holds more of them.
    pub apart_from: Option<String>,
}

/// Some rules inside others, as words.
pub struct Subject {
    pub rules: String,
    pub owner: String,
}

pub enum Problem {
    NotAType,
    Generic,
    Conditional,
    BadRuleAttribute,
    /// `syn` says this of an item.
    Unreadable(String),
    /// `#[murex(…)]` holds something else than this says.
    BadOption(&'static str),
    /// Two options that exclude one another, or one twice.
    Clash(&'static str, &'static str),
    TextWithFields,
    WithNeedsField,
    StartAtLabel,
    /// This rule is in skipped text, a lexer's token or a condition alone.
    NoNodes(String),
    /// Something takes a fixed number of this rule, which is skipped text.
    AnyNumber(String),
    /// No variant stands for a text that `owner` can have.
    Uncovered {
        owner: String,
        text: Vec<u8>,
        /// It has skipped text, for which a space stands.
        has_gap: bool,
    },
    /// A variant's text is an earlier variant's, or none of `owner`.
    NoSuchText {
        owner: String,
        text: String,
        is_taken: bool,
    },
    /// Earlier alternatives take all the text of a field or a variant.
    AlwaysLoses(Subject),
    /// A `Vec<u8>` gets one node at most.
    NumberForBytes(Subject),
    UnknownRule {
        name: String,
        similar: Vec<String>,
    },
    AmbiguousRule {
        name: String,
        rules: Vec<String>,
    },
    /// A field that may have other than one node, and names no rule.
    NoRule,
    NoStartType,
    SeveralStartTypes(Vec<String>),
    /// The fields of some rules need more nodes than there may be, or take fewer. `fit` is the
    /// type with which this one would do.
    Count {
        subject: Subject,
        is_few: bool,
        fit: String,
        example: Option<Box<Example>>,
    },
    /// A node, or the sentence, does not always hold just one node of a type's rule.
    NotOne {
        subject: Subject,
        name: String,
        example: Option<Box<Example>>,
    },
    Variants {
        subject: Subject,
        is_few: bool,
        example: Option<Box<Example>>,
    },
    /// No node is ever left for a field or a variant.
    NeverFilled {
        subject: Subject,
        why: Never,
    },
    /// One of a tuple's several fields takes the text of its owner, which has parts.
    WholeText,
    /// A `bool` whose node is always there.
    AlwaysTrue(Subject),
}

pub enum Never {
    Absent,
    /// They are all inside nodes that have types of their own.
    Hidden,
    /// Earlier fields or variants take all that there can be.
    Taken,
}

impl Problem {
    pub fn at(self, span: Span) -> Fault {
        Fault { problem: self, spans: (span, span) }
    }
}
