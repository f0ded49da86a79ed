//! Finds alternatives that are never read, because earlier ones match all that they do.
//!
//! That is decided just where neither recurses nor looks ahead: there the difference of the two is
//! a product with a finite automaton, and is empty or not.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::condition::product;
use crate::term::components::rules_in_order;
use crate::term::{
    Binder, ByteSet, Facts, Filter, Guard, Id, Role, RuleId, Term, TermId, Test, Written,
};

/// Each difference costs a product.
const MOST_DIFFERENCES: usize = 24;

/// The grammar without those alternatives, if one of them has a node of `kept`.
pub fn without_losers(written: &Written, kept: &[RuleId]) -> Option<Written> {
    // What is skipped is the same in all alternatives, so a byte of no text can stand for it.
    let mut simple = written.clone();
    if let Some(skipped) = written.skipped() {
        let byte = simple.grammar.terms.bytes(ByteSet::single(0xFF));
        simple.grammar.define(skipped, byte);
    }
    let (grammar, facts) = (&simple.grammar, Facts::of(&simple.grammar));
    let (mut plain, mut wanted) = (FxHashSet::default(), FxHashSet::default());
    for rule in rules_in_order(grammar).iter().filter(|each| !each.cyclic).map(|each| each.rules[0])
    {
        let inner = grammar.terms.rules_in(grammar.rule(rule).body);
        let looks_around =
            matches!(simple.guard(rule), Some(Guard::Test(Test::NotAhead(_) | Test::Adjacent)));
        if !looks_around && inner.iter().all(|rule| plain.contains(rule)) {
            plain.insert(rule);
        }
        let is_kept = simple.node(rule).is_some_and(|node| kept.contains(&node));
        if is_kept || inner.iter().any(|rule| wanted.contains(rule)) {
            wanted.insert(rule);
        }
    }

    let (mut losers, mut tries) = (FxHashMap::<_, Vec<_>>::default(), 0..MOST_DIFFERENCES);
    for union in grammar.terms.all() {
        let Term::Union(alternatives) = union else { continue };
        let (mut earlier, mut covered) = (Vec::new(), ByteSet::EMPTY);
        for &alternative in alternatives.iter() {
            let inner = grammar.terms.rules_in(alternative);
            if !inner.iter().all(|rule| plain.contains(rule)) {
                continue;
            }
            let first = facts.first_bytes(grammar, alternative);
            let rivals =
                earlier.iter().filter(|&&(_, own): &&(_, ByteSet)| !(own & first).is_empty());
            if inner.iter().any(|rule| wanted.contains(rule))
                && !first.is_empty()
                && (first - covered).is_empty()
                && tries.next().is_some()
                && is_within(&simple, alternative, &rivals.map(|each| each.0).collect::<Vec<_>>())
            {
                losers.entry(union).or_default().push(alternative);
            }
            earlier.push((alternative, first));
            covered |= first;
        }
    }
    (!losers.is_empty()).then(|| {
        written.rewritten(
            |_| false,
            |terms, old, copies| {
                let lost = losers.get(old)?;
                let rest = old.parts().iter().filter(|part| !lost.contains(part));
                Some(terms.union(&rest.map(|part| copies[part.index()]).collect::<Vec<_>>()))
            },
        )
    })
}

/// Whether each text of `term` is known to be one of `others`.
fn is_within(written: &Written, term: TermId, others: &[TermId]) -> bool {
    let mut trial = written.clone();
    let (others, rule) = (trial.grammar.terms.union(others), trial.grammar.declare("", Binder::Mu));
    trial.roles.push(Role::Guard(Guard::Filter(Filter::Without(others))));
    trial.grammar.define(rule, term);
    trial.grammar.start = trial.grammar.terms.rule(rule);
    let trial = trial.rewritten(|_| false, |_, _, _| None);
    product(&trial.grammar, &trial)
        .is_ok_and(|rest| !Facts::of(&rest.grammar).productive(rest.grammar.start))
}
