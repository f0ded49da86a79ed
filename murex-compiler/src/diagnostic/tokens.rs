//! What can be wrong with `-`, `&` and `!`, with tokens, and with W3C's EBNF.

#[derive(Clone, Debug)]
pub enum Tokens {
    /// A right side reaches this rule, which nests.
    Nests(String),
    /// This operator has more than one item on a side.
    WideOperand(char),
    MixedOperators,
    /// `a - b`, where this is a rule's name.
    HyphenatedName(String),
    /// An option that takes an expression, without one.
    NeedsExpression(&'static str),
    UnknownToken {
        name: String,
        nearest: Option<String>,
    },
    MisplacedToken,
    MisplacedIgnoreCase,
}

#[derive(Clone, Debug)]
pub enum Ebnf {
    Stray(char),
    ExpectedRule,
    ExpectedItem,
    UnclosedString,
    EmptyClass,
    UnknownDirective,
}
