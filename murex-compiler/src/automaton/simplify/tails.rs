//! Finds levels of operators that are written as optional tails, over several rules.
//!
//! As written, each operator leaves one frame that may be popped unread, and the general engine
//! drops the stacks that this covers. Loops and substitution cut the same frames in different ways,
//! so unless they remove all recursion, such rules are best left as they are.

use super::algebra::Algebra;
use crate::term::components::components;
use crate::term::{Facts, RuleId, Term, TermId};

/// Those of `rules` that end in a tail that recurses, if there are several, one has two such tails,
/// and none is left recursive. `rules` are in ascending order.
pub fn levels(algebra: &mut Algebra, rules: &[RuleId]) -> Vec<RuleId> {
    let mut counts: Vec<_> =
        rules.iter().map(|&rule| (rule, tails(algebra, rule, rules))).collect();
    counts.retain(|&(_, count)| count > 0);
    if counts.len() < 2 || counts.iter().all(|&(_, n)| n < 2) || is_left_recursive(algebra, rules) {
        return Vec::new();
    }
    counts.into_iter().map(|(rule, _)| rule).collect()
}

/// The most optional factors at the end of an alternative that end in one of `rules`.
fn tails(algebra: &Algebra, rule: RuleId, rules: &[RuleId]) -> usize {
    let (terms, body) = (&algebra.grammar.terms, algebra.body(rule));
    let is_optional = |factor: &&TermId| terms.alternatives(factor).contains(&TermId::ONE);
    let recurses = |factor: &&TermId| {
        let last = terms.rules_through(**factor, |term| match term {
            Term::Seq(factors) => &factors[factors.len() - 1..],
            _ => term.parts(),
        });
        last.iter().any(|rule| rules.binary_search(rule).is_ok())
    };
    let count =
        |whole| terms.factors(whole).iter().rev().take_while(is_optional).filter(recurses).count();
    terms.alternatives(&body).iter().map(count).max().unwrap_or(0)
}

fn is_left_recursive(algebra: &Algebra, rules: &[RuleId]) -> bool {
    let (grammar, facts) = (&algebra.grammar, Facts::of(&algebra.grammar));
    let firsts = |rule| {
        let mut firsts =
            grammar.terms.rules_through(algebra.body(rule), |term| facts.leading(term));
        firsts.retain(|rule| rules.binary_search(rule).is_ok());
        firsts
    };
    components(grammar.rules.len(), rules, firsts).iter().any(|component| component.cyclic)
}
