//! Makes a rule of each word of a very large grammar, so that the table spells it once.
//!
//! A symbol is all that is left of its rule, so a keyword takes as many symbols as it has letters
//! at each place where it stands, and in each copy that a condition has made of that place.

use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::Algebra;
use crate::term::components::rules_in_order;
use crate::term::{RuleId, Term, TermId};

/// The factors of all sequences, up to which a grammar is left as it is.
const MAX_FACTORS: usize = 100_000;
/// The fewest bytes of a word.
const SHORTEST: usize = 3;

pub fn share(algebra: &mut Algebra) {
    let rules: Vec<_> =
        rules_in_order(&algebra.grammar).into_iter().flat_map(|c| c.rules).collect();
    if factors(algebra, &rules) <= MAX_FACTORS {
        return;
    }
    let mut words = Words { rule: None, rules: FxHashMap::default(), done: FxHashMap::default() };
    algebra.grammar.start = words.term(algebra, algebra.grammar.start);
    for rule in rules {
        words.rule = Some(rule);
        let body = words.term(algebra, algebra.body(rule));
        algebra.grammar.define(rule, body);
    }
}

fn factors(algebra: &Algebra, rules: &[RuleId]) -> usize {
    let bodies = rules.iter().map(|&rule| algebra.body(rule));
    let mut pending: Vec<_> = bodies.chain([algebra.grammar.start]).collect();
    let (mut seen, mut count) = (FxHashSet::default(), 0);
    while let Some(id) = pending.pop() {
        let term = &algebra.grammar.terms[id];
        if !term.parts().is_empty() && seen.insert(id) {
            count += if let Term::Seq(factors) = term { factors.len() } else { 0 };
            pending.extend_from_slice(term.parts());
        }
    }
    count
}

struct Words {
    rule: Option<RuleId>,
    /// The reference to each word's rule.
    rules: FxHashMap<TermId, TermId>,
    done: FxHashMap<TermId, TermId>,
}

impl Words {
    fn term(&mut self, algebra: &mut Algebra, id: TermId) -> TermId {
        let term = algebra.term(id);
        if term.parts().is_empty() {
            return id;
        }
        if let Some(&known) = self.done.get(&id) {
            return known;
        }
        let terms = &algebra.grammar.terms;
        let is_letter =
            |part: &TermId| matches!((&term, &terms[*part]), (Term::Seq(_), Term::Bytes(_)));
        let runs: Vec<_> = term.parts().chunk_by(|a, b| is_letter(a) && is_letter(b)).collect();
        let mut parts = Vec::new();
        for run in runs {
            if run.len() < SHORTEST {
                parts.extend(run.iter().map(|&part| self.term(algebra, part)));
            } else {
                let word = algebra.grammar.terms.seq(run);
                let outline = || algebra.outline(word, self.rule).1;
                parts.push(*self.rules.entry(word).or_insert_with(outline));
            }
        }
        let shared = algebra.grammar.terms.rebuild(&term, &parts);
        self.done.insert(id, shared);
        shared
    }
}
