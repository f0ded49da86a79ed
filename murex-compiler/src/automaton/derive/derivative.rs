//! Partial derivatives: figure 3 of the paper, for every symbol and for ε at once.
//!
//! The paper derives `r` and then multiplies each resulting stack by `s`. Here `s` is handed down
//! instead, as the vector `then`, which gives the same stacks without building any twice. The
//! substitution σ is not needed, since a variable is a reference to its rule, and ν is [`Facts`].

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::vectors::{Vector, Vectors};
use super::{Move, TooLarge};
use crate::term::components::{components, rules_in_order};
use crate::term::{Facts, Grammar, Id, RuleId, Term, TermId};

/// The steps that derivation may take in one grammar.
pub const MAX_STEPS: usize = 2_000_000;

/// One element of ∂: on a byte of a set, or on ε, a stack of vectors.
pub type Derivative = Move<Vector>;

/// What a reference to a rule derives to.
#[derive(Clone)]
enum Entry {
    /// The case of a variable: the rule is being unfolded, or leads back to one that is.
    Variable,
    /// The case of `μx. r`, with ∂(r) worked out.
    Unfolded(Rc<[Derivative]>),
    /// An ε-move to the body. The paper has no such case, but it keeps the table linear where
    /// unfolding would list every leftmost path, and it is how a call begins.
    Spontaneous,
}

pub struct Deriver {
    pub grammar: Grammar,
    pub vectors: Vectors,
    facts: Facts,
    entries: Vec<Entry>,
    /// ∂ of each vector that has been derived.
    derived: Vec<Option<Rc<[Derivative]>>>,
    /// The longest list of derivatives, and the highest stack, that is copied into another.
    max_copied: usize,
    /// The rule to which new vectors belong.
    rule: Option<RuleId>,
    steps: usize,
}

impl Deriver {
    pub fn new(
        grammar: Grammar,
        calls: &FxHashSet<RuleId>,
        max_copied: usize,
    ) -> Result<Self, TooLarge> {
        let mut deriver = Self {
            facts: Facts::of(&grammar),
            entries: vec![Entry::Variable; grammar.rules.len()],
            grammar,
            vectors: Vectors::new(),
            derived: Vec::new(),
            max_copied,
            rule: None,
            steps: 0,
        };
        for call in calls {
            deriver.entries[call.index()] = Entry::Spontaneous;
        }
        for rule in deriver.unfolding_order(calls) {
            deriver.rule = Some(rule);
            let mut found = Vec::new();
            deriver.derive(deriver.grammar.rule(rule).body, Vector::ONE, &mut found)?;
            let found: Rc<[_]> = merged(found).into();
            let short =
                found.len() <= max_copied && found.iter().all(|d| d.stack.len() < max_copied);
            deriver.entries[rule.index()] =
                if short { Entry::Unfolded(found) } else { Entry::Spontaneous };
        }
        Ok(deriver)
    }

    /// Each rule after those that it can begin with. Among rules that begin with one another, inner
    /// ones come before outer ones and so see them as variables, as in the paper.
    fn unfolding_order(&self, calls: &FxHashSet<RuleId>) -> Vec<RuleId> {
        let (grammar, facts) = (&self.grammar, &self.facts);
        let mut rules: Vec<_> = rules_in_order(grammar).into_iter().flat_map(|c| c.rules).collect();
        rules.retain(|rule| !calls.contains(rule));
        let leftmost = components(grammar.rules.len(), &rules, |rule| {
            let mut rules =
                grammar.terms.rules_through(grammar.rule(rule).body, |term| facts.leading(term));
            rules.retain(|rule| !calls.contains(rule));
            rules
        });
        leftmost.into_iter().flat_map(|component| component.rules.into_iter().rev()).collect()
    }

    /// `term·then`
    fn product(&mut self, term: TermId, then: Vector) -> Vector {
        self.steps += self.grammar.terms.factors(&term).len();
        self.vectors.prepend((&self.grammar.terms, &self.facts), term, then, self.rule)
    }

    /// `1·t`
    pub fn start(&mut self) -> Vector {
        self.rule = None;
        self.product(self.grammar.start, Vector::ONE)
    }

    /// The vector of a rule's body.
    pub fn body(&mut self, rule: RuleId) -> Vector {
        let outer = self.rule.replace(rule);
        let body = self.product(self.grammar.rule(rule).body, Vector::ONE);
        self.rule = outer;
        body
    }

