//! Reads each rule that begins with itself as `U (infix U)*`, where `U = prefix* operand postfix*`.
//!
//! The marks around each operator let the runtime group the chain by precedence, and give it the
//! nodes that the rule as written would have. The language stays the same, but for `#[nonassoc]`.
//!
//! `ends` finds the operands of one alternative, `forms` lists the alternatives of one rule,
//! `chains` says which rules are chains, and `rewrite` makes a loop of each.

mod ends;

mod forms;

mod chains;

mod rewrite;

pub use self::chains::{Chain, Chains};
pub use self::ends::Piece;
pub use self::forms::{Form, Kind};
use super::marked::{ChainId, Marked, Trace};
use crate::term::{Associativity, Id, Role, RuleId, TermId, Written};

/// The grammar with every chain as a loop.
pub fn mark(written: &Written) -> Marked {
    marked(written, &Chains::of(written).all)
}

/// A grammar that has just the sentences that `#[nonassoc]` allows, if it forbids any. The rules
/// of `written` keep their ids. An operator of such a chain no longer has a node.
pub fn restricted(written: &Written) -> Option<Written> {
    written.roles.contains(&Role::Level(Associativity::None)).then_some(())?;
    let mut chains = Chains::of(written).all;
    chains.retain(|chain| !chain.exclusive_levels(written).is_empty());
    chains.first()?;
    let grammar = marked(written, &chains).grammar;
    let mut roles = written.roles.clone();
    for chain in chains.iter().filter(|chain| written.node(chain.rule).is_none()) {
        roles[chain.rule.index()] = Role::Anonymous;
    }
    let added = grammar.rules[roles.len()..].iter();
    roles.extend(added.map(|rule| match rule.body {
        TermId::ONE => Role::Group,
        _ => Role::Anonymous,
    }));
    Some(Written { grammar, roles, ..written.clone() })
}

fn marked(written: &Written, chains: &[Chain]) -> Marked {
    let trace = |rule| match written.role(rule) {
        Role::Leaf(original) => Trace::Leaf(original),
        Role::Skipped => Trace::Skipped,
        Role::Guard(guard) => Trace::Guard(guard),
        _ => written.node(rule).map_or(Trace::Nothing, Trace::Node),
    };
    let traces = (0..written.roles.len()).map(RuleId::new).map(trace).collect();
    let mut marked = Marked { grammar: written.grammar.clone(), traces, alternatives: Vec::new() };
    for (index, chain) in chains.iter().enumerate() {
        let body = rewrite::rewrite(&mut marked, written, ChainId::new(index), chain);
        marked.grammar.define(chain.rule, body);
        marked.traces[chain.rule.index()] = Trace::Nothing;
    }
    marked
}
