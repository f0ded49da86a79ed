//! The length of each term's shortest sentence, by Knuth's extension of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, Id, Term, TermId};

pub struct Shortest {
    lengths: Vec<Option<u64>>,
    /// For a union, the alternative that gave it its length. That was settled before the union, so
    /// following these always ends, even through a cycle that adds no length.
    exits: Vec<TermId>,
}

/// The terms that one is made of, with a rule's body as its one part.
pub fn parts(grammar: &Grammar, term: TermId) -> &[TermId] {
    match &grammar.terms[term] {
        Term::Rule(rule) => std::slice::from_ref(&grammar.rule(*rule).body),
        other => other.parts(),
    }
}

impl Shortest {
    pub fn of(grammar: &Grammar) -> Self {
        let count = grammar.terms.all().len();
        let mut users = vec![Vec::new(); count];
        // For a sequence: the factors that are not settled, and the length of the others.
        let mut sums = Vec::with_capacity(count);
        let mut queue = BinaryHeap::new();
        for term in (0..count).map(TermId::new) {
            parts(grammar, term).iter().for_each(|part| users[part.index()].push(term));
            sums.push((parts(grammar, term).len(), 0u64));
            match grammar.terms[term] {
                Term::One | Term::Repeat { min: 0, .. } => queue.push(Reverse((0, term, term))),
                Term::Bytes(_) => queue.push(Reverse((1u64, term, term))),
                _ => {}
            }
        }

        let mut shortest = Self { lengths: vec![None; count], exits: vec![TermId::ZERO; count] };
        while let Some(Reverse((length, term, exit))) = queue.pop() {
            if shortest.lengths[term.index()].is_some() {
                continue;
            }
            shortest.lengths[term.index()] = Some(length);
            shortest.exits[term.index()] = exit;
            for &user in &users[term.index()] {
                let offer = match grammar.terms[user] {
                    Term::Seq(_) => {
                        let (missing, sum) = &mut sums[user.index()];
                        (*missing, *sum) = (*missing - 1, sum.saturating_add(length));
                        (*missing == 0).then_some(*sum)
                    }
                    Term::Repeat { min, .. } => Some(length.saturating_mul(min.into())),
                    _ => Some(length),
                };
                queue.extend(offer.map(|offer| Reverse((offer, user, term))));
            }
        }
        shortest
    }

    /// None for the empty language. Lengths stop growing at `u64::MAX`.
    pub fn length(&self, term: TermId) -> Option<u64> {
        self.lengths[term.index()]
    }

    /// How much longer than `union` its `alternative` is, if that has a sentence.
    pub fn excess(&self, union: TermId, alternative: TermId) -> Option<u64> {
        Some(self.length(alternative)? - self.length(union)?)
    }

    pub fn exit(&self, union: TermId) -> TermId {
        self.exits[union.index()]
    }
}
