//! Whether one language is inside another: what two grammars differ in, and alternatives that never win.
//!
//! | module | has |
//! |---|---|
//! | `changes` | the states of two networks that have no counterpart, and the paths through those |
//! | `inclusion` | one reading beside all readings of another network |
//! | `sentences` | a network's sentences, the shortest first |
//! | `texts` | all short texts, for grammars that nothing else can compare |
//! | `never_win`, `diff` | what is reported, and the search for it |

// Each module uses those above it and none below.
mod changes;
mod inclusion;
mod sentences;
mod texts;

mod diff;
mod never_win;

pub use self::diff::{Diff, diff};
pub use self::never_win::{NeverWins, never_win};
use super::network::{self, Codes, Network, Recursion, Symbols};
use super::tokens::Tokens;
use crate::term::{RuleId, Written};
use crate::tree::operators;

/// The readings of `written`, whose lexer, if it has one, is that `side` of `tokens`.
fn readings(
    written: &Written,
    kept: &[RuleId],
    (tokens, side): (Option<&Tokens>, usize),
    symbols: &mut Symbols,
) -> Option<Network> {
    let codes = tokens.map(|tokens| tokens.codes(side));
    network::build(
        written,
        kept,
        Recursion::Loops,
        codes.as_ref().map(|c| c as &dyn Codes),
        symbols,
    )
}

/// A network without marks that has just the sentences of `written`.
fn language(written: &Written, lexer: (Option<&Tokens>, usize)) -> Option<Network> {
    let restricted = operators::restricted(written);
    readings(restricted.as_ref().unwrap_or(written), &[], lexer, &mut Symbols::default())
}
