//! Which rule a Rust name means.

use super::fault::{Fault, Problem};
use super::items::Name;
use crate::syntax::Parsed;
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
    /// case and separators alone. The start must reach it.
    pub fn find(&self, name: &Name) -> Result<Option<RuleId>, Fault> {
        if let Some(&rule) = self.0.answers.get(&name.text) {
            return Ok(Some(rule));
        }
        let wanted = squashed(&name.text);
        let mut found: Vec<_> =
            self.0.written.named().filter(|&rule| squashed(self.name(rule)) == wanted).collect();
        // `_item` is a helper of `item` more likely than the rule of a type.
        if found.iter().any(|&rule| !self.name(rule).starts_with('_')) {
            found.retain(|&rule| !self.name(rule).starts_with('_'));
        }
        if found.len() < 2 {
            return Ok(found.pop());
        }
        let rules = found.iter().map(|&rule| self.name(rule).to_owned()).collect();
        Err(Problem::AmbiguousRule { name: name.text.clone(), rules }.at(name.span))
    }

    pub fn get(&self, name: &Name) -> Result<RuleId, Fault> {
        self.find(name)?.ok_or_else(|| {
            let wanted = squashed(&name.text);
            let distance =
                |&rule: &RuleId| strsim::osa_distance(&wanted, &squashed(self.name(rule)));
            let nearest = self
                .0
                .written
                .named()
                .min_by_key(distance)
                .filter(|rule| distance(rule) <= wanted.len() / 3);
            let nearest = nearest.map(|rule| self.name(rule).to_owned());
            Problem::UnknownRule { name: name.text.clone(), nearest }.at(name.span)
        })
    }

    /// The rules of all `names`, in ascending order.
    pub fn all(&self, names: &[Name]) -> Result<Vec<RuleId>, Fault> {
        let mut rules = names.iter().map(|name| self.get(name)).collect::<Result<Vec<_>, _>>()?;
        rules.sort_unstable();
        rules.dedup();
        Ok(rules)
    }
}
