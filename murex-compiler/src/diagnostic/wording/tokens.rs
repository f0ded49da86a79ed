//! The words for mistakes with `-`, `&` and `!`, with tokens, and in W3C's EBNF.

use super::notations::character;
use super::{Wording, say};
use crate::diagnostic::{Ebnf, Tokens};

pub fn tokens(problem: &Tokens) -> Wording {
    match problem {
        Tokens::Nests(rule) => say!(
            "this must be regular, but `{rule}` nests",
            "what follows `-`, `&` or `!` may recurse only at the start or only at the end of its \
             rules, and not through one of these operators",
        ),
        Tokens::WideOperand(operator) => say!(
            "`{operator}` takes a single item on each side",
            "add parentheses, as in `(a b) {operator} c` or `a (b {operator} c)`",
        ),
        Tokens::MixedOperators => say!(
            "`-` and `&` have no order between them",
            "add parentheses, as in `(a - b) & c` or `a - (b & c)`",
        ),
        Tokens::HyphenatedName(name) => {
            let rust = name.replace('-', "_");
            let (first, rest) = name.split_once('-').unwrap_or_default();
            say!(
                "this is a difference, but `{name}` is a rule",
                "write `{rust}` for the rule, or `({first}) - {rest}` for the difference",
            )
        }
        Tokens::NeedsExpression(option) => {
            say!("`{option}` takes one expression", "write `#![{option}(…)]`")
        }
        Tokens::UnknownToken { name, nearest: Some(nearest) } => {
            say!("there is no rule `{name}` to make a token", "did you mean `{nearest}`?")
        }
        Tokens::UnknownToken { name, nearest: None } => {
            say!("there is no rule `{name}` to make a token", "name one of the grammar's rules")
        }
        Tokens::MisplacedToken => say!(
            "`#[token]` applies to a rule",
            "write `#[token] name = …;`, or `#![tokens(a, b)]` for included rules",
        ),
        Tokens::MisplacedIgnoreCase => say!(
            "`#[ignore_case]` applies to an include",
            "put it before `include`, `abnf` or `ebnf`, or write `\"text\"i` for one literal",
        ),
    }
}

pub fn ebnf(problem: &Ebnf) -> Wording {
    match problem {
        Ebnf::Stray(found) => {
            let (name, value) = (character(*found), u32::from(*found));
            match found {
                '{' | '}' => {
                    say!("unexpected {name} in W3C EBNF", "repeat with `r*`, `r+` or `r?`")
                }
                '=' => say!(
                    "unexpected `=` in W3C EBNF",
                    "quote it to match it, as in `'='`; a rule has `::=`"
                ),
                '#' => say!("unexpected `#` in W3C EBNF", "a character is `#x41`"),
                _ => say!(
                    "unexpected {name} in W3C EBNF",
                    "write `#x{value:02X}` to match it, or put a comment in `/* … */`",
                ),
            }
        }
        Ebnf::ExpectedRule => {
            say!("expected a rule, `name ::= …`", "put text that is not grammar in `/* … */`")
        }
        Ebnf::ExpectedItem => say!(
            "expected a name, a string, a class or a group after this",
            "add one; `\"\"` is the empty word",
        ),
        Ebnf::UnclosedString => say!(
            "this string does not end on its line",
            "add the closing quote; there are no escapes, so write `'\"'` and `\"'\"` for quotes",
        ),
        Ebnf::EmptyClass => say!("this class is empty", "write `#x5D` for a `]` in a class"),
        Ebnf::UnknownDirective => {
            say!("unknown directive", "the directives are `@terminals` and `@pass`")
        }
    }
}
