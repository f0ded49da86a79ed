//! Joins terminals into sets, and drops the conditions that sets can say or that always hold.

use rustc_hash::FxHashSet;

use super::lexicon::Terminal;
use super::symbols::{Set, Symbols, union};
use crate::condition::follows;
use crate::id::{Interner, id};
use crate::term::{Facts, Filter, Guard, Id, Role, RuleId, Term, TermId, Terms, Test, Written};

/// The uses of `!` that always pass, as just the end of the input can come after them.
fn idle_tests(written: &Written) -> FxHashSet<RuleId> {
    if !written.has_guards() {
        return FxHashSet::default();
    }
    let (follows, facts) = (follows(&written.grammar), Facts::of(&written.grammar));
    let idle = written.grammar.terms.all().iter().zip(follows).filter_map(|(term, follow)| {
        let &Term::Rule(rule) = term else { return None };
        let Guard::Test(Test::NotAhead(side)) = written.guard(rule)? else { return None };
        (follow.end && follow.bytes.is_empty() && !facts.nullable(side)).then_some(rule)
    });
    idle.collect()
}

id!(SetId);

/// Makes one set of a choice among single tokens, of a difference of such, and of one after
/// `#[adjacent]`. Until there are codes, a set is a reference to a rule past the grammar's last.
pub struct Folder<'a> {
    mixed: &'a Written,
    symbols: &'a Symbols<'a>,
    sets: Interner<SetId, Set>,
    idle: FxHashSet<RuleId>,
}

impl<'a> Folder<'a> {
    /// `written` is `mixed` over codes.
    pub fn new(mixed: &'a Written, written: &Written, symbols: &'a Symbols<'a>) -> Self {
        Self { mixed, symbols, sets: Interner::default(), idle: idle_tests(written) }
    }

    pub fn set(&self, term: &Term) -> Option<&Set> {
        let Term::Rule(rule) = term else { return None };
        Some(&self.sets[SetId::new(rule.index().checked_sub(self.mixed.roles.len())?)])
    }

    fn term(&mut self, terms: &mut Terms, set: Set) -> TermId {
        if set.is_empty() {
            return TermId::ZERO;
        }
        terms.rule(RuleId::new(self.mixed.roles.len() + self.sets.intern(set).index()))
    }

    /// Whether `term` is the test that `#[adjacent]` puts before its item.
    fn is_adjacency(&self, term: &Term) -> bool {
        if let Term::Rule(rule) = *term
            && let Some(&Role::Guard(Guard::Test(Test::NotAhead(side)))) =
                self.mixed.roles.get(rule.index())
            && let Term::Rule(side) = self.mixed.grammar.terms[side]
        {
            return matches!(self.symbols.lexicon.terminals.get(&side), Some(Terminal::Spaced));
        }
        false
    }

    pub fn fold(&mut self, terms: &mut Terms, old: &Term, copies: &[TermId]) -> Option<TermId> {
        let parts: Vec<_> = old.parts().iter().map(|part| copies[part.index()]).collect();
        match *old {
            Term::Rule(rule) if self.idle.contains(&rule) => Some(TermId::ONE),
            Term::Rule(rule) if let Some(terminal) = self.symbols.lexicon.terminals.get(&rule) => {
                Some(self.term(terms, self.symbols.of(terminal)))
            }
            Term::Rule(rule) => {
                let (side, is_within) = match self.mixed.guard(rule)? {
                    Guard::Filter(Filter::Within(side)) => (side, true),
                    Guard::Filter(Filter::Without(side)) => (side, false),
                    _ => return None,
                };
                let set = |term: TermId| self.set(&terms[copies[term.index()]]);
                let (mut body, side) =
                    (set(self.mixed.grammar.rule(rule).body)?.clone(), set(side)?);
                body.retain(|symbol| side.binary_search(symbol).is_ok() == is_within);
                Some(self.term(terms, body))
            }
            Term::Union(_) => {
                let is_set = |part: &TermId| self.set(&terms[*part]).is_some();
                let runs: Vec<_> = parts.chunk_by(|a, b| is_set(a) && is_set(b)).collect();
                let merged = runs.into_iter().map(|run| match run {
                    [only] => *only,
                    _ => {
                        let all = union(run.iter().filter_map(|&part| self.set(&terms[part])));
                        self.term(terms, all)
                    }
                });
                let merged: Vec<_> = merged.collect();
                Some(terms.union(&merged))
            }
            Term::Seq(_) => {
                let mut factors: Vec<TermId> = Vec::new();
                for mut part in parts {
                    if let Some(set) = self.set(&terms[part])
                        && factors.pop_if(|last| self.is_adjacency(&terms[*last])).is_some()
                    {
                        let near = set.iter().copied().filter(|symbol| symbol % 2 == 0).collect();
                        part = self.term(terms, near);
                    }
                    factors.push(part);
                }
                Some(terms.seq(&factors))
            }
            _ => None,
        }
    }
}
