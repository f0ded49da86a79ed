//! An input with two readings, as it is reported.

use std::fmt;
use std::ops::Range;

use super::trees::Node;

/// The most lines that show one tree's part, and the most bytes of a text in one.
const MOST_LINES: usize = 12;
const MOST_BYTES: usize = 200;

/// What an analysis comes to.
#[cfg(feature = "analysis")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// There is an example: the grammar is ambiguous, or the two are different.
    Found,
    /// No input of any length is one: the grammar is unambiguous, or the two are equal.
    Proved,
    /// The search has neither.
    Unknown,
}

/// What usually leaves one reading of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cure {
    /// `#![word]`: one reading cuts a word in two.
    Word,
    /// `#![lexer]`: the readings have other tokens.
    Lexer,
    /// `#[left]`, `#[right]` or `#[nonassoc]`: they group operators in two ways.
    Attribute,
    /// Another order of two alternatives, or a condition on one.
    Order,
    /// `!` after a repetition or an option, which can end in two places.
    LookAhead,
}

impl fmt::Display for Cure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Word => {
                "a word can be cut in two. `#![word(…)]` forbids that, and so does `#![lexer]`"
            }
            Self::Lexer => {
                "the two have other tokens. `#![lexer]` takes the longest, and reserves keywords"
            }
            Self::Attribute => {
                "to give the operator a precedence, write `#[left]`, `#[right]` or `#[nonassoc]` \
                 before its alternative"
            }
            Self::Order => {
                "the earlier alternative wins, so another order gives the other tree. To leave \
                 one reading, narrow an alternative with `-` or `!`"
            }
            Self::LookAhead => {
                "a repetition or an option takes as much as it can. To leave that reading alone, \
                 say with `!` what may not come after it"
            }
        })
    }
}

/// One cause of ambiguity, with a shortest input that shows it.
///
/// `{}` prints the input, and the smallest part in which its two trees differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The innermost rule that holds the difference. It is empty for a start expression.
    pub rule: String,
    /// A sentence of the whole grammar.
    pub input: Vec<u8>,
    /// The tree that `parse` gives, and another.
    pub trees: [Vec<Node>; 2],
    /// The nodes of each tree that make up the smallest part in which the two differ.
    pub parts: [Range<usize>; 2],
    /// The usual cure, where there is one.
    pub cure: Option<Cure>,
}

/// A text between quotes, with all that a terminal might act on escaped.
pub struct Quoted<'a>(pub &'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match str::from_utf8(self.0) {
            Ok(text) => write!(f, "{text:?}"),
            Err(_) => write!(f, "b\"{}\"", self.0.escape_ascii()),
        }
    }
}

/// Writes a line for each of the first nodes, each after a line feed.
pub fn outline(nodes: &[Node], input: &[u8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Some(first) = nodes.first() else { return f.write_str("\n    no nodes") };
    for Node { rule, range, depth } in nodes.iter().take(MOST_LINES) {
        let margin = 4 + 2 * depth.saturating_sub(first.depth);
        write!(f, "\n{:margin$}{} {range:?}", "", rule.escape_debug())?;
        if range.len() <= MOST_BYTES {
            write!(f, " {}", Quoted(&input[range.clone()]))?;
        }
    }
    match nodes.len().saturating_sub(MOST_LINES) {
        0 => Ok(()),
        more => write!(f, "\n    and {more} more"),
    }
}

impl Finding {
    pub(super) fn part(&self, side: usize) -> &[Node] {
        &self.trees[side][self.parts[side].clone()]
    }

    /// The bytes that the two parts cover.
    pub(super) fn extent(&self) -> Range<usize> {
        let ranges = || [0, 1].into_iter().flat_map(|side| self.part(side)).map(|node| &node.range);
        let start = ranges().map(|range| range.start).min().unwrap_or(0);
        start..ranges().map(|range| range.end).max().unwrap_or(0)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.rule[..] {
            "" => f.write_str("the start")?,
            rule => write!(f, "`{}`", rule.escape_debug())?,
        }
        write!(f, " has two readings in {}", Quoted(&self.input))?;
        for (side, heading) in ["parse gives", "the other is"].into_iter().enumerate() {
            write!(f, "\n  {heading}")?;
            outline(self.part(side), &self.input, f)?;
        }
        Ok(())
    }
}
