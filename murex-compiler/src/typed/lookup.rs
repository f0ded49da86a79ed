//! Which rule a Rust name means.

use super::fault::{Fault, Problem};
use super::options::Name;
use crate::front::Parsed;
use crate::notation::ast::squashed;
use crate::term::{Binder, Rule, RuleId};

pub struct Lookup<'a>(pub &'a Parsed);

impl Lookup<'_> {
    pub fn name(&self, rule: RuleId) -> &str {
        &self.0.written.grammar.rule(rule).name
    }

    /// The rule and the labels that a name means.
    pub fn find(&self, name: &Name) -> Result<Vec<RuleId>, Fault> {
        let written = &self.0.written;
        let mut found = self.first(name)?;
        if let Some(&first) = found.first() {
            // A rule and a label of one name are one kind of node.
            let is_twin = |&rule: &RuleId| {
                self.name(rule) == self.name(first)
                    && (written.is_label(rule) || written.is_label(first))
            };
            found.extend(written.named().filter(is_twin));
        }
        found.sort_unstable();
        found.dedup();
        Ok(found)
    }

    /// The label of this name, the rule that it would mean in the grammar, or else the one that
    /// differs from it in case and separators alone. The start must reach it. A document can have
    /// several versions of a rule.
    fn first(&self, name: &Name) -> Result<Vec<RuleId>, Fault> {
        if let Some(label) = self.0.written.labels(&name.text).next() {
            return Ok(vec![label]);
        } else if let Some(rules) = self.0.answers.get(&name.text) {
            return Ok(rules.clone());
        }
        let wanted = squashed(&name.text);
        let mut found: Vec<_> =
            self.0.written.named().filter(|&rule| squashed(self.name(rule)) == wanted).collect();
        // `_item` is a helper of `item` more likely than the rule of a type.
        if found.iter().any(|&rule| !self.name(rule).starts_with('_')) {
            found.retain(|&rule| !self.name(rule).starts_with('_'));
        }
        let all = found.clone();
        let is_shadow = |rule: RuleId, other: RuleId| {
            let is_label = |rule| self.0.written.is_label(rule);
            is_label(rule)
                && self.name(rule) == self.name(other)
                && (!is_label(other) || other < rule)
        };
        found.retain(|&rule| !all.iter().any(|&other| is_shadow(rule, other)));
        if found.len() < 2 {
            return Ok(found);
        }
        let rules = found.iter().map(|&rule| self.name(rule).to_owned()).collect();
        Err(Problem::AmbiguousRule { name: name.text.clone(), rules }.at(name.span))
    }

    /// The rules that an unknown name may have been meant for: a slip away, or else those with it
    /// as a part of their names.
    fn similar(&self, name: &Name) -> Vec<String> {
        const MOST: usize = 4;
        let wanted = squashed(&name.text);
        let names = || self.0.written.named().map(|rule| self.name(rule));
        let distance = |name: &&str| strsim::osa_distance(&wanted, &squashed(name));
        let nearest =
            names().min_by_key(distance).filter(|name| distance(name) <= wanted.len() / 3);
        let wider = names().filter(|name| wanted.len() > 2 && squashed(name).contains(&wanted));
        match nearest {
            Some(nearest) => vec![nearest.into()],
            None => wider.take(MOST).map(String::from).collect(),
        }
    }

    /// The rules of all `names`, in ascending order.
    pub fn all(&self, names: &[Name]) -> Result<Vec<RuleId>, Fault> {
        let mut rules = Vec::new();
        for name in names {
            let found = self.find(name)?;
            if found.is_empty() {
                // The rules that have no nodes keep their names.
                let mut rules = self.0.written.grammar.rules.iter();
                let is_meant = |rule: &&Rule| {
                    rule.binder == Binder::Named && squashed(&rule.name) == squashed(&name.text)
                };
                if let Some(hidden) = rules.find(is_meant) {
                    return Err(Problem::NoNodes(hidden.name.to_string()).at(name.span));
                }
                let similar = self.similar(name);
                return Err(Problem::UnknownRule { name: name.text.clone(), similar }.at(name.span));
            }
            rules.extend(found);
        }
        rules.sort_unstable();
        rules.dedup();
        Ok(rules)
    }

    /// The same for a type, which stands for a label just if no rule has that name.
    pub fn of_type(&self, names: &[Name]) -> Result<Vec<RuleId>, Fault> {
        let (all, is_label) = (self.all(names)?, |rule| self.0.written.is_label(rule));
        let has_rule =
            |label| all.iter().any(|&r| !is_label(r) && self.name(r) == self.name(label));
        Ok(all.iter().copied().filter(|&rule| !is_label(rule) || !has_rule(rule)).collect())
    }
}
