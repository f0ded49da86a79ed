//! Constructors that apply the laws of regular algebra, and so give equal terms one form.

use rustc_hash::{FxHashMap, FxHashSet};

use super::letters::{LetterTable, Letters};
use crate::term::{Binder, ByteSet, Facts, Grammar, Id, RuleId, Term, TermId};

/// A term's extent as a tree, in which a reference to a rule is a leaf.
#[derive(Clone, Copy)]
pub struct Measure {
    pub size: u32,
    pub depth: u32,
    /// The size with a copy of each counted term for each count.
    pub unrolled: u32,
}

/// A grammar under rewriting. Every rewrite keeps the language of every rule.
pub struct Algebra {
    pub grammar: Grammar,
    pub calls: FxHashSet<RuleId>,
    facts: Facts,
    letters: LetterTable,
    measures: Vec<Measure>,
}

impl Algebra {
    pub fn new(mut grammar: Grammar) -> Self {
        for rule in 0..grammar.rules.len() {
            grammar.terms.rule(RuleId::new(rule));
        }
        let facts = Facts::of(&grammar);
        let letters = LetterTable::new(&grammar, &facts);
        Self { grammar, calls: FxHashSet::default(), facts, letters, measures: Vec::new() }
    }

    pub fn body(&self, rule: RuleId) -> TermId {
        self.grammar.rule(rule).body
    }

    pub fn term(&self, term: TermId) -> Term {
        self.grammar.terms[term].clone()
    }

    pub fn factors(&self, term: TermId) -> Vec<TermId> {
        self.grammar.terms.factors(&term).to_vec()
    }

    pub fn alternatives(&self, term: TermId) -> Vec<TermId> {
        self.grammar.terms.alternatives(&term).to_vec()
    }

    pub fn nullable(&mut self, term: TermId) -> bool {
        self.facts.extend(&self.grammar);
        self.facts.nullable(term)
    }

    fn letters(&mut self, term: TermId) -> Letters {
        self.facts.extend(&self.grammar);
        self.letters.of(&self.grammar, &self.facts, term)
    }

    /// The `C` of `C*`, where `C` is a class.
    fn starred_class(&self, term: TermId) -> Option<ByteSet> {
        match self.grammar.terms[self.starred(term)?] {
            Term::Bytes(class) => Some(class),
            _ => None,
        }
    }

    pub fn measure(&mut self, term: TermId) -> Measure {
        for term in &self.grammar.terms.all()[self.measures.len()..] {
            let mut measure = Measure { size: 1, depth: 1, unrolled: 1 };
            for part in term.parts() {
                let part = self.measures[part.index()];
                measure.size = measure.size.saturating_add(part.size);
                measure.depth = measure.depth.max(part.depth + 1);
                measure.unrolled = measure.unrolled.saturating_add(part.unrolled);
            }
            if let Term::Repeat { min, max, .. } = *term {
                measure.unrolled = measure.unrolled.saturating_mul(max.unwrap_or(min).max(1));
            }
            self.measures.push(measure);
        }
        self.measures[term.index()]
    }

    /// The `r` of `r*`.
    pub fn starred(&self, term: TermId) -> Option<TermId> {
        match self.grammar.terms[term] {
            Term::Repeat { body, min: 0, max: None } => Some(body),
            _ => None,
        }
    }

    /// A reference to a new rule for `body`, named after the rule that it comes from.
    pub fn outline(&mut self, body: TermId, from: Option<RuleId>) -> (RuleId, TermId) {
        let name = from.map_or_else(|| "start".into(), |from| self.grammar.rule(from).name.clone());
        let rule = self.grammar.declare(name, Binder::Named);
        self.grammar.define(rule, body);
        let reference = self.grammar.terms.rule(rule);
        self.facts.extend(&self.grammar);
        (rule, reference)
    }

    /// A reference to a new call for `body`.
    pub fn call(&mut self, body: TermId, from: RuleId) -> TermId {
        let (rule, reference) = self.outline(body, Some(from));
        self.calls.insert(rule);
        reference
    }

    /// `r*·r* = r*`
    pub fn seq(&mut self, factors: &[TermId]) -> TermId {
        let mut flat = Vec::with_capacity(factors.len());
        for factor in factors {
            flat.extend_from_slice(self.grammar.terms.factors(factor));
        }
        flat.dedup_by(|a, b| a == b && self.starred(*a).is_some());
        self.grammar.terms.seq(&flat)
    }

