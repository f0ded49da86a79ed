//! Turns what the start reaches into terms, and finds what is missing, unused or endless.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::abnf::core_rules;
use super::ast::{CharSet, Count, Expr, Form, Name, fold};
use super::load::{Loaded, Start, UnitId};
use super::names::{EntryId, Names, Part};
use super::{keep, utf8};
use crate::diagnostic::{Gap, GapKind, Place, Problem, Report, Warning};
use crate::term::{Binder, Facts, Grammar, Id, Role, RuleId, TermId, Written};

/// Gives the grammar and its kept rules. `start` is a rule that the caller names in place of the
/// grammar's own start.
pub fn lower(
    loaded: &Loaded,
    names: &Names,
    start: Option<&str>,
    report: &mut Report,
) -> (Written, Vec<RuleId>) {
    let mut lowering = Lowering {
        names,
        report,
        grammar: Grammar::default(),
        roles: Vec::new(),
        rules: vec![None; names.entries.len()],
        queue: Vec::new(),
        part: None,
        variables: Vec::new(),
        classes: FxHashMap::default(),
        native: Vec::new(),
        gaps: Vec::new(),
        noted: FxHashSet::default(),
    };
    lowering.grammar.start = lowering.start(loaded, start);
    // A queue, because a chain of rules may be far longer than the native stack is deep.
    let mut next = 0;
    while let Some(&(entry, rule)) = lowering.queue.get(next) {
        lowering.define(entry, rule);
        next += 1;
    }
    lowering.finish(start.is_none(), loaded.options.keep.as_deref())
}

/// What is said once, however often it is met.
#[derive(PartialEq, Eq, Hash)]
enum Note {
    Gap(String),
    Reference(String),
    Unmatchable(Option<UnitId>),
}

struct Lowering<'a> {
    names: &'a Names<'a>,
    report: &'a mut Report,
    grammar: Grammar,
    roles: Vec<Role>,
    /// The rule for each entry that has been reached.
    rules: Vec<Option<RuleId>>,
    queue: Vec<(EntryId, RuleId)>,
    /// The definition being lowered.
    part: Option<Part<'a>>,
    variables: Vec<(Arc<str>, RuleId)>,
    classes: FxHashMap<CharSet, TermId>,
    /// The rules and `μ`s that were not written in ABNF.
    native: Vec<(RuleId, Place)>,
    gaps: Vec<Gap>,
    noted: FxHashSet<Note>,
}

