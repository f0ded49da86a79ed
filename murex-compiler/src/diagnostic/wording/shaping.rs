//! The words for doubts about the shape of a tree.

use super::{Wording, say};
use crate::diagnostic::{Misreading, Shaping};

pub fn of(problem: &Shaping) -> Wording {
    match problem {
        Shaping::Unlevelled(misreading) => unlevelled(misreading),
        Shaping::Idle(word) => say!(
            "`#[{word}]` has no effect here",
            "it groups operators whose operands are the rule itself, as in `e = #[{word}] e '~' e | number;`",
        ),
        Shaping::Overridden(inner, outer) => say!(
            "`#[{inner}]` has no effect inside an alternative with `#[{outer}]`",
            "all of that alternative is one level: move this one out of it",
        ),
        Shaping::StrayRule(name) => say!(
            "where `{name}` is empty, the operand beside it has no precedence",
            "make the use optional in place of the rule's body: write `{name}?`",
        ),
        Shaping::KeptButSkipped(name) => say!(
            "`{name}` is just skipped, so keeping it gives no nodes",
            "write `#![keep_skipped({name})]`",
        ),
        Shaping::LooksForSkipped => say!(
            "this `!` never fires: it looks at the next token, past what is skipped",
            "to allow no skipped text before an item, write `#[adjacent]` before it",
        ),
        Shaping::StrayLabel(name) => say!(
            "the label `{name}` can be empty here, outside an operand",
            "remove it, or put the `?` outside the label: write `{name}:(…)?`",
        ),
    }
}

fn unlevelled(Misreading { input, found, levelled, attribute, is_group }: &Misreading) -> Wording {
    match is_group {
        true => say!(
            "each operator in this alternative is a level of its own, so `{input}` is read as `{found}`",
            "to make them one level and get `{levelled}`, write `#[{attribute}]` before this \
             alternative. To keep them apart, write it before each of them",
        ),
        false => say!(
            "an operand of this alternative has no precedence, so `{input}` is read as `{found}`",
            "to get `{levelled}`, write `#[{attribute}]` before this alternative. An earlier \
             alternative binds more loosely, and `#[right]` groups to the right",
        ),
    }
}
