//! Rewrites a grammar into one with the same language that needs a stack as seldom as possible.
//!
//! A recognizer owes nothing but the language, so the shape of the rules, and their ambiguity, can
//! go. What is left of recursion is of two kinds. A reference at the very end of a rule is a jump
//! and costs nothing. Every other cycle passes through a *call*, a rule for which the engines use
//! their stacks.
//!
//! 1. [`algebra`] tidies each term, prunes what has no sentence and inlines small rules.
//! 2. [`brackets`] makes a call of each `'(' … ')'` around recursion.
//! 3. [`eliminate`] folds the cycles that remain into single rules, which [`loops`] solves.
//! 4. [`factor`] shares the beginnings of alternatives.
//! 5. [`words`] shares the keywords of a very large grammar.

mod algebra;
mod brackets;
mod eliminate;
mod factor;
mod letters;
mod loops;
mod tails;
mod words;

use rustc_hash::{FxHashMap, FxHashSet};

use self::algebra::Algebra;
use crate::term::components::{Component, components, rules_in_order};
use crate::term::{Grammar, RuleId, Term, TermId};

/// A rule with no more nodes than this, and no recursion, is replaced by its body.
const INLINE_SIZE: u32 = 24;

pub struct Simplified {
    pub grammar: Grammar,
    pub calls: FxHashSet<RuleId>,
}

pub fn simplify(grammar: &Grammar) -> Simplified {
    let mut algebra = Algebra::new(grammar.clone());
    tidy(&mut algebra);
    for component in cycles(&algebra) {
        let members = component.iter().copied().collect();
        for rule in component {
            let body = brackets::outline(&mut algebra, rule, &members);
            algebra.grammar.define(rule, body);
        }
    }
    let mut fuel = eliminate::FUEL;
    for component in cycles(&algebra) {
        eliminate::eliminate(&mut algebra, &component, &mut fuel);
    }
    factor::factor(&mut algebra);
    words::share(&mut algebra);
    Simplified { grammar: algebra.grammar, calls: algebra.calls }
}

fn tidy(algebra: &mut Algebra) {
    let mut done = FxHashMap::default();
    for Component { rules, cyclic } in rules_in_order(&algebra.grammar) {
        for rule in rules {
            let body = algebra.rebuild(algebra.body(rule), &mut done);
            algebra.grammar.define(rule, body);
            if !cyclic && algebra.measure(body).size <= INLINE_SIZE {
                done.insert(algebra.grammar.terms.rule(rule), body);
            }
        }
    }
    algebra.grammar.start = algebra.rebuild(algebra.grammar.start, &mut done);
}

/// The groups of rules whose recursion pushes on a stack without passing through a call.
fn cycles(algebra: &Algebra) -> Vec<Vec<RuleId>> {
    let grammar = &algebra.grammar;
    let live: Vec<_> = rules_in_order(grammar).into_iter().flat_map(|c| c.rules).collect();
    let found = components(grammar.rules.len(), &live, |rule| {
        let mut rules = grammar.terms.rules_in(algebra.body(rule));
        rules.retain(|rule| !algebra.calls.contains(rule));
        rules
    });
    let pushes = |rules: &Vec<RuleId>| {
        let mut inner = rules.iter().flat_map(|&rule| inner_rules(grammar, algebra.body(rule)));
        inner.any(|rule| rules.binary_search(&rule).is_ok())
    };
    found.into_iter().filter(|c| c.cyclic).map(|c| c.rules).filter(pushes).collect()
}

/// The rules that `term` refers to with something still to come after them.
fn inner_rules(grammar: &Grammar, term: TermId) -> Vec<RuleId> {
    let terms = &grammar.terms;
    let mut seen = FxHashSet::default();
    let (mut tails, mut rules) = (vec![term], Vec::new());
    while let Some(tail) = tails.pop() {
        let parts = terms[tail].parts();
        let (inner, last) = match terms[tail] {
            _ if !seen.insert(tail) => continue,
            Term::Union(_) => parts.split_at(0),
            Term::Seq(_) => parts.split_at(parts.len() - 1),
            _ => parts.split_at(parts.len()),
        };
        tails.extend_from_slice(last);
        rules.extend(inner.iter().flat_map(|&part| terms.rules_in(part)));
    }
    rules
}
