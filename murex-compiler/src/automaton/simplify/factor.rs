//! Shares what derivation would otherwise follow, or copy, many times.
//!
//! `e '<' e | e '>' e | e` enters `e` three times with three continuations, and forty such levels
//! would do so 3⁴⁰ times. `e ('<' e | '>' e | "")` enters it once. Likewise a large term under a
//! count becomes a rule, so that the table has it once and not once for each count.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::algebra::Algebra;
use crate::term::components::rules_in_order;
use crate::term::{RuleId, Term, TermId};

/// The most forks that factoring nests, which bounds native recursion here and later.
const MAX_FORKS: usize = 32;
/// The most nodes that the copies of a counted term may have together.
const MAX_COPIED: u32 = 256;

pub fn factor(algebra: &mut Algebra) {
    let mut factoring = Factoring { rule: None, done: FxHashMap::default() };
    let components = rules_in_order(&algebra.grammar);
    algebra.grammar.start = factoring.term(algebra, algebra.grammar.start);
    for rule in components.into_iter().flat_map(|component| component.rules) {
        factoring.rule = Some(rule);
        let body = factoring.term(algebra, algebra.body(rule));
        algebra.grammar.define(rule, body);
    }
}

struct Factoring {
    rule: Option<RuleId>,
    done: FxHashMap<TermId, TermId>,
}

impl Factoring {
    fn term(&mut self, algebra: &mut Algebra, term: TermId) -> TermId {
        if algebra.grammar.terms[term].parts().is_empty() {
            return term;
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let mapped = algebra.map_parts(term, |algebra, part| self.term(algebra, part));
        let result = match algebra.term(mapped) {
            Term::Union(alternatives) => {
                let words: Vec<_> = alternatives.iter().map(|&a| algebra.factors(a)).collect();
                trie(algebra, words.iter().map(Vec::as_slice).collect(), MAX_FORKS)
            }
            Term::Repeat { body, min, max } if is_costly(algebra, body, max.unwrap_or(min)) => {
                let (_, reference) = algebra.outline(body, self.rule);
                algebra.repeat(reference, min, max)
            }
            _ => mapped,
        };
        self.done.insert(term, result);
        result
    }
}

fn is_costly(algebra: &mut Algebra, body: TermId, copies: u32) -> bool {
    let measure = algebra.measure(body);
    copies > 1 && measure.size > 1 && measure.unrolled.saturating_mul(copies) > MAX_COPIED
}

/// The union of `words`, with common beginnings written once.
fn trie(algebra: &mut Algebra, words: Vec<&[TermId]>, forks: usize) -> TermId {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for word in words {
        groups.entry(word.first()).or_default().push(word);
    }
    let mut alternatives = Vec::new();
    for (first, group) in groups {
        if first.is_none() || group.len() == 1 || forks == 0 {
            alternatives.extend(group.into_iter().map(|word| algebra.seq(word)));
            continue;
        }
        let shared =
            |word: &&[TermId]| word.iter().zip(group[0]).take_while(|(a, b)| a == b).count();
        let length = group.iter().map(shared).min().unwrap_or(0);
        let rests = trie(algebra, group.iter().map(|word| &word[length..]).collect(), forks - 1);
        alternatives.push(algebra.seq(&[&group[0][..length], &[rests]].concat()));
    }
    algebra.union(&alternatives)
}
