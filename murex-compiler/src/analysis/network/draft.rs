//! Writes a routine for each rule, with its conditions still in it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::states::{
    Action, Check, Letters, MAX_STATES, Mark, NameId, Network, Origin, Site, State, StateId,
    Symbols,
};
use crate::term::{Facts, Filter, Guard, Id, Role, RuleId, Term, TermId, Written};

/// How left recursion is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    /// As loops, on which a search can end. Paths with other marks may then have the same tree.
    Loops,
    /// As it is, with a routine for each precedence. The marks are the tree's own.
    Calls,
}

pub struct Draft {
    pub network: Network,
    /// The routines that have a condition on their text.
    pub filters: FxHashMap<StateId, (RuleId, Filter)>,
    /// Routines that are known to read something.
    pub solid: FxHashSet<StateId>,
}

/// Where a term stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scope {
    pub rule: Option<RuleId>,
    pub is_skipped: bool,
}

/// A routine that is called, and is yet to be written.
#[derive(Clone, Copy)]
pub struct Routine {
    pub entry: StateId,
    /// `None` for the start.
    pub rule: Option<RuleId>,
    pub scope: Scope,
}

pub struct Builder<'a> {
    pub written: &'a Written,
    pub facts: Facts,
    pub symbols: &'a mut Symbols,
    pub draft: Draft,
    pub pending: Vec<Routine>,
    kept: &'a [RuleId],
    entries: FxHashMap<(RuleId, bool), StateId>,
    done: FxHashMap<(TermId, StateId), StateId>,
}

impl<'a> Builder<'a> {
    pub fn new(written: &'a Written, kept: &'a [RuleId], symbols: &'a mut Symbols) -> Self {
        let (filters, solid) = Default::default();
        let mut builder = Self {
            written,
            facts: Facts::of(&written.grammar),
            symbols,
            draft: Draft { network: Network::new(), filters, solid },
            pending: Vec::new(),
            kept,
            entries: FxHashMap::default(),
            done: FxHashMap::default(),
        };
        let scope = Scope { rule: None, is_skipped: false };
        let entry = builder.fork(Site::Other, scope);
        builder.draft.network.starts.push(entry);
        builder.pending.push(Routine { entry, rule: None, scope });
        builder
    }

    pub fn add(&mut self, state: State, scope: Scope) -> StateId {
        self.draft.network.add(state, Origin { rule: scope.rule, site: Site::Other })
    }

    /// A fork that has no branches until it is [`set`](Self::set).
    pub fn fork(&mut self, site: Site, scope: Scope) -> StateId {
        self.draft.network.add(State::Fork(Vec::new()), Origin { rule: scope.rule, site })
    }

    pub fn set(&mut self, fork: StateId, branches: Vec<StateId>) -> StateId {
        self.draft.network.states[fork.index()] = State::Fork(branches);
        fork
    }

    pub fn mark(&mut self, mark: Mark, next: StateId, scope: Scope) -> StateId {
        self.add(State::Step(Action::Mark(mark), next), scope)
    }

    fn check(&mut self, check: Check, next: StateId, scope: Scope) -> StateId {
        self.add(State::Step(Action::Check(check), next), scope)
    }

    fn kept_name(&mut self, rule: RuleId) -> Option<NameId> {
        self.kept.binary_search(&rule).ok()?;
        Some(self.symbols.names.intern(self.written.grammar.rule(rule).name.clone()))
    }

    /// The name of the node that a use of `rule` has, if that is kept.
    pub fn name(&mut self, rule: RuleId) -> Option<NameId> {
        self.kept_name(self.written.node(rule)?)
    }

    pub fn write(&mut self, Routine { entry, rule, scope }: Routine) -> Option<()> {
        let end = self.add(if rule.is_some() { State::Return } else { State::Accept }, scope);
        let first = match rule {
            Some(rule) => self.body(rule, end, scope)?,
            None => self.term(self.written.grammar.start, end, scope)?,
        };
        self.set(entry, vec![first]);
        Some(())
    }

