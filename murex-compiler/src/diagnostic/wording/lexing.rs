//! The words for mistakes with a lexer and with skipped text.

use super::{Wording, say};
use crate::diagnostic::Lexing;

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
    }
}
