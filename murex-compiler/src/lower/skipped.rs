//! Warnings for what is written as if skipped text were read by the rules.

use rustc_hash::FxHashSet;

use super::Lowering;
use super::tokens::Spacing;
use crate::condition::follows;
use crate::diagnostic::{Shaping, Warning};
use crate::lexer::lexicon::Lexicon;
use crate::notation::ast::Name;
use crate::notation::unit::UnitId;
use crate::resolve::names::Scope;
use crate::term::{ByteSet, Facts, Guard, Id, Role, Term, TermId, Test};

impl Lowering<'_> {
    /// Notes the term for a `!` of the current mode.
    pub(super) fn note_look_ahead(&mut self, test: TermId) -> TermId {
        if self.mode.spacing == Spacing::Between && !self.mode.is_hidden {
            self.shaping.look_aheads.push(test);
        }
        test
    }

    pub(super) fn report_uses_of_skipped(
        &mut self,
        keep: &[(Option<UnitId>, Name)],
        lexicon: Option<&Lexicon>,
    ) {
        let candidates = lexicon.iter().flat_map(|lexicon| &lexicon.candidates);
        let mut skipped: Vec<_> = candidates.filter(|c| c.is_skipped).map(|c| c.term).collect();
        let rules = self.grammar.rules.iter().zip(&self.roles);
        skipped
            .extend(rules.filter(|(_, role)| **role == Role::Skipped).map(|(rule, _)| rule.body));
        if !skipped.is_empty() {
            self.report_kept(keep, &skipped);
            self.report_look_aheads(&skipped);
        }
    }

    /// Warns of each rule to `keep` that is in `skipped` text alone.
    fn report_kept(&mut self, keep: &[(Option<UnitId>, Name)], skipped: &[TermId]) {
        let (mut pending, mut inside) = (skipped.to_vec(), FxHashSet::default());
        while let Some(term) = pending.pop() {
            let new = self.grammar.terms.rules_in(term).into_iter().filter(|&r| inside.insert(r));
            pending.extend(new.map(|rule| self.grammar.rule(rule).body));
        }
        for (unit, name) in keep {
            if let Ok(id) = self.names.find(name, unit.map_or(Scope::Outside, Scope::Unit))
                && self.rules[id.index()].is_none()
                && self.queue.iter().any(|(entry, _, rule)| *entry == id && inside.contains(rule))
            {
                let warning = Warning::Shaping(Shaping::KeptButSkipped(name.text.to_string()));
                self.report.add(warning, name.place.clone());
            }
        }
    }

    /// Warns of each `!` that looks for `skipped` text, where none of that can begin the next token.
    fn report_look_aheads(&mut self, skipped: &[TermId]) {
        if self.shaping.look_aheads.is_empty() {
            return;
        }
        let (facts, follows) = (Facts::of(&self.grammar), follows(&self.grammar));
        let first = |term| facts.first_bytes(&self.grammar, term);
        let skipped = skipped.iter().fold(ByteSet::EMPTY, |all, &term| all | first(term));
        for &test in &self.shaping.look_aheads {
            if let Term::Rule(rule) = self.grammar.terms[test]
                && let Role::Guard(Guard::Test(Test::NotAhead(side))) = self.roles[rule.index()]
                && facts.productive(side)
                && !facts.nullable(side)
                && (first(side) - skipped).is_empty()
                && (first(side) & follows[test.index()].bytes).is_empty()
                && let Some((_, place)) = self.guards.iter().find(|(guard, _)| *guard == rule)
            {
                self.report.add(Warning::Shaping(Shaping::LooksForSkipped), place.clone());
            }
        }
    }
}
