//! A grammar that says where nodes come from.

use crate::id::id;
use crate::term::{Binder, Grammar, Guard, Id, RuleId, TermId};

id!(
    /// A rule that is read as a chain of operators.
    pub ChainId
);
id!(
    /// An alternative of such a rule, or a node in one. Within a chain, levels ascend from the loosest.
    pub AlternativeId
);

/// What a use of a rule leaves in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trace {
    Nothing,
    /// A node, if this rule of the grammar as written is kept.
    Node(RuleId),
    /// The rule matches the empty word, and stands for the start or the end of such a node.
    Open(RuleId),
    Close(RuleId),
    /// The rule matches the empty word, and stands for a place in a chain.
    Place(ChainId, Place),
    /// Nothing. The rule is a part of a chain's loop, and can leave operators pending.
    Part,
    /// Text between tokens, with which no node ends.
    Skipped,
    /// In such text, a node of this rule if that is kept.
    Leaf(RuleId),
    /// Nothing, but the use has a condition.
    Guard(Guard),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    ChainStart,
    /// The start of an operand.
    Start(AlternativeId),
    /// The end of an operand, of a postfix or of the chain.
    End,
    /// Where the text of an operator starts.
    Prefix(AlternativeId),
    Postfix(AlternativeId),
    Infix(AlternativeId),
    /// The end of a node that begins with an operator's left operand.
    AfterLeft(AlternativeId),
    /// The start of a node that ends with an operator's right operand.
    BeforeRight(AlternativeId),
}

/// One use of an alternative of a chain makes a node for each of `rules`, from the innermost out.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub chain: ChainId,
    pub rules: Vec<RuleId>,
    /// Inside those, the nodes that hold its left operand and end in its text, in the same order.
    pub left: Vec<RuleId>,
    /// The operators from this index on go into its right operand.
    pub tighter: usize,
}

#[derive(Clone, Debug)]
pub struct Marked {
    pub grammar: Grammar,
    /// One for each rule.
    pub traces: Vec<Trace>,
    pub alternatives: Vec<Alternative>,
}

impl Marked {
    pub fn trace(&self, rule: RuleId) -> Trace {
        self.traces[rule.index()]
    }

    /// Adds a rule.
    pub fn add(&mut self, body: TermId, trace: Trace) -> RuleId {
        let rule = self.grammar.declare("", Binder::Mu);
        self.grammar.define(rule, body);
        self.traces.push(trace);
        rule
    }
}

/// The kept rules of the grammar as written, in ascending order. A node has the index of its own.
#[derive(Clone, Copy)]
pub struct Kept<'a>(pub &'a [RuleId]);

impl Kept<'_> {
    pub fn number(self, rule: RuleId) -> Option<u32> {
        self.0.binary_search(&rule).ok().map(|index| index as u32)
    }

    /// The number of the node that a use with this trace makes, if it makes one.
    pub fn node(self, trace: Trace) -> Option<u32> {
        match trace {
            Trace::Node(rule) | Trace::Leaf(rule) => self.number(rule),
            _ => None,
        }
    }

    pub fn numbers(self, rules: &[RuleId]) -> Vec<u32> {
        rules.iter().filter_map(|&rule| self.number(rule)).collect()
    }
}
