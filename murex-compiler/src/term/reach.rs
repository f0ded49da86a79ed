//! What the start of a grammar reaches, and copies of just that.

use super::shortest::parts;
use super::{Filter, Grammar, Guard, Id, Role, RuleId, Term, TermId, Terms, Test, Written};

impl Guard {
    /// The same guard, with another term for its side.
    fn with_side(self, side: TermId) -> Self {
        match self {
            Self::Filter(Filter::Without(_)) => Self::Filter(Filter::Without(side)),
            Self::Filter(Filter::Within(_)) => Self::Filter(Filter::Within(side)),
            Self::Filter(Filter::Word(_)) => Self::Filter(Filter::Word(side)),
            Self::Test(Test::NotAhead(_)) => Self::Test(Test::NotAhead(side)),
            Self::Test(Test::Boundary(_)) => Self::Test(Test::Boundary(side)),
            Self::Test(Test::Apart(_)) => Self::Test(Test::Apart(side)),
            Self::Test(Test::WordEnd | Test::SkipEnd | Test::Adjacent) => self,
        }
    }
}

impl Written {
    /// For each term and for each rule, whether `roots` reach it, but not inside an `opaque` rule.
    fn reached(
        &self,
        roots: impl IntoIterator<Item = TermId>,
        opaque: impl Fn(RuleId) -> bool,
    ) -> (Vec<bool>, Vec<bool>) {
        let mut terms = vec![false; self.grammar.terms.all().len()];
        let (mut rules, mut pending) = (vec![false; self.roles.len()], Vec::from_iter(roots));
        while let Some(term) = pending.pop() {
            if std::mem::replace(&mut terms[term.index()], true) {
                continue;
            }
            if let Term::Rule(rule) = self.grammar.terms[term] {
                if opaque(rule) {
                    continue;
                }
                rules[rule.index()] = true;
                pending.extend(self.guard(rule).map(Guard::side));
            }
            pending.extend_from_slice(parts(&self.grammar, term));
        }
        (terms, rules)
    }

    /// Empties the rules that `roots` do not reach, and takes their guards away.
    pub fn keep_reached(&mut self, roots: impl IntoIterator<Item = TermId>) {
        let (_, rules) = self.reached(roots, |_| false);
        (0..rules.len())
            .filter(|&index| !rules[index])
            .for_each(|index| self.empty(RuleId::new(index)));
    }

    fn empty(&mut self, rule: RuleId) {
        self.grammar.define(rule, TermId::ZERO);
        if self.guard(rule).is_some() {
            self.roles[rule.index()] = Role::Anonymous;
        }
    }

    /// A copy of what the start reaches, in which the rules keep their numbers and `opaque` ones are
    /// empty. `replace` may give a term in place of a copy, and has the copies of all older terms.
    pub fn rewritten(
        &self,
        opaque: impl Fn(RuleId) -> bool,
        mut replace: impl FnMut(&mut Terms, &Term, &[TermId]) -> Option<TermId>,
    ) -> Self {
        let (is_reached, rules) = self.reached([self.grammar.start], opaque);
        let (mut terms, mut copies) = (Terms::default(), Vec::new());
        for (term, is_reached) in self.grammar.terms.all().iter().zip(is_reached) {
            let copy = is_reached.then(|| {
                replace(&mut terms, term, &copies).unwrap_or_else(|| {
                    let parts: Vec<_> =
                        term.parts().iter().map(|part| copies[part.index()]).collect();
                    terms.rebuild(term, &parts)
                })
            });
            copies.push(copy.unwrap_or(TermId::ZERO));
        }
        let start = copies[self.grammar.start.index()];
        let grammar = Grammar { terms, rules: self.grammar.rules.clone(), start };
        let mut copy = Self { grammar, literals: Vec::new(), ..self.clone() };
        let spelled = copy.places.spellings.iter_mut().flat_map(|rule| &mut rule.alternatives);
        spelled.flat_map(|(terms, _)| terms).for_each(|term| *term = copies[term.index()]);
        for (rule, is_reached) in (0..).map(RuleId::new).zip(rules) {
            copy.grammar.define(rule, copies[self.grammar.rule(rule).body.index()]);
            match self.guard(rule) {
                _ if !is_reached => copy.empty(rule),
                Some(guard) => {
                    copy.roles[rule.index()] =
                        Role::Guard(guard.with_side(copies[guard.side().index()]));
                }
                None => {}
            }
        }
        copy
    }
}
