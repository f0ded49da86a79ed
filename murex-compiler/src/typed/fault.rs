//! What can be wrong with the types, as data and in words.

use std::fmt;

use proc_macro2::Span;

/// A problem, on the user's tokens from the first span to the last.
pub struct Fault {
    pub problem: Problem,
    pub spans: (Span, Span),
}

impl Fault {
    /// The types work, though hardly as they were meant to.
    pub fn is_warning(&self) -> bool {
        matches!(self.problem, Problem::WholeText | Problem::AlwaysTrue(_))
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

    fn words(&self) -> (String, String) {
        let say = |message: &str, help: &str| (message.to_owned(), help.to_owned());
        match self {
            Self::NotAType => say(
                "`grammar` goes on a struct, an enum, or a module that holds them",
                "for a module, write its items in braces here",
            ),
            Self::Generic => say(
                "a type that a grammar fills has one lifetime at most, and no other parameter",
                "use the lifetime for what is borrowed from the input",
            ),
            Self::Conditional => say(
                "`cfg` cannot apply to a part of what a grammar fills",
                "put it before `#[grammar]`, for the whole item",
            ),
            Self::BadRuleAttribute => say(
                "`rule` takes the names of rules, once",
                "write `#[rule(name)]` or `#[rule(one | other)]`, with `_` for ABNF's `-`",
            ),
            Self::UnknownRule { name, similar } => (
                format!("the start reaches no rule `{name}`"),
                match similar.is_empty() {
                    false => format!(
                        "did you mean `#[rule({})]`?",
                        similar.join(")]` or `#[rule(").replace('-', "_")
                    ),
                    true => "name the rule that is meant with `#[rule(…)]`, or give that part of \
                             the grammar a rule of its own"
                        .into(),
                },
            ),
            Self::AmbiguousRule { name, rules } => (
                format!("`{name}` could mean `{}`", rules.join("` or `")),
                "say which with `#[rule(name)]`, or `#[rule(source::name)]`".into(),
            ),
            Self::NoRule => say("this field's type names no rule", "name one with `#[rule(…)]`"),
            Self::WholeText => say(
                "this field's type names no rule, so it takes all of its owner's text",
                "for a part, name its rule with `#[rule(…)]`; for the whole, use `Range<usize>`",
            ),
            Self::AlwaysTrue(Subject { rules, owner }) => (
                format!("this is always true: a `bool` says whether {owner} holds {rules}"),
                "give the text for true a rule of its own, and name that with `#[rule(…)]`".into(),
            ),
            Self::NoStartType => say(
                "no type of the module stands for the start",
                "add one with the start rule's name, or put `#[rule(…)]` on one",
            ),
            Self::SeveralStartTypes(names) => (
                format!("the start could be `{}`", names.join("` or `")),
                "make the start a rule, and give it a type".into(),
            ),
            Self::Count { subject, is_few, fit, example } => {
                let Subject { rules, owner } = subject;
                let amount = if *is_few { "too few" } else { "too many" };
                (
                    format!("{owner} can hold {amount} {rules} for this field{}", Shown(example)),
                    format!("`{fit}` would fit"),
                )
            }
            Self::NotOne { subject: Subject { rules, owner }, name, example } => (
                format!(
                    "`{name}` takes one {rules}, and {owner} can hold another number{}",
                    Shown(example)
                ),
                format!(
                    "use a struct with a field of `Option<{name}>` or `Vec<{name}>` in its place"
                ),
            ),
            Self::Variants { subject: Subject { rules, owner }, is_few: true, example } => (
                format!(
                    "{owner} need not hold {rules}, and then no variant fits{}",
                    Shown(example)
                ),
                "add a variant for the rule that it holds instead".into(),
            ),
            Self::Variants { subject: Subject { rules, owner }, example, .. } => (
                format!(
                    "{owner} can hold more than one {rules}, and an enum takes one{}",
                    Shown(example)
                ),
                "give those a rule of their own and a variant for it, or use a struct of `Vec`s"
                    .into(),
            ),
            Self::NeverFilled { subject: Subject { rules, owner }, why } => {
                let (why, help) = match why {
                    Never::Absent => (
                        format!("{owner} holds no {rules}"),
                        "remove it, or name another rule with `#[rule(…)]`",
                    ),
                    Never::Hidden => (
                        format!(
                            "in {owner}, each {rules} is inside a node that another type or variant takes"
                        ),
                        "move it to that one",
                    ),
                    Never::Taken => {
                        (format!("those before it take every {rules} of {owner}"), "remove it")
                    }
                };
                (format!("this can never be filled: {why}"), help.into())
            }
        }
    }
}

struct Shown<'a>(&'a Option<Box<Example>>);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Example { input, count, apart_from }) = self.0.as_deref() else {
            return f
                .write_str(", by the grammar, though no short input was found that is read so");
        };
        match str::from_utf8(input) {
            Ok(text) => write!(f, ": in {text:?} it holds {count}")?,
            Err(_) => write!(f, ": in b\"{}\" it holds {count}", input.escape_ascii())?,
        }
        apart_from.iter().try_for_each(|rule| write!(f, ", apart from what is in its `{rule}`"))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (message, help) = self.words();
        write!(f, "{message}\nhelp: {help}")
    }
}
