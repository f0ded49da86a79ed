//! What is missing, unused, endless or doubtful in the rules that are lowered.

use super::Lowering;
use crate::diagnostic::{Gap, GapKind, GapSource, Notation, Place, Problem, Warning};
use crate::notation::abnf::core_rules;
use crate::notation::ast::{Expr, Flaw, Form, Name, Standing, fold};
use crate::notation::unit::{Naming, UnitId};
use crate::resolve::loaded::Loaded;
use crate::resolve::names::{EntryId, Miss, Part, Scope};
use crate::term::{Facts, Id, TermId};

/// What is said once, however often it is met.
#[derive(PartialEq, Eq, Hash)]
pub enum Note {
    Gap(String),
    Miss(Option<UnitId>, String),
    Capture(String),
    Entry(EntryId),
    Unmatchable(Option<UnitId>),
}

impl Lowering<'_> {
    /// A document's first rule is seldom its subject, and is surely not if an unreached rule uses it.
    pub(super) fn note_chance_start(&mut self, loaded: &Loaded, (unit, first): Part) {
        if self.names.unit(*unit).naming != Naming::Document {
            return;
        }
        let key = fold(&first.name.text);
        let is_above = |part @ (own, rule): &Part| {
            let mut names = rule.body.leaves().into_iter().filter_map(Expr::name);
            own == unit
                && names.any(|name| fold(&name.text) == key)
                && (self.names.find(&rule.name, Scope::of(part)))
                    .is_ok_and(|entry| self.rules[entry.index()].is_none())
        };
        if loaded.definitions.iter().any(|part| is_above(&part)) {
            let warning = Warning::ChanceStart(first.name.text.to_string());
            self.report.add(warning, first.name.place.clone());
        }
    }

    /// Says what is wrong with a definition that has been reached, or may be.
    pub(super) fn note_condition(&mut self, (_, definition): Part) {
        let name = &definition.name;
        match &definition.flaw {
            Some(Flaw::Unclosed(bracket, place)) => {
                self.gap(name, GapKind::Unclosed(*bracket), place)
            }
            Some(Flaw::Unreadable(error)) => {
                self.gap(name, GapKind::Unreadable(error.clone()), &error.place)
            }
            Some(Flaw::Example) => self.gap(name, GapKind::Example, &name.place),
            None => {}
        }
        if let Standing::Restated(first) = &definition.standing {
            let warning = Warning::Restated { name: name.text.to_string(), first: first.clone() };
            self.report.add(warning, name.place.clone());
        }
    }

    pub(super) fn miss(&mut self, name: &Name, miss: &Miss) {
        if self.noted.insert(Note::Miss(self.scope.unit(), fold(&name.text))) {
            self.report.push(self.names.error(name, self.scope, miss, &[]));
        }
    }

    /// Warns where one source's `CHAR` means another's `char`, which is seldom the intention.
    pub(super) fn note_capture(&mut self, name: &Name, unit: UnitId, entry: EntryId) {
        if let Some((_, base)) = self.names[entry].base
            && !base.is_replacement()
            && base.name.text != name.text
            && core_rules::NAMES.contains(&&*name.text)
            && !self.names.defines(unit, entry)
            && self.noted.insert(Note::Capture(fold(&name.text)))
        {
            let warning = Warning::CapturedCore {
                core: name.text.to_string(),
                name: base.name.text.to_string(),
                place: base.name.place.clone(),
            };
            self.report.add(warning, name.place.clone());
        }
    }

    pub(super) fn gap(&mut self, name: &Name, kind: GapKind, place: &Place) {
        if self.noted.insert(Note::Gap(fold(&name.text))) {
            let is_abnf =
                self.scope.unit().is_none_or(|unit| self.names.unit(unit).naming != Naming::Ebnf);
            let source = match self.scope.unit() {
                Some(unit) if self.names.unit(unit).naming == Naming::Document => {
                    GapSource::Document
                }
                Some(UnitId::ROOT) => GapSource::Root,
                _ => GapSource::Included,
            };
            self.gaps.push(Gap {
                name: name.text.to_string(),
                kind,
                is_abnf,
                source,
                place: place.clone(),
            });
        }
    }

    pub(super) fn report_gaps_and_dead_ends(&mut self) {
        let (mut gaps, native) = (std::mem::take(&mut self.gaps), std::mem::take(&mut self.native));
        let Self { report, grammar, .. } = self;
        // A slip gets an error of its own. What another source is to define is listed in one.
        let is_plain = |gap: &Gap| {
            gap.source == GapSource::Root
                && matches!(gap.kind, GapKind::Undefined { cited: None, .. })
        };
        let are_all_slips = gaps.iter().all(is_plain);
        gaps.retain(|Gap { name, kind, source, place, .. }| {
            let GapKind::Undefined { nearest, .. } = kind else { return true };
            let is_slip = are_all_slips || nearest.is_some() && *source != GapSource::Document;
            if is_slip {
                let (name, nearest) = (name.clone(), nearest.clone());
                report.add(
                    Problem::UnknownName { name, nearest, notation: Notation::Abnf },
                    place.clone(),
                );
            }
            !is_slip
        });
        let damaged = gaps.iter().find(|gap| matches!(gap.kind, GapKind::Unreadable(_)));
        if let Some(first) = damaged.or(gaps.first()) {
            let place = first.place.clone();
            report.add(Problem::Gaps(gaps), place);
        }

        let facts = Facts::of(grammar);
        for (rule, place) in native {
            let rule = grammar.rule(rule);
            // A body that is plainly `[]` is meant to match nothing.
            if rule.body != TermId::ZERO && !facts.productive(rule.body) {
                report.add(Warning::NeverFinishes(rule.name.to_string()), place);
            }
        }
    }

    /// Rules are not called unused when the caller has picked a start to try out.
    pub(super) fn report_unreached(&mut self, is_reached: &[bool], own_start: bool) {
        let Self { names, report, .. } = self;
        for id in (0..is_reached.len()).filter(|&index| !is_reached[index]).map(EntryId::new) {
            for (unit, definition) in names[id].parts() {
                let (name, place) = (definition.name.text.to_string(), &definition.name.place);
                let in_body = *unit == UnitId::ROOT && definition.form == Form::Native;
                if let Some(Flaw::Unclosed(_, bracket)) = &definition.flaw {
                    if names.unit(*unit).naming == Naming::Abnf && names.stands(id) {
                        report.add(Warning::SkippedRule(name), bracket.clone());
                    }
                } else if in_body && !name.starts_with('_') {
                    // One that was meant to take the place of a rule in use is worth a word anyway.
                    let mut rivals = names.rivals(id).filter(|_| !definition.is_replacement());
                    match rivals.find(|(rival, _)| is_reached[rival.index()]) {
                        Some((_, rival)) => {
                            report.add(
                                Warning::NotReplacing { name, rival: rival.clone() },
                                place.clone(),
                            );
                        }
                        None if own_start && definition.is_replacement() => {
                            report.add(Warning::UnusedReplacement(name), place.clone());
                        }
                        None if own_start => report.add(Warning::Unused(name), place.clone()),
                        None => {}
                    }
                }
            }
        }
    }
}
