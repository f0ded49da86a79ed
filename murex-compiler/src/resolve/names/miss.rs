//! Why a name means no rule, and what to tell the user.

use std::sync::Arc;

use super::{EntryId, MOST_VERSIONS, Names, Scope};
use crate::diagnostic::{Candidate, Diagnostic, Notation, Place, Problem, User};
use crate::notation::abnf::core_rules;
use crate::notation::ast::{Form, Name, fold};
use crate::notation::spelling;

pub enum Miss {
    Unknown,
    /// No source has the name before `::`.
    NoSource,
    Several(Vec<EntryId>),
}

/// The most rules or sources that a message lists.
const MOST_LISTED: usize = 8;

impl Names<'_> {
    /// The error for a name that is not among `variables` either.
    pub fn error(
        &self,
        name: &Name,
        scope: Scope,
        miss: &Miss,
        variables: &[Arc<str>],
    ) -> Diagnostic {
        let (source, text) = name.split();
        let notation =
            scope.unit().and_then(|unit| self.unit(unit).notation).unwrap_or(Notation::Murex);
        // W3C's reader takes names in angle brackets too.
        let is_angled =
            name.place.in_text().is_some_and(|(text, range)| text[range].starts_with('<'));
        let notation = if is_angled { Notation::Bnf } else { notation };
        let form = if notation == Notation::Murex { Form::Native } else { Form::Ebnf };
        let problem = match miss {
            Miss::Several(candidates) => return self.ambiguous(name, scope, candidates),
            Miss::NoSource => Problem::UnknownSource {
                name: source.unwrap_or_default().into(),
                known: (self.units.iter().filter_map(|unit| unit.name()).take(MOST_LISTED))
                    .map(Into::into)
                    .collect(),
            },
            Miss::Unknown => match (self.nearest(name, variables, form), source) {
                (None, Some(source)) => {
                    Problem::NotInSource { source: source.into(), name: text.into() }
                }
                (None, _) if matches!(name.place, Place::Whole) => {
                    Problem::UnknownStart(text.into())
                }
                (None, _) if core_rules::NAMES.contains(&text) => {
                    Problem::CoreWithoutAbnf(text.into())
                }
                (nearest, _) => {
                    Problem::UnknownName { name: name.text.to_string(), nearest, notation }
                }
            },
        };
        Diagnostic::new(problem, name.place.clone())
    }

    pub(super) fn ambiguous(
        &self,
        name: &Name,
        scope: Scope,
        candidates: &[EntryId],
    ) -> Diagnostic {
        let candidate = |&id: &EntryId| {
            let (unit, base) = self[id].base?;
            // A name that several sources have tells none apart.
            let source = self.unit(*unit).name().filter(|name| self.sources.named(name).len() == 1);
            let (name, place) = (self[id].name.to_string(), base.name.place.clone());
            Some(Candidate { name, source: source.map(Into::into), place })
        };
        let user = match scope.unit().map(|unit| self.unit(unit)) {
            Some(unit) if unit.naming.is_abnf() => User::Abnf(unit.name().map(Into::into)),
            _ => User::Native,
        };
        let candidates = candidates.iter().take(MOST_LISTED).filter_map(candidate).collect();
        let problem = Problem::AmbiguousName { name: name.text.to_string(), candidates, user };
        Diagnostic::new(problem, name.place.clone())
    }

    /// The rule or variable of which `name` may be a misspelling, as `form` would write it.
    pub fn nearest(&self, name: &Name, variables: &[Arc<str>], form: Form) -> Option<String> {
        // A search compares with every name.
        const MOST_SEARCHES: usize = 10;
        let (source, name) = name.split();
        if self.searches.replace(self.searches.get() + 1) >= MOST_SEARCHES {
            return None;
        }
        let units = source.map(|source| self.sources.named(source));
        let rules = self.entries.iter().filter(|entry| {
            units.is_none_or(|units| entry.unit().is_some_and(|unit| units.contains(&unit)))
                && !entry.base.is_some_and(|(_, base)| base.is_example() || base.is_replacement())
        });
        let variables = variables.iter().rev().filter(|_| source.is_none());
        let known = spelling::nearest(name, variables.chain(rules.map(|entry| &entry.name)))?;
        let known = if form == Form::Native {
            known.replace(['-', ' ', '.'], "_")
        } else {
            known.to_string()
        };
        Some(source.map(|source| format!("{source}::{known}")).unwrap_or(known))
    }

    /// The rules of other sources that have the name of `id`, and where they are.
    pub fn rivals(&self, id: EntryId) -> impl Iterator<Item = (EntryId, &Place)> {
        let versions = self.folded.get(&fold(&self[id].name)).map(|names| &names.versions);
        versions.into_iter().flatten().take(MOST_VERSIONS).filter_map(move |&other| {
            let (unit, rule) = self[other].base?;
            let is_alike = rule.form.is_abnf() || rule.name.text == self[id].name;
            (is_alike && Some(*unit) != self[id].unit()).then_some((other, &rule.name.place))
        })
    }
}
