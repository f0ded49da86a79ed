//! Turns what the start reaches into terms, and finds what is missing, unused or endless.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::abnf::core_rules;
use super::ast::{CharSet, Count, Expr, Flaw, Form, Name, Prose, Standing, fold};
use super::load::{Loaded, Start};
use super::names::{EntryId, Miss, Names, Part, Scope};
use super::unit::{Notation, Unit, UnitId};
use super::{keep, utf8};
use crate::diagnostic::{Gap, GapKind, Place, Problem, Report, Warning};
use crate::term::{Binder, ByteSet, Facts, Grammar, Id, Literal, Role, RuleId, TermId, Written};

#[derive(Default)]
pub struct Lowered {
    pub written: Written,
    pub kept: Vec<RuleId>,
    /// The rules that the start reaches, the nearest first.
    pub reached: Vec<EntryId>,
}

/// `start` is a rule that the caller names in place of the grammar's own start.
pub fn lower(loaded: &Loaded, names: &Names, start: Option<&str>, report: &mut Report) -> Lowered {
    let mut lowering = Lowering {
        names,
        report,
        grammar: Grammar::default(),
        roles: Vec::new(),
        literals: Vec::new(),
        rules: vec![None; names.entries.len()],
        queue: Vec::new(),
        scope: Scope::Outside,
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
    lowering.finish(start.is_none(), loaded.keep.as_deref())
}

/// What is said once, however often it is met.
#[derive(PartialEq, Eq, Hash)]
enum Note {
    Gap(String),
    Miss(Option<UnitId>, String),
    Capture(String),
    Unmatchable(Option<UnitId>),
}

struct Lowering<'a> {
    names: &'a Names<'a>,
    report: &'a mut Report,
    grammar: Grammar,
    roles: Vec<Role>,
    literals: Vec<Literal>,
    /// The rule for each entry that has been reached.
    rules: Vec<Option<RuleId>>,
    queue: Vec<(EntryId, RuleId)>,
    /// Where the expression being lowered stands.
    scope: Scope<'a>,
    variables: Vec<(Arc<str>, RuleId)>,
    classes: FxHashMap<CharSet, TermId>,
    /// The rules and `μ`s that were not written in ABNF.
    native: Vec<(RuleId, Place)>,
    gaps: Vec<Gap>,
    noted: FxHashSet<Note>,
}

impl<'a> Lowering<'a> {
    fn start(&mut self, loaded: &'a Loaded, start: Option<&str>) -> TermId {
        match (start, loaded.start) {
            (Some(name), _) => self.reference(&Name { text: name.into(), place: Place::Whole }),
            (None, Some(Start::Expression(index))) => {
                let (unit, expr) = &loaded.expressions[index];
                self.scope = Scope::Unit(*unit);
                self.term(expr)
            }
            (None, Some(Start::FirstRule(index))) => {
                let (unit, first) = &loaded.definitions[index];
                self.scope = Scope::Unit(*unit);
                self.reference(&first.name)
            }
            (None, None) => {
                let is_document = |unit: &Unit| unit.notation == Notation::Document;
                let has_document = loaded.units.iter().any(is_document);
                self.report.add(
                    if has_document { Problem::NoRulesInDocument } else { Problem::NoRules },
                    Place::Whole,
                );
                TermId::ZERO
            }
        }
    }

