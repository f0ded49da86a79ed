//! The words for what can be wrong with the types.

use std::fmt;

use super::fault::{Example, Never, Problem, Subject};
use crate::diagnostic::wording::{Wording, say};

impl Problem {
    fn words(&self) -> Wording {
        match self {
            Self::NotAType => say!(
                "`grammar` goes on a struct, an enum, or a module that holds them",
                "for a module, write its items in braces here",
            ),
            Self::Generic => say!(
                "a type that a grammar fills has one lifetime at most, and no other parameter",
                "use the lifetime for what is borrowed from the input",
            ),
            Self::Conditional => say!(
                "`cfg` cannot apply to a part of what a grammar fills",
                "put it before `#[grammar]`, for the whole item",
            ),
            Self::BadRuleAttribute => say!(
                "`rule` takes the names of rules, once",
                "write `#[rule(name)]` or `#[rule(one | other)]`, with `_` for ABNF's `-`",
            ),
            Self::Unreadable(reason) => say!(
                "murex cannot read this type: {reason}",
                "define it outside the module, or give this part a type alias",
            ),
            Self::BadOption(usage) => say!("`murex` does not take this here", "{usage}"),
            Self::Clash(one, other) if one == other => say!("`{one}` is given twice", "remove one"),
            Self::Clash(one, other) => say!(
                "`{one}` and `{other}` do not go together",
                "remove one",
            ),
            Self::TextWithFields => say!(
                "a variant that stands for one text has no fields",
                "remove them. For its offsets, put the enum in a `Spanned`",
            ),
            Self::WithNeedsField => say!(
                "`with` on a variant gives the value of its one field",
                "put it on the field that it converts",
            ),
            Self::StartAtLabel => say!(
                "a sentence starts at a rule, and this type stands for a label",
                "give that part of the grammar a rule of its own",
            ),
            Self::NoNodes(rule) => say!(
                "`{rule}` has no nodes: it is just used in skipped text, a token or a condition",
                "if it is skipped, write `#![keep_skipped({rule})]`",
            ),
            Self::AnyNumber(rule) => say!(
                "`{rule}` is skipped, so any node can hold any number of it",
                "take them in one field, a `Vec` or a `bool`",
            ),
            Self::Uncovered { owner, text, has_gap } => Wording {
                message: format!("{owner} can be {}, and no variant stands for that", Quoted(text)),
                help: match has_gap {
                    true => "what is skipped in it can vary: give it a label or a rule, and a variant for that".into(),
                    false => format!("add one with `#[murex(text = {})]`", Quoted(text)),
                },
            },
            Self::NoSuchText { text, is_taken: true, .. } => say!(
                "this can never be filled: an earlier variant stands for {text:?}",
                "remove it",
            ),
            Self::NoSuchText { owner, text, .. } => say!(
                "this can never be filled: {owner} is never {text:?}",
                "remove it, or add that text to the grammar",
            ),
            Self::AlwaysLoses(Subject { rules, owner }) => say!(
                "this is never filled: wherever {owner} could hold {rules}, an earlier alternative matches the same text",
                "put its alternative first, or take its text out of the earlier one with `-`",
            ),
            Self::NumberForBytes(Subject { rules, owner }) => say!(
                "{owner} holds one {rules} at most, and this reads its text as a number: \"12\" gives `[12]`",
                "for its bytes, use `&[u8]` or `Box<[u8]>`; for a number, `u8` or `Option<u8>`",
            ),
            Self::UnknownRule { name, similar } => Wording {
                message: format!("the start reaches no rule `{name}`"),
                help: match similar.is_empty() {
                    false => format!(
                        "did you mean `#[rule({})]`?",
                        similar.join(")]` or `#[rule(").replace('-', "_")
                    ),
                    true => "name the rule that is meant with `#[rule(…)]`, or give that part of \
                             the grammar a rule of its own"
                        .into(),
                },
            },
            Self::AmbiguousRule { name, rules } => Wording {
                message: format!("`{name}` could mean `{}`", rules.join("` or `")),
                help: "say which with `#[rule(name)]`, or `#[rule(source::name)]`".into(),
            },
            Self::NoRule => say!("this field's type names no rule", "name one with `#[rule(…)]`"),
            Self::WholeText => say!(
                "this field's type names no rule, so it takes all of its owner's text",
                "for a part, name its rule with `#[rule(…)]`; for the whole, use `Range<usize>`",
            ),
            Self::AlwaysTrue(Subject { rules, owner }) => say!(
                "this is always true: a `bool` says whether {owner} holds {rules}",
                "give the text for true a rule of its own, and name that with `#[rule(…)]`",
            ),
            Self::NoStartType => say!(
                "no type of the module stands for the start",
                "add one with the start rule's name, or put `#[rule(…)]` on one",
            ),
            Self::SeveralStartTypes(names) => Wording {
                message: format!("the start could be `{}`", names.join("` or `")),
                help: "make the start a rule, and give it a type".into(),
            },
            Self::Count { subject, is_few, fit, example } => {
                let Subject { rules, owner } = subject;
                let amount = if *is_few { "too few" } else { "too many" };
                Wording {
                    message: format!("{owner} can hold {amount} {rules} for this field{}", Shown(example)),
                    help: format!("`{fit}` would fit"),
                }
            }
            Self::NotOne { subject: Subject { rules, owner }, name, example } => Wording {
                message: format!(
                    "`{name}` takes one {rules}, and {owner} can hold another number{}",
                    Shown(example)
                ),
                help: format!(
                    "use a struct with a field of `Option<{name}>` or `Vec<{name}>` in its place"
                ),
            },
            Self::Variants { subject: Subject { rules, owner }, is_few: true, example } => Wording {
                message: format!(
                    "{owner} need not hold {rules}, and then no variant fits{}",
                    Shown(example)
                ),
                help: "add a variant for the rule that it holds instead".into(),
            },
            Self::Variants { subject: Subject { rules, owner }, example, .. } => Wording {
                message: format!(
                    "{owner} can hold more than one {rules}, and an enum takes one{}",
                    Shown(example)
                ),
                help: "give those a rule of their own and a variant for it, or use a struct of `Vec`s"
                    .into(),
            },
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
                say!("this can never be filled: {why}", "{help}")
            }
        }
    }
}

/// A text as a literal.
struct Quoted<'a>(&'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match str::from_utf8(self.0) {
            Ok(text) => write!(f, "{text:?}"),
            Err(_) => write!(f, "b\"{}\"", self.0.escape_ascii()),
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
        write!(f, ": in {} it holds {count}", Quoted(input))?;
        apart_from.iter().try_for_each(|rule| write!(f, ", apart from what is in its `{rule}`"))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Wording { message, help } = self.words();
        write!(f, "{message}\nhelp: {help}")
    }
}