    /// Adds ∂(term)·then to `found`.
    fn derive(
        &mut self,
        term: TermId,
        then: Vector,
        found: &mut Vec<Derivative>,
    ) -> Result<(), TooLarge> {
        self.spend(1)?;
        match self.grammar.terms[term].clone() {
            // ∂(0) = ∂(1) = {}
            Term::Zero | Term::One => {}
            // ∂ₐ(b) = { [1] | a = b }
            Term::Bytes(bytes) => found.push(Move { on: Some(bytes), stack: vec![then] }),
            // ∂(r + s) = ∂(r) ∪ ∂(s)
            Term::Union(alternatives) => {
                for &alternative in alternatives.iter() {
                    self.derive(alternative, then, found)?;
                }
            }
            // ∂(r·s) = ∂(r)·s ∪ { ∂(s) | 𝒩(r) }
            Term::Seq(factors) => {
                let mut rest = self.product(term, then);
                for &factor in factors.iter() {
                    rest = self.vectors.cell(rest).tail;
                    self.derive(factor, rest, found)?;
                    if !self.facts.nullable(factor) {
                        break;
                    }
                }
            }
            // ∂(r*) = ∂(r)·r*, and a count goes down by one
            Term::Repeat { body, min, max } => {
                let terms = &mut self.grammar.terms;
                let others = terms.repeat(body, min.saturating_sub(1), max.map(|max| max - 1));
                self.facts.extend(&self.grammar);
                let rest = self.product(others, then);
                self.derive(body, rest, found)?;
            }
            Term::Rule(rule) => match self.entries[rule.index()].clone() {
                // ∂(μx. r) = ∂(r) : [1]
                Entry::Unfolded(derivatives) => {
                    self.spend(derivatives.len())?;
                    for Move { on, stack } in derivatives.iter() {
                        found.push(Move { on: *on, stack: [&stack[..], &[then]].concat() });
                    }
                }
                // ∂ε(x) = { [σ•x] }
                Entry::Variable => {
                    found.push(Move { on: None, stack: vec![self.product(term, then)] });
                }
                Entry::Spontaneous => {
                    found.push(Move { on: None, stack: vec![self.body(rule), then] });
                }
            },
        }
        Ok(())
    }

    /// ∂ of a stack symbol: the case of `r·s` again, with ∂(s) remembered.
    pub fn derivatives(&mut self, vector: Vector) -> Result<Rc<[Derivative]>, TooLarge> {
        self.derived.resize(self.vectors.len(), None);
        let mut pending = Vec::new();
        let mut next = vector;
        let mut rest = loop {
            let cell = self.vectors.cell(next);
            match &self.derived[next.index()] {
                Some(known) => break known.clone(),
                None if next == Vector::ONE => break Rc::from([]),
                None => pending.push(next),
            }
            next = if self.facts.nullable(cell.head) { cell.tail } else { Vector::ONE };
        };
        while let Some(vector) = pending.pop() {
            let cell = self.vectors.cell(vector);
            self.rule = cell.rule;
            let mut found = Vec::new();
            self.derive(cell.head, cell.tail, &mut found)?;
            if rest.len() <= self.max_copied {
                self.spend(rest.len())?;
                found.extend_from_slice(&rest);
            } else {
                // A run of optional factors would otherwise take quadratic room.
                found.push(Move { on: None, stack: vec![cell.tail] });
            }
            rest = merged(found).into();
            self.derived[vector.index()] = Some(rest.clone());
        }
        Ok(rest)
    }

    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.steps += steps;
        if self.steps > MAX_STEPS { Err(TooLarge::Steps) } else { Ok(()) }
    }
}

/// The same set, with one element for all the bytes that lead to one stack.
pub fn merged<S: Ord>(mut found: Vec<Move<S>>) -> Vec<Move<S>> {
    if found.len() > 1 {
        found.sort_by(|a, b| a.on.is_none().cmp(&b.on.is_none()).then(a.stack.cmp(&b.stack)));
        found.dedup_by(|later, kept| {
            let same = later.stack == kept.stack && later.on.is_some() == kept.on.is_some();
            if let (true, Some(more), Some(bytes)) = (same, later.on, &mut kept.on) {
                *bytes |= more;
            }
            same
        });
    }
    found
}
