//! Where in the grammar the nodes of a rule or a label come from.
//!
//! One label may stand in many *places*, with another item in each. What a field makes of its label
//! has to fit just those places that its owner can hold. A rule is its own one place.

use std::collections::BTreeSet;

use crate::term::{Id, RuleId, Written};

/// Rules and labels, or places, in ascending order.
pub type Rules = Vec<RuleId>;

#[derive(Clone, Copy)]
pub struct Places<'a>(pub &'a Written);

impl Places<'_> {
    /// Whether a use of `rule` has a node of one of `rules`.
    pub fn is_of(self, rule: RuleId, rules: &[RuleId]) -> bool {
        self.0.node(rule).is_some_and(|node| rules.contains(&node))
    }

    /// Whether `rule` is one of `places`, or a copy of one.
    pub fn is_at(self, rule: RuleId, places: &[RuleId]) -> bool {
        if self.0.is_label(rule) { places.contains(&rule) } else { self.is_of(rule, places) }
    }

    fn every_rule(self) -> impl Iterator<Item = RuleId> {
        (0..self.0.roles.len()).map(RuleId::new)
    }

    /// The rules and labels whose nodes these places have.
    pub fn nodes(self, places: impl IntoIterator<Item = RuleId>) -> Rules {
        let nodes: BTreeSet<_> = places.into_iter().filter_map(|rule| self.0.node(rule)).collect();
        nodes.into_iter().collect()
    }

    /// The places of `rules`, with just those of a label that pass the `test`.
    pub fn select(self, rules: &[RuleId], test: impl Fn(RuleId) -> bool) -> Rules {
        let is_place = |&rule: &RuleId| match self.0.is_label(rule) {
            true => self.is_of(rule, rules) && test(rule),
            false => rules.contains(&rule),
        };
        self.every_rule().filter(is_place).collect()
    }

    pub fn all(self, rules: &[RuleId]) -> Rules {
        self.select(rules, |_| true)
    }

    /// The places of `rules` that `owner` can hold, but not inside a node of `stops`.
    pub fn held(self, rules: &[RuleId], owner: &[RuleId], stops: &[RuleId]) -> Rules {
        let labels: Rules = rules.iter().copied().filter(|&rule| self.0.is_label(rule)).collect();
        if labels.is_empty() {
            return rules.into();
        }
        let inside = self.inside(owner, &[stops, &labels].concat());
        self.select(rules, |place| inside.contains(&place))
    }

    /// Each rule that is used in the places of `owner`, or with none in the sentence, but not inside
    /// a node of `stops`.
    pub fn inside(self, owner: &[RuleId], stops: &[RuleId]) -> BTreeSet<RuleId> {
        let grammar = &self.0.grammar;
        let owners = self.every_rule().filter(|&rule| self.is_at(rule, owner));
        let mut pending: Vec<_> = owners.map(|rule| grammar.rule(rule).body).collect();
        pending.extend(owner.is_empty().then_some(grammar.start));
        let mut found = BTreeSet::new();
        while let Some(term) = pending.pop() {
            let new = grammar.terms.rules_in(term).into_iter().filter(|&rule| found.insert(rule));
            let open = new.filter(|&rule| !self.is_of(rule, stops));
            pending.extend(open.map(|rule| grammar.rule(rule).body));
        }
        found
    }
}