    /// Alternatives are a set, and those of one byte are one class. `C* + r = C*` if `r` uses no
    /// byte outside the class `C`.
    pub fn union(&mut self, alternatives: &[TermId]) -> TermId {
        let terms = &mut self.grammar.terms;
        let (mut flat, mut class) = (Vec::new(), ByteSet::EMPTY);
        for &alternative in alternatives.iter().flat_map(|whole| terms.alternatives(whole)) {
            match terms[alternative] {
                Term::Bytes(bytes) => class |= bytes,
                _ => flat.push(alternative),
            }
        }
        flat.push(terms.bytes(class));
        flat.sort_unstable();
        let stars = flat.iter().filter_map(|&term| Some((term, self.starred_class(term)?)));
        if let Some((star, class)) = stars.max_by_key(|(_, class)| class.len()) {
            flat.retain(|&term| term == star || !(self.letters(term).used - class).is_empty());
        }
        let terms = &mut self.grammar.terms;
        let union = terms.union(&flat);
        match *terms.alternatives(&union) {
            [TermId::ONE, other] => match terms[other] {
                // 1 + r{1,n} = r{0,n}
                Term::Repeat { body, min: 0 | 1, max } => self.repeat(body, 0, max),
                _ => union,
            },
            _ => union,
        }
    }

    /// `(1 + r* + s)* = (r + s)*`, and a nullable body needs no least count. `(r + s)* = (C + s)*`
    /// if each byte of the class `C` is a word of `r + s`, and `r` uses no other.
    pub fn repeat(&mut self, body: TermId, min: u32, max: Option<u32>) -> TermId {
        let min = if self.nullable(body) { 0 } else { min };
        let mut body = body;
        if max.is_none() && min <= 1 {
            let mut alternatives = self.alternatives(body);
            alternatives.retain(|&alternative| alternative != TermId::ONE);
            for alternative in &mut alternatives {
                if let Term::Repeat { body, min: 0 | 1, .. } = self.grammar.terms[*alternative] {
                    *alternative = body;
                }
            }
            let class = self.letters(body).words;
            let count = alternatives.len();
            alternatives.retain(|&term| !(self.letters(term).used - class).is_empty());
            if alternatives.len() < count {
                alternatives.push(self.grammar.terms.bytes(class));
            }
            body = self.union(&alternatives);
        }
        self.grammar.terms.repeat(body, min, max)
    }

    pub fn star(&mut self, body: TermId) -> TermId {
        self.repeat(body, 0, None)
    }

    /// `term` with each of its parts mapped, through the constructors above.
    pub fn map_parts(
        &mut self,
        term: TermId,
        mut map: impl FnMut(&mut Self, TermId) -> TermId,
    ) -> TermId {
        let whole = self.term(term);
        let mut parts = whole.parts().to_vec();
        for part in &mut parts {
            *part = map(self, *part);
        }
        match whole {
            Term::Seq(_) => self.seq(&parts),
            Term::Union(_) => self.union(&parts),
            Term::Repeat { min, max, .. } => self.repeat(parts[0], min, max),
            Term::Zero | Term::One | Term::Bytes(_) | Term::Rule(_) => term,
        }
    }

    /// `term` in normal form, with **0** for whatever has no sentence. `done` remembers the results,
    /// and an entry put there beforehand is a substitution.
    pub fn rebuild(&mut self, term: TermId, done: &mut FxHashMap<TermId, TermId>) -> TermId {
        if let Term::Bytes(_) = self.grammar.terms[term] {
            return term;
        }
        if let Some(&known) = done.get(&term) {
            return known;
        }
        self.facts.extend(&self.grammar);
        let result = if self.facts.productive(term) {
            self.map_parts(term, |algebra, part| algebra.rebuild(part, done))
        } else {
            TermId::ZERO
        };
        done.insert(term, result);
        result
    }
}

/// Tells which terms refer to any of some rules.
pub struct Mentions<'a> {
    rules: &'a FxHashSet<RuleId>,
    known: FxHashMap<TermId, bool>,
}

impl<'a> Mentions<'a> {
    pub fn new(rules: &'a FxHashSet<RuleId>) -> Self {
        Self { rules, known: FxHashMap::default() }
    }

    pub fn is_in(&mut self, algebra: &Algebra, term: TermId) -> bool {
        let parts = match &algebra.grammar.terms[term] {
            Term::Rule(rule) => return self.rules.contains(rule),
            Term::Zero | Term::One | Term::Bytes(_) => return false,
            whole => whole.parts(),
        };
        if let Some(&known) = self.known.get(&term) {
            return known;
        }
        let found = parts.iter().any(|&part| self.is_in(algebra, part));
        self.known.insert(term, found);
        found
    }
}