impl Lowering<'_> {
    fn start(&mut self, loaded: &Loaded, start: Option<&str>) -> TermId {
        let names = self.names;
        let found = match (start, loaded.start) {
            (Some(name), _) => {
                let name = Name { text: name.into(), place: Place::Whole };
                let found = names.native(&name).or_else(|| names.folded(&name, None));
                found.or_else(|| Some(Err(names.unknown(&name, &[]))))
            }
            (None, Some(Start::Expression(index))) => return self.term(&loaded.expressions[index]),
            (None, Some(Start::FirstRule(index))) => match &loaded.definitions[index] {
                (_, first) if first.form == Form::Native => names.native(&first.name),
                (unit, first) => names.folded(&first.name, Some(*unit)),
            },
            (None, None) => None,
        };
        match found {
            Some(Ok(entry)) => return self.reach(entry),
            Some(Err(error)) => self.report.push(error),
            None => self.report.add(Problem::NoRules, Place::Whole),
        }
        TermId::ZERO
    }

    fn reach(&mut self, entry: EntryId) -> TermId {
        let rule = *self.rules[entry.index()].get_or_insert_with(|| {
            let name = self.names.entries[entry.index()].name.clone();
            let folded = self.names.is_folded(entry);
            let core = folded && core_rules::NAMES.contains(&&*name);
            self.roles.push(Role::Named { folded, core });
            let rule = self.grammar.declare(name, Binder::Named);
            self.queue.push((entry, rule));
            rule
        });
        self.grammar.terms.rule(rule)
    }

    fn define(&mut self, id: EntryId, rule: RuleId) {
        let entry = &self.names.entries[id.index()];
        let mut alternatives = Vec::new();
        match (entry.base, core_rules::body(&entry.name), entry.increments.first()) {
            (Some((_, base)), ..) if base.form == Form::Native => {
                self.native.push((rule, base.name.place.clone()));
            }
            (None, Some(core), _) => alternatives.push(self.term(&core)),
            (None, None, Some((_, first))) => {
                self.gap(&first.name, GapKind::OnlyExtended, &first.name.place);
            }
            _ => {}
        }
        for part @ (_, definition) in entry.base.iter().chain(&entry.increments).copied() {
            self.part = Some(part);
            if let Some((bracket, place)) = &definition.unclosed {
                self.gap(&definition.name, GapKind::Unclosed(*bracket), place);
            }
            alternatives.push(self.term(&definition.body));
        }
        let body = self.grammar.terms.union(&alternatives);
        self.grammar.define(rule, body);
    }

    fn term(&mut self, expr: &Expr) -> TermId {
        let mut parts = Vec::with_capacity(expr.parts().len());
        if !matches!(expr, Expr::Mu(..)) {
            for part in expr.live_parts() {
                parts.push(self.term(part));
            }
        }
        let terms = &mut self.grammar.terms;
        match expr {
            Expr::Literal(bytes) => terms.literal(bytes),
            Expr::Bytes(set) => terms.bytes(*set),
            Expr::Chars(set) => {
                *self.classes.entry(set.clone()).or_insert_with(|| utf8::class(terms, set))
            }
            Expr::Seq(_) => terms.seq(&parts),
            Expr::Union(_) => terms.union(&parts),
            Expr::Repeat(..) | Expr::List(..) if parts.is_empty() => TermId::ONE,
            Expr::Repeat(_, count) => terms.counted(parts[0], count.min, count.max),
            Expr::List(_, count) => self.list(parts[0], count),
            Expr::Mu(variable, body) => self.mu(variable, body),
            Expr::Right(_) => {
                let rule = self.anonymous("right".into(), Role::Right);
                self.grammar.define(rule, parts[0]);
                self.grammar.terms.rule(rule)
            }
            Expr::Name(name) => self.reference(name),
            Expr::Prose(place) => {
                if let Some((_, definition)) = self.part {
                    self.gap(&definition.name, GapKind::Prose, place);
                }
                TermId::ZERO
            }
            Expr::Unmatchable(warning, place) => {
                if self.noted.insert(Note::Unmatchable(self.part.map(|(unit, _)| *unit))) {
                    self.report.add(Warning::clone(warning), place.clone());
                }
                TermId::ZERO
            }
        }
    }

    /// The list that RFC 9110 lets a sender write: no empty elements, and blanks around commas.
    fn list(&mut self, element: TermId, count: &Count) -> TermId {
        let terms = &mut self.grammar.terms;
        let blank = terms.bytes(core_rules::white_space());
        let (blanks, comma) = (terms.star(blank), terms.literal(b","));
        let further = terms.seq(&[blanks, comma, blanks, element]);
        let rest =
            terms.counted(further, count.min.saturating_sub(1), count.max.map(|max| max - 1));
        let list = terms.seq(&[element, rest]);
        terms.counted(list, count.min.min(1), Some(1))
    }

    fn anonymous(&mut self, name: Arc<str>, role: Role) -> RuleId {
        self.roles.push(role);
        self.grammar.declare(name, Binder::Mu)
    }

    fn mu(&mut self, variable: &Name, body: &Expr) -> TermId {
        let rule = self.anonymous(variable.text.clone(), Role::Anonymous);
        self.native.push((rule, variable.place.clone()));
        self.variables.push((variable.text.clone(), rule));
        let body = self.term(body);
        self.variables.pop();
        self.grammar.define(rule, body);
        self.grammar.terms.rule(rule)
    }

    fn reference(&mut self, name: &Name) -> TermId {
        if let Some(&(_, rule)) = self.variables.iter().rfind(|(bound, _)| *bound == name.text) {
            return self.grammar.terms.rule(rule);
        }
        let abnf = self.part.filter(|(_, part)| part.form != Form::Native).map(|(unit, _)| *unit);
        let found = match abnf {
            Some(_) => self.names.folded(name, abnf),
            None => self.names.native(name),
        };
        match found {
            Some(Ok(entry)) => {
                if let Some(unit) = abnf {
                    self.note_capture(name, unit, entry);
                }
                return self.reach(entry);
            }
            Some(Err(error)) => {
                if self.noted.insert(Note::Reference(fold(&name.text))) {
                    self.report.push(error);
                }
            }
            None if self.noted.contains(&Note::Gap(fold(&name.text))) => {}
            None => {
                let nearest = self.names.nearest(&name.text, &[]);
                self.gap(name, GapKind::Undefined { nearest }, &name.place);
            }
        }
        TermId::ZERO
    }

    /// Warns where one source's `CHAR` means another's `char`, which is seldom the intention.
    fn note_capture(&mut self, name: &Name, unit: UnitId, entry: EntryId) {
        if let Some((_, base)) = self.names.entries[entry.index()].base
            && base.name.text != name.text
            && core_rules::NAMES.contains(&&*name.text)
            && !self.names.defines(unit, entry)
            && self.noted.insert(Note::Reference(fold(&name.text)))
        {
            let warning = Warning::CapturedCore {
                core: name.text.to_string(),
                name: base.name.text.to_string(),
                place: base.name.place.clone(),
            };
            self.report.add(warning, name.place.clone());
        }
    }

    fn gap(&mut self, name: &Name, kind: GapKind, place: &Place) {
        if self.noted.insert(Note::Gap(fold(&name.text))) {
            self.gaps.push(Gap { name: name.text.to_string(), kind, place: place.clone() });
        }
    }

    /// Rules are not called unused when the caller has picked a start to try out.
    fn finish(self, own_start: bool, keep: Option<&[Name]>) -> (Written, Vec<RuleId>) {
        let Self { names, report, grammar, roles, rules, native, gaps, .. } = self;
        if let Some(first) = gaps.first() {
            let place = first.place.clone();
            report.add(Problem::Gaps(gaps), place);
        }

        let facts = Facts::of(&grammar);
        for (rule, place) in native {
            let rule = grammar.rule(rule);
            // A body that is plainly `[]` is meant to match nothing.
            if rule.body != TermId::ZERO && !facts.productive(rule.body) {
                report.add(Warning::NeverFinishes(rule.name.to_string()), place);
            }
        }

        let unreached = names.entries.iter().zip(&rules).filter(|(_, rule)| rule.is_none());
        let parts = unreached.flat_map(|(entry, _)| entry.base.iter().chain(&entry.increments));
        for (unit, definition) in parts {
            let Name { text: name, place } = &definition.name;
            let in_body = *unit == UnitId::ROOT && definition.form == Form::Native;
            if let Some((_, bracket)) = &definition.unclosed {
                report.add(Warning::SkippedRule(name.to_string()), bracket.clone());
            } else if in_body && own_start && !name.starts_with('_') {
                report.add(Warning::Unused(name.to_string()), place.clone());
            }
        }
        let written = Written { grammar, roles };
        let kept = keep::kept(keep, &written, names, &rules, report);
        (written, kept)
    }
}
