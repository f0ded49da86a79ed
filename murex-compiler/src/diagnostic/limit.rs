//! The stated limits on a grammar's source, each far above what real grammars need.

/// Something that a grammar can have too much of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Bytes of source, over the body and all its includes.
    SourceSize,
    /// Files that include one another in a chain.
    IncludeDepth,
    /// Groups and `μ`s inside one another. This bounds every recursion over an expression.
    Nesting,
    /// One bound of one repetition.
    Count,
    /// The product of the counts of repetitions inside one another.
    CountProduct,
    /// Classes like `\p{L}` in a grammar's patterns: a few bytes of source, kilobytes of ranges.
    LargeClasses,
    /// Steps of the product that compiles `-`, `&`, `!` and `#![word]` away.
    Product,
    /// Operators with which the right side of one of those begins, through its rules. A derivative
    /// recurses that deep.
    ConditionDepth,
    /// States of a lexer's DFA, whose numbers have 16 bits.
    LexerStates,
    /// Steps of building that DFA.
    LexerWork,
    /// Steps of listing the operators of all rules that begin with themselves.
    Operators,
    /// Levels with `#[nonassoc]` in one rule. Each doubles the rule's size.
    Nonassoc,
}

impl Limit {
    /// The most that is allowed.
    pub const fn value(self) -> usize {
        match self {
            Self::SourceSize => 4 << 20,
            Self::IncludeDepth => 32,
            Self::Nesting => 200,
            Self::Count => 100_000,
            Self::CountProduct => 1_000_000,
            Self::LargeClasses => 1_000,
            Self::Product => 10_000_000,
            Self::ConditionDepth => 250,
            Self::LexerStates => 60_000,
            Self::LexerWork => 20_000_000,
            Self::Operators => 2_000_000,
            Self::Nonassoc => 8,
        }
    }
}