    fn reach(&mut self, entry: EntryId) -> TermId {
        let rule = *self.rules[entry.index()].get_or_insert_with(|| {
            let name = self.names[entry].name.clone();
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
        let entry = &self.names[id];
        if let Some(fault) = &entry.fault {
            return self.report.push(fault.clone());
        }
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
        for part in entry.parts() {
            self.scope = Scope::of(part);
            self.note_condition(part);
            alternatives.push(self.term(&part.1.body));
        }
        let body = self.grammar.terms.union(&alternatives);
        self.grammar.define(rule, body);
    }

    /// Says what is wrong with a definition that has been reached, or may be.
    fn note_condition(&mut self, (_, definition): Part) {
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

    fn term(&mut self, expr: &Expr) -> TermId {
        let mut parts = Vec::with_capacity(expr.parts().len());
        if !matches!(expr, Expr::Mu(..)) {
            for part in expr.live_parts() {
                parts.push(self.term(part));
            }
        }
        self.note_literal(expr);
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
            Expr::Prose(prose) => self.prose(prose),
            Expr::Unmatchable(warning, place) => {
                if self.noted.insert(Note::Unmatchable(self.scope.unit())) {
                    self.report.add(Warning::clone(warning), place.clone());
                }
                TermId::ZERO
            }
        }
    }

    /// ABNF's strings are sequences of sets, since they ignore case.
    fn note_literal(&mut self, expr: &Expr) {
        let set = |part: &Expr| if let Expr::Bytes(set) = part { Some(*set) } else { None };
        let is_abnf = matches!(self.scope, Scope::Rule(_, rule) if rule.form != Form::Native);
        let sets = match expr {
            Expr::Literal(bytes) => Some(bytes.iter().copied().map(ByteSet::single).collect()),
            Expr::Seq(parts) if is_abnf => parts.iter().map(set).collect(),
            _ => None,
        };
        self.literals.extend(sets.and_then(Literal::new));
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
        let names = self.names;
        let abnf = self.scope.unit().filter(|&unit| names.unit(unit).notation != Notation::Native);
        match (names.find(name, self.scope), abnf) {
            (Ok(entry), _) => {
                abnf.into_iter().for_each(|unit| self.note_capture(name, unit, entry));
                return self.reach(entry);
            }
            (Err(Miss::Unknown), Some(_)) if self.noted.contains(&Note::Gap(fold(&name.text))) => {}
            (Err(Miss::Unknown), Some(unit)) => {
                let cited = names.unit(unit).mentions.get(&fold(&name.text)).cloned();
                let nearest =
                    cited.is_none().then(|| names.nearest(name, &[], Form::Abnf)).flatten();
                self.gap(name, GapKind::Undefined { nearest, cited }, &name.place);
            }
            (Err(miss), _) => self.miss(name, &miss),
        }
        TermId::ZERO
    }

    fn prose(&mut self, prose: &Prose) -> TermId {
        let Scope::Rule(unit, definition) = self.scope else { return TermId::ZERO };
        match self.names.link(prose, unit).zip(prose.alias.clone()) {
            Some((Ok(entry), _)) => return self.reach(entry),
            Some((Err(miss), text)) => self.miss(&Name { text, place: prose.place.clone() }, &miss),
            None => {
                self.gap(&definition.name, GapKind::Prose(prose.citations.clone()), &prose.place)
            }
        }
        TermId::ZERO
    }

    fn miss(&mut self, name: &Name, miss: &Miss) {
        if self.noted.insert(Note::Miss(self.scope.unit(), fold(&name.text))) {
            self.report.push(self.names.error(name, self.scope, miss, &[]));
        }
    }

    /// Warns where one source's `CHAR` means another's `char`, which is seldom the intention.
    fn note_capture(&mut self, name: &Name, unit: UnitId, entry: EntryId) {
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

    fn gap(&mut self, name: &Name, kind: GapKind, place: &Place) {
        if self.noted.insert(Note::Gap(fold(&name.text))) {
            self.gaps.push(Gap { name: name.text.to_string(), kind, place: place.clone() });
        }
    }

    /// Rules are not called unused when the caller has picked a start to try out.
    fn finish(self, own_start: bool, keep: Option<&[(Option<UnitId>, Name)]>) -> Lowered {
        let Self { names, report, grammar, roles, literals, rules, queue, native, gaps, .. } = self;
        let damaged = gaps.iter().find(|gap| matches!(gap.kind, GapKind::Unreadable(_)));
        if let Some(first) = damaged.or(gaps.first()) {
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

        for id in (0..rules.len()).filter(|&index| rules[index].is_none()).map(EntryId::new) {
            for (unit, definition) in names[id].parts() {
                let (name, place) = (definition.name.text.to_string(), &definition.name.place);
                let in_body = *unit == UnitId::ROOT && definition.form == Form::Native;
                if let Some(Flaw::Unclosed(_, bracket)) = &definition.flaw {
                    if names.unit(*unit).notation == Notation::Abnf && names.stands(id) {
                        report.add(Warning::SkippedRule(name), bracket.clone());
                    }
                } else if in_body && !name.starts_with('_') {
                    // One that was meant to take the place of a rule in use is worth a word anyway.
                    let mut rivals = names.rivals(id).filter(|_| !definition.is_replacement());
                    match rivals.find(|(rival, _)| rules[rival.index()].is_some()) {
                        Some((_, rival)) => {
                            report.add(
                                Warning::NotReplacing { name, rival: rival.clone() },
                                place.clone(),
                            );
                        }
                        None if own_start => report.add(Warning::Unused(name), place.clone()),
                        None => {}
                    }
                }
            }
        }
        let sources = queue.iter().map(|&(entry, _)| names.sources_of(entry)).collect();
        let written = Written { grammar, roles, literals, sources };
        let kept = keep::kept(keep, &written, names, &rules, report);
        Lowered { written, kept, reached: queue.into_iter().map(|(entry, _)| entry).collect() }
    }
}
