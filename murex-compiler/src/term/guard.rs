//! What `-`, `&`, `!` and `#![word]` ask of a text, beyond its rules.

use super::TermId;

/// A condition on each use of a rule. The term in it must not nest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guard {
    Filter(Filter),
    Test(Test),
}

/// A look at the text that the rule's body has matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Filter {
    /// `body - s`
    Without(TermId),
    /// `body & s`
    Within(TermId),
    /// A token, after which there is a [`Test::WordEnd`] if it ends in this class.
    Word(TermId),
}

/// A look at one place in the sentence. The rule's body is **1**.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// `!s`
    NotAhead(TermId),
    /// Always passes, and notes that a token ends here in a character of words.
    WordEnd,
    /// `!class`, if there is a [`WordEnd`](Self::WordEnd) at this very place.
    Boundary(TermId),
    /// Between the tokens of a right side: `!class`, unless the right side ends here.
    Apart(TermId),
    /// Always passes, and notes that skipped text ends here.
    SkipEnd,
    /// Fails if there is a [`SkipEnd`](Self::SkipEnd) at this very place.
    Adjacent,
}

impl Guard {
    /// The regular expression that the text is held against.
    pub fn side(self) -> TermId {
        match self {
            Self::Filter(Filter::Without(side) | Filter::Within(side) | Filter::Word(side))
            | Self::Test(Test::NotAhead(side) | Test::Boundary(side) | Test::Apart(side)) => side,
            Self::Test(Test::WordEnd | Test::SkipEnd | Test::Adjacent) => TermId::ONE,
        }
    }
}
