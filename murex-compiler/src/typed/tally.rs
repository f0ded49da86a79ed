//! Splits a term's derivations by how many nodes of some rules they have.
//!
//! The result is itself a grammar: for each count, a term with just those derivations. So a count
//! is possible if its term matches anything, and any sentence of that term is an example.

use rustc_hash::FxHashMap;

use crate::term::{Binder, Grammar, Id, RuleId, Term, TermId, Terms};

/// What a use of a rule adds to the count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    /// What is inside it.
    Through,
    Nothing,
    /// One, and what is inside it.
    Nested,
    One,
    /// Nothing, or else one as this term.
    Swapped(TermId),
    /// What is inside it, or else one as this term.
    ThroughOrSwapped(TermId),
}

/// A term for each count. The last one stands for that count and all above it.
pub type Tally = Vec<TermId>;

/// The tally up to `cap` for each of `roots`, which are among the first `size` terms.
pub fn tally(
    grammar: &mut Grammar,
    size: usize,
    roots: &[TermId],
    cap: usize,
    visit: impl Fn(RuleId) -> Visit,
) -> Vec<Tally> {
    let counts = can_count(grammar, size, &visit);
    let mut copies: Vec<(RuleId, Vec<RuleId>)> = Vec::new();
    let mut tallies = Tallies { known: FxHashMap::default(), cap };
    for id in (0..size).filter(|&index| counts[index]).map(TermId::new) {
        let mut tally = vec![TermId::ZERO; cap + 1];
        match grammar.terms[id].clone() {
            Term::Rule(rule) => match visit(rule) {
                Visit::Nothing => tally[0] = id,
                Visit::One => tally[1] = id,
                Visit::Swapped(other) => tally[..2].copy_from_slice(&[id, other]),
                visit @ (Visit::Through | Visit::Nested | Visit::ThroughOrSwapped(_)) => {
                    let rules: Vec<_> =
                        (0..=cap).map(|_| grammar.declare("", Binder::Mu)).collect();
                    for (count, &rule) in rules.iter().enumerate() {
                        let slot = &mut tally[cap.min(count + usize::from(visit == Visit::Nested))];
                        let rule = grammar.terms.rule(rule);
                        *slot = grammar.terms.union(&[*slot, rule]);
                    }
                    if let Visit::ThroughOrSwapped(other) = visit {
                        tally[1] = grammar.terms.union(&[tally[1], other]);
                    }
                    copies.push((rule, rules));
                }
            },
            Term::Union(alternatives) => {
                let each: Vec<_> = alternatives.iter().map(|&part| tallies.of(part)).collect();
                tally = either(&mut grammar.terms, &each, cap);
            }
            Term::Seq(factors) => {
                tally = tallies.of(TermId::ONE);
                for run in factors.chunk_by(|a, b| !counts[a.index()] && !counts[b.index()]) {
                    let next = grammar.terms.seq(run);
                    tally = then(&mut grammar.terms, &tally, &tallies.of(next));
                }
            }
            Term::Repeat { body, min, max } => {
                tally = tallies.repeat(&mut grammar.terms, body, min, max)
            }
            Term::Zero | Term::One | Term::Bytes(_) => tally[0] = id,
        }
        tallies.known.insert(id, tally);
    }
    for (rule, copies) in copies {
        let bodies = tallies.of(grammar.rule(rule).body);
        copies.into_iter().zip(bodies).for_each(|(copy, body)| grammar.define(copy, body));
    }
    roots.iter().map(|&root| tallies.of(root)).collect()
}

/// For each term, whether anything in it counts.
fn can_count(grammar: &Grammar, size: usize, visit: impl Fn(RuleId) -> Visit) -> Vec<bool> {
    let (mut users, mut pending) = (vec![Vec::new(); size], Vec::new());
    for (index, term) in grammar.terms.all()[..size].iter().enumerate() {
        term.parts().iter().for_each(|part| users[part.index()].push(index));
        if let Term::Rule(rule) = *term {
            match visit(rule) {
                Visit::Through => users[grammar.rule(rule).body.index()].push(index),
                Visit::Nothing => {}
                Visit::Nested | Visit::One | Visit::Swapped(_) | Visit::ThroughOrSwapped(_) => {
                    pending.push(index)
                }
            }
        }
    }
    let mut counts = vec![false; size];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut counts[index], true) {
            pending.append(&mut users[index]);
        }
    }
    counts
}

struct Tallies {
    known: FxHashMap<TermId, Tally>,
    cap: usize,
}

impl Tallies {
    fn of(&self, term: TermId) -> Tally {
        let plain =
            || (0..=self.cap).map(|count| if count == 0 { term } else { TermId::ZERO }).collect();
        self.known.get(&term).cloned().unwrap_or_else(plain)
    }

    /// The turns that count come first. Their order makes no difference to what is possible.
    fn repeat(&self, terms: &mut Terms, body: TermId, min: u32, max: Option<u32>) -> Tally {
        let mut counting = self.of(body);
        let silent = std::mem::replace(&mut counting[0], TermId::ZERO);
        let (mut front, mut each) = (self.of(TermId::ONE), Vec::new());
        for turns in 0..=max.unwrap_or(u32::MAX).min(self.cap as u32) {
            let other = if turns as usize == self.cap { body } else { silent };
            let rest = terms.counted(other, min.saturating_sub(turns), max.map(|max| max - turns));
            each.push(front.iter().map(|&front| terms.seq(&[front, rest])).collect());
            front = then(terms, &front, &counting);
        }
        either(terms, &each, self.cap)
    }
}

fn either(terms: &mut Terms, tallies: &[Tally], cap: usize) -> Tally {
    (0..=cap)
        .map(|count| terms.union(&tallies.iter().map(|tally| tally[count]).collect::<Vec<_>>()))
        .collect()
}

fn then(terms: &mut Terms, first: &Tally, second: &Tally) -> Tally {
    let mut sums = vec![Vec::new(); first.len()];
    for (left, &a) in first.iter().enumerate() {
        for (right, &b) in second.iter().enumerate() {
            sums[(left + right).min(first.len() - 1)].push(terms.seq(&[a, b]));
        }
    }
    sums.iter().map(|sum| terms.union(sum)).collect()
}
