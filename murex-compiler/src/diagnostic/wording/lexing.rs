//! The words for mistakes with a lexer and with skipped text.

use super::{Wording, join, say};
use crate::diagnostic::{LexerWarning, Lexing, Place, TokenName};

pub fn error(problem: &Lexing) -> Wording {
    match problem {
        Lexing::NeedsName(word) => say!("`{word}` takes a name", "write `#[{word}(name)]`"),
        Lexing::NeedsItem(word) => {
            say!("`#[{word}]` applies to the item after it", "put it before an item, or remove it")
        }
        Lexing::MisplacedLazy => say!(
            "`#[lazy]` applies to a repetition",
            "write `#[lazy] r*`, `#[lazy] r+` or `#[lazy] r?`",
        ),
        Lexing::MisplacedSpaced => {
            say!("`#[spaced]` applies to a rule", "write `#[spaced] name = …;`")
        }
        Lexing::MisplacedCommand => {
            say!("this attribute applies to a token rule", "put it before `#[token] name = …;`")
        }
        Lexing::NeedsLexer => say!("this attribute needs a lexer", "put `#![lexer]` at the top"),
        Lexing::SpacedWithLexer => say!(
            "`#[spaced]` is for grammars without a lexer",
            "give the parts of the token a mode of their own, with `#[mode(…)]`, `#[push(…)]` and `#[pop]`",
        ),
        Lexing::Hidden(word) => say!(
            "`#[{word}]` is used inside skipped text, or after `-`, `&` or `!`",
            "write that part without it",
        ),
        Lexing::EmptyMode(mode) => {
            say!("no token is in the mode `{mode}`", "put `#[mode({mode})]` before its token rules")
        }
        Lexing::NoToken(name) => {
            say!("`{name}` is no token rule", "name a rule that has `#[token]`")
        }
        Lexing::NotSkipped(name) => {
            say!("there is no skipped rule `{name}`", "name a rule that `#![skip(…)]` uses")
        }
        Lexing::PartOfSkipped(name) => say!(
            "`{name}` is just a part of a skipped token",
            "make it an alternative of its own, as in `#![skip(space | {name})]`",
        ),
        Lexing::TooManyNested => {
            say!("more than the limit of 255 tokens nest", "read some of them with rules")
        }
        Lexing::TooManyModes => {
            say!("the lexer has more than the limit of 1000 modes", "join some of them")
        }
    }
}

pub fn warning(warning: &LexerWarning) -> Wording {
    const MOST: usize = 8;
    match warning {
        LexerWarning::NeverProduced { token, rivals } => {
            let (token, more) = (name(token), if rivals.len() > MOST { ", …" } else { "" });
            let (verb, rivals) = (
                if rivals.len() == 1 { "takes" } else { "take" },
                join(rivals.iter().take(MOST).map(name), ", "),
            );
            say!(
                "the token {token} can never be produced: {rivals}{more} {verb} all its texts",
                "of matches that are equally long, literals and classes win, and then the rule that is \
                 defined first: move this one up, or remove it",
            )
        }
        LexerWarning::Skipped(name) => say!(
            "`{name}` is skipped, so no rule can match it",
            "take it out of the rules, or out of `#![skip(…)]`",
        ),
        LexerWarning::InsideToken(name) => say!(
            "`{name}` is used inside tokens alone, and has no nodes",
            "a token is a leaf of the tree: keep the token, or make `{name}` one",
        ),
        LexerWarning::IdleWord => say!(
            "`#![word(…)]` has no effect with a lexer",
            "remove it: the longest match keeps words apart",
        ),
    }
}

fn name(token: &TokenName) -> String {
    let spelled = |what, place: &Place| match place.text().filter(|text| text.len() <= 60) {
        Some(text) => format!("`{text}`"),
        None => format!("a {what} of the rules"),
    };
    match token {
        TokenName::Rule(name) => format!("`{name}`"),
        TokenName::Literal(text) => format!("{text:?}"),
        TokenName::Class(place) => spelled("class", place),
        TokenName::Pattern(place) => spelled("pattern", place),
    }
}
