//! Which rule a Rust name means.

use super::fault::{Fault, Problem};
use super::items::Name;
use crate::front::Parsed;
use crate::term::RuleId;

pub struct Lookup<'a>(pub &'a Parsed);

/// What `DateTime`, `date_time` and `date-time` have in common.
fn squashed(name: &str) -> String {
    name.replace(['-', '_'], "").to_lowercase()
}

impl Lookup<'_> {
    pub fn name(&self, rule: RuleId) -> &str {
        &self.0.written.grammar.rule(rule).name
    }

    /// The rule that the name would mean in the grammar, or else the one that differs from it in
    /// case and separators alone. The start must reach it. A document can have several versions of it.
    pub fn find(&self, name: &Name) -> Result<Vec<RuleId>, Fault> {
        if let Some(rules) = self.0.answers.get(&name.text) {
            return Ok(rules.clone());
        }
        let wanted = squashed(&name.text);
        let mut found: Vec<_> =
            self.0.written.named().filter(|&rule| squashed(self.name(rule)) == wanted).collect();
        // `_item` is a helper of `item` more likely than the rule of a type.
        if found.iter().any(|&rule| !self.name(rule).starts_with('_')) {
            found.retain(|&rule| !self.name(rule).starts_with('_'));
        }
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
                let similar = self.similar(name);
                return Err(Problem::UnknownRule { name: name.text.clone(), similar }.at(name.span));
            }
            rules.extend(found);
        }
        rules.sort_unstable();
        rules.dedup();
        Ok(rules)
    }
}
