//! Breaks the cycles among a group of rules, one rule at a time, as Gauss solves equations.
//!
//! Each rule is freed of references to itself and then substituted into those that are left. A rule
//! that cannot be solved, or is too large to copy, becomes a call.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::{Algebra, Mentions};
use super::{brackets, loops, tails};
use crate::term::{RuleId, TermId};

/// The nodes that substitution may visit in one grammar.
pub const FUEL: u32 = 100_000;
/// Substitution makes no rule larger or deeper than this. The depth bounds native recursion.
const MAX_SIZE: u32 = 2_000;
const MAX_DEPTH: u32 = 256;

pub fn eliminate(algebra: &mut Algebra, rules: &[RuleId], fuel: &mut u32) {
    let levels = tails::levels(algebra, rules);
    if levels.is_empty() {
        return one_by_one(algebra, rules, fuel);
    }
    let bodies: Vec<_> = rules.iter().map(|&rule| algebra.body(rule)).collect();
    let calls = algebra.calls.clone();
    one_by_one(algebra, rules, fuel);
    if algebra.calls.len() > calls.len() {
        rules.iter().zip(bodies).for_each(|(&rule, body)| algebra.grammar.define(rule, body));
        algebra.calls = calls;
        algebra.calls.extend(&levels);
        let others: Vec<_> = rules.iter().copied().filter(|rule| !levels.contains(rule)).collect();
        one_by_one(algebra, &others, fuel);
    }
}

fn one_by_one(algebra: &mut Algebra, rules: &[RuleId], fuel: &mut u32) {
    // For each rule that is left, the rules that refer to it.
    let mut users: FxHashMap<_, _> = rules.iter().map(|&rule| (rule, BTreeSet::new())).collect();
    for &rule in rules {
        note_uses(algebra, rule, &mut users);
    }
    // The rule that the others revolve around should be the one that remains.
    let mut order = rules.to_vec();
    order.sort_by_cached_key(|&rule| {
        let uses: usize = users[&rule].iter().map(|&user| uses(algebra, user, rule)).sum();
        (users[&rule].contains(&rule), uses, std::cmp::Reverse(rule))
    });

    let mut queue: VecDeque<_> = order.into_iter().map(|rule| (rule, false)).collect();
    while let Some((rule, deferred)) = queue.pop_front() {
        let itself = FxHashSet::from_iter([rule]);
        if users[&rule].contains(&rule) {
            loops::solve(algebra, rule, &itself);
            let body = brackets::outline(algebra, rule, &itself);
            algebra.grammar.define(rule, body);
        }
        let mut recursion = Mentions::new(&itself);
        let (recursive, mut plain): (Vec<_>, Vec<_>) = (algebra.alternatives(algebra.body(rule)))
            .into_iter()
            .partition(|&alternative| recursion.is_in(algebra, alternative));
        if !recursive.is_empty() {
            if !deferred {
                queue.push_back((rule, true));
                continue;
            }
            let recursive = algebra.union(&recursive);
            plain.push(algebra.call(recursive, rule));
            let body = algebra.union(&plain);
            algebra.grammar.define(rule, body);
        }

        let mut left = users.remove(&rule).unwrap_or_default();
        left.retain(|user| users.contains_key(user));
        match substitute(algebra, rule, &left, fuel) {
            Some(bodies) => {
                for (&user, body) in left.iter().zip(bodies) {
                    algebra.grammar.define(user, body);
                    note_uses(algebra, user, &mut users);
                }
            }
            None => {
                algebra.calls.insert(rule);
            }
        }
    }
}

fn note_uses(algebra: &Algebra, user: RuleId, users: &mut FxHashMap<RuleId, BTreeSet<RuleId>>) {
    for rule in algebra.grammar.terms.rules_in(algebra.body(user)) {
        if let Some(users) = users.get_mut(&rule) {
            users.insert(user);
        }
    }
}

/// Roughly how often `user` refers to `rule`: the count stops after a few dozen nodes.
fn uses(algebra: &mut Algebra, user: RuleId, rule: RuleId) -> usize {
    let reference = algebra.grammar.terms.rule(rule);
    let mut nodes = vec![algebra.body(user)];
    let mut next = 0;
    while next < nodes.len() && nodes.len() < 64 {
        nodes.extend(algebra.grammar.terms[nodes[next]].parts().iter().take(64));
        next += 1;
    }
    nodes.iter().filter(|&&node| node == reference).count().max(1)
}

/// The bodies of `users` with `rule` replaced by its own, if the budgets allow.
fn substitute(
    algebra: &mut Algebra,
    rule: RuleId,
    users: &BTreeSet<RuleId>,
    fuel: &mut u32,
) -> Option<Vec<TermId>> {
    let mut done = FxHashMap::from_iter([(algebra.grammar.terms.rule(rule), algebra.body(rule))]);
    let small = |algebra: &mut Algebra, term| {
        let measure = algebra.measure(term);
        (measure.size <= MAX_SIZE && measure.depth <= MAX_DEPTH).then_some(measure.size)
    };
    let mut bodies = Vec::new();
    for &user in users {
        small(algebra, algebra.body(user))?;
        let body = algebra.rebuild(algebra.body(user), &mut done);
        *fuel = fuel.checked_sub(small(algebra, body)?)?;
        bodies.push(body);
    }
    Some(bodies)
}