    /// The body of `rule` between its marks.
    fn body(&mut self, rule: RuleId, next: StateId, scope: Scope) -> Option<StateId> {
        let marks = match self.written.role(rule) {
            Role::Leaf(named) => {
                self.kept_name(named).map(|name| (Mark::Leaf(name), Mark::LeafEnd))
            }
            _ => self.name(rule).map(|name| (Mark::Open(name), Mark::Close)),
        };
        let next = marks.map_or(next, |(_, close)| self.mark(close, next, scope));
        let first = self.term(self.written.grammar.rule(rule).body, next, scope)?;
        Some(marks.map_or(first, |(open, _)| self.mark(open, first, scope)))
    }

    /// The state that reads `term` and goes on to `next`. `None` past the most states.
    pub fn term(&mut self, term: TermId, next: StateId, scope: Scope) -> Option<StateId> {
        if let Some(&known) = self.done.get(&(term, next)) {
            return Some(known);
        }
        (self.draft.network.states.len() < MAX_STATES).then_some(())?;
        let written = self.written;
        let first = match written.grammar.terms[term] {
            Term::Zero => StateId::DEAD,
            Term::One => next,
            Term::Bytes(set) => {
                let (letters, is_skipped) = (Letters { page: 0, set }, scope.is_skipped);
                self.add(State::Step(Action::Read { letters, is_skipped }, next), scope)
            }
            Term::Seq(ref factors) => {
                factors.iter().try_rfold(next, |next, &factor| self.term(factor, next, scope))?
            }
            Term::Union(ref parts) => {
                let branches = parts.iter().map(|&part| self.term(part, next, scope));
                let branches = branches.collect::<Option<_>>()?;
                let fork = self.fork(Site::Union(term), scope);
                self.set(fork, branches)
            }
            Term::Repeat { body, min, max } => self.repeat((term, body), min, max, next, scope)?,
            Term::Rule(rule) => self.rule(rule, term, next, scope)?,
        };
        Some(*self.done.entry((term, next)).or_insert(first))
    }

    fn repeat(
        &mut self,
        (whole, body): (TermId, TermId),
        min: u32,
        max: Option<u32>,
        next: StateId,
        scope: Scope,
    ) -> Option<StateId> {
        let terms = &self.written.grammar.terms;
        let is_gap = matches!(terms[terms.factors(&body)[0]],
            Term::Rule(rule) if self.written.role(rule) == Role::Skipped);
        let site = if is_gap { Site::Gap } else { Site::Repeat(whole) };
        let mut first = next;
        for _ in 0..max.map_or(1, |max| max - min) {
            let fork = self.fork(site, scope);
            let after = if max.is_none() { fork } else { first };
            // No turn past the minimum is empty.
            let turn = if self.facts.nullable(body) {
                let end = self.check(Check::EndTurn, after, scope);
                let turn = self.term(body, end, scope)?;
                self.check(Check::BeginTurn, turn, scope)
            } else {
                self.term(body, after, scope)?
            };
            first = self.set(fork, vec![turn, next]);
        }
        (0..min).try_fold(first, |next, _| self.term(body, next, scope))
    }

    fn rule(&mut self, rule: RuleId, term: TermId, next: StateId, at: Scope) -> Option<StateId> {
        let (written, role) = (self.written, self.written.role(rule));
        let scope = Scope {
            rule: written.node(rule).filter(|&node| !written.is_label(node)).or(at.rule),
            is_skipped: at.is_skipped || role == Role::Skipped,
        };
        match (role, &written.grammar.terms[written.grammar.rule(rule).body]) {
            (Role::Guard(Guard::Test(test)), _) => {
                return Some(self.check(Check::Test(rule, test), next, at));
            }
            (Role::Guard(_), _) => {}
            (_, Term::Bytes(_)) => return self.body(rule, next, scope),
            _ => {}
        }
        let key = (rule, scope.is_skipped);
        if !self.entries.contains_key(&key) {
            let entry = self.fork(Site::Other, scope);
            self.entries.insert(key, entry);
            self.pending.push(Routine { entry, rule: Some(rule), scope });
            self.draft.solid.extend((!self.facts.nullable(term)).then_some(entry));
            if let Role::Guard(Guard::Filter(filter)) = role {
                self.draft.filters.insert(entry, (rule, filter));
            }
        }
        Some(self.add(State::Call { entry: self.entries[&key], next }, at))
    }
}
