//! The cheapest way from the start to each choice in a grammar.
//!
//! Chance alone does not reach an alternative that lies behind forty others, so each sentence is
//! steered through one, as in Purdom's sentence generator.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use murex_compiler::term::shortest::{Shortest, parts};
use murex_compiler::term::{Grammar, Id, Term, TermId};

/// Taking an alternative of a union, or the body of a repetition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Choice {
    pub whole: TermId,
    pub part: TermId,
}

pub struct Routes {
    /// Each choice that fits, with what it adds at least to the length of the shortest sentence.
    pub choices: Vec<(Choice, u64)>,
    /// The term before each on its route. The start comes after itself.
    previous: Vec<Option<TermId>>,
}

impl Routes {
    /// The routes that add no more than `room` bytes.
    pub fn new(grammar: &Grammar, shortest: &Shortest, room: u64) -> Self {
        let mut previous = vec![None; grammar.terms.all().len()];
        let mut choices = Vec::new();
        let mut queue = BinaryHeap::from([Reverse((0u64, grammar.start, grammar.start))]);
        while let Some(Reverse((cost, whole, from))) = queue.pop() {
            if previous[whole.index()].is_some() {
                continue;
            }
            previous[whole.index()] = Some(from);
            for &part in parts(grammar, whole) {
                let (excess, is_choice) = match grammar.terms[whole] {
                    Term::Union(_) => (shortest.excess(whole, part), true),
                    Term::Repeat { min: 0, .. } => (shortest.length(part), true),
                    _ => (Some(0), false),
                };
                let cost = excess.map(|excess| excess.saturating_add(cost));
                if let Some(cost) = cost.filter(|&cost| cost <= room) {
                    queue.push(Reverse((cost, part, whole)));
                    choices.extend(is_choice.then_some((Choice { whole, part }, cost)));
                }
            }
        }
        Self { choices, previous }
    }

    /// The terms on the way to a choice: its part first, and the start left out.
    pub fn to(&self, choice: Choice) -> Vec<TermId> {
        let mut route = vec![choice.part];
        let mut term = choice.whole;
        while let Some(from) = self.previous[term.index()].filter(|&from| from != term) {
            route.push(std::mem::replace(&mut term, from));
        }
        route
    }
}
