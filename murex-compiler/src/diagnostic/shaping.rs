//! What can be wrong with the shape of a tree: labels, operators, and what is kept.

/// A warning, unless it says otherwise.
#[derive(Clone, Debug)]
pub enum Shaping {
    /// An alternative would be read otherwise with an attribute.
    Unlevelled(Box<Misreading>),
    /// This attribute finds no operators to group.
    Idle(&'static str),
    /// The first attribute stands inside an alternative that has the second.
    Overridden(&'static str, &'static str),
    /// The empty node of this rule keeps an operand from being one.
    StrayRule(String),
    /// This rule of `#![keep(…)]` is in skipped text alone.
    KeptButSkipped(String),
    /// A `!` between tokens, whose right side is skipped text.
    LooksForSkipped,
    /// An error: an empty label keeps an operand from being one.
    StrayLabel(String),
}

/// An input, and its trees as text with parentheses.
#[derive(Clone, Debug)]
pub struct Misreading {
    pub input: String,
    pub found: String,
    /// The tree with `attribute`.
    pub levelled: String,
    pub attribute: &'static str,
    /// The alternative holds several, which are a level each. Otherwise it hides an operand.
    pub is_group: bool,
}
