//! How the program gets into each rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::marked::Trace;
use super::shape::{Cut, Shaped, left_cycles};
use crate::id::id;
use crate::term::components::{components, rules_in_order};
use crate::term::{Facts, Guard, Id, RuleId, Term, TermId};

/// A rule of at most this many terms, and without recursion, is copied to where it is used.
const SMALL: usize = 16;

id!(
    /// A set of rules that can all end in one another. They share their return, so that one can
    /// jump to the next, and right recursion takes no stack.
    pub FamilyId
);

#[derive(Clone, Copy)]
pub struct Callee {
    pub is_copied: bool,
    /// It is copied although it is recursive. A rule in left recursion must close what it opens, so
    /// a part of a chain cannot be one. Where such parts call one another, they do so at their ends.
    pub is_loop: bool,
    pub family: FamilyId,
    /// The family is a cycle.
    pub jumps: bool,
    is_brackets: bool,
    /// Rules with the same number reach one another without passing brackets.
    unbracketed: usize,
}

pub struct Calls {
    pub facts: Facts,
    callees: Vec<Callee>,
    /// The rules of each family.
    pub families: Vec<Vec<RuleId>>,
    pub has_left_recursion: bool,
}

impl Calls {
    pub fn of(shaped: &Shaped) -> Self {
        let grammar = &shaped.marked.grammar;
        let facts = Facts::of(grammar);
        let all: Vec<_> = (0..grammar.rules.len()).map(RuleId::new).collect();
        let body = |rule| grammar.rule(rule).body;
        // The product looks at a filter's text as the call of its rule returns.
        let filters = |rule| matches!(shaped.marked.trace(rule), Trace::Guard(Guard::Filter(_)));
        let is_leaf = |rule| matches!(shaped.marked.trace(rule), Trace::Leaf(_));
        let callee = |rule| Callee {
            is_copied: false,
            is_loop: false,
            family: FamilyId::new(0),
            jumps: false,
            is_brackets: shaped.cuts.get(rule) == Some(&Cut::Brackets),
            unbracketed: 0,
        };
        let mut callees: Vec<_> = all.iter().map(callee).collect();

        let cycles = left_cycles(grammar, &facts);
        let left_recursive: FxHashSet<_> = cycles.into_iter().flat_map(|it| it.rules).collect();
        for &rule in &left_recursive {
            callees[rule.index()].is_loop = shaped.marked.trace(rule) == Trace::Part;
        }

        let families = components(all.len(), &all, |rule| {
            let mut last = grammar.terms.rules_through(body(rule), |term| match term {
                Term::Seq(factors) => &factors[factors.len() - 1..],
                Term::Repeat { max, .. } if *max != Some(1) => &[],
                _ => term.parts(),
            });
            last.retain(|&rule| {
                !left_recursive.contains(&rule) && !filters(rule) && !is_leaf(rule)
            });
            last
        });
        for (index, family) in families.iter().enumerate() {
            for rule in &family.rules {
                let callee = &mut callees[rule.index()];
                (callee.family, callee.jumps) = (FamilyId::new(index), family.cyclic);
            }
        }

        let unbracketed = components(all.len(), &all, |rule| {
            let mut inside = grammar.terms.rules_in(body(rule));
            inside.retain(|rule| !callees[rule.index()].is_brackets);
            inside
        });
        for (index, component) in unbracketed.iter().enumerate() {
            component.rules.iter().for_each(|rule| callees[rule.index()].unbracketed = index);
        }

        let mut sizes = FxHashMap::default();
        for component in rules_in_order(grammar).iter().filter(|component| !component.cyclic) {
            let rule = component.rules[0];
            let size = small_size(shaped, body(rule), &sizes)
                .filter(|_| !shaped.cuts.contains_key(&rule) && !filters(rule));
            sizes.extend(size.map(|size| (rule, size)));
            callees[rule.index()].is_copied = size.is_some();
        }
        let families = families.into_iter().map(|family| family.rules).collect();
        Self { facts, callees, families, has_left_recursion: !left_recursive.is_empty() }
    }

    pub fn callee(&self, rule: RuleId) -> Callee {
        self.callees[rule.index()]
    }

    /// Whether a call is one of those through which all recursion that takes a stack passes.
    pub fn nests(&self, caller: Option<RuleId>, callee: RuleId) -> bool {
        let callee = self.callee(callee);
        callee.is_brackets
            || caller.is_some_and(|caller| self.callee(caller).unbracketed == callee.unbracketed)
    }
}

/// The size of `term` with the rules of `sizes` copied in, if it is small.
fn small_size(shaped: &Shaped, term: TermId, sizes: &FxHashMap<RuleId, usize>) -> Option<usize> {
    let (mut size, mut pending) = (0, vec![term]);
    while let Some(term) = pending.pop() {
        let term = &shaped.marked.grammar.terms[term];
        size += match *term {
            Term::Rule(rule) => 1 + sizes.get(&rule).copied().unwrap_or(0),
            Term::Repeat { min, max, .. } => max.unwrap_or(min).max(1) as usize,
            _ => 1,
        };
        if size > SMALL {
            return None;
        }
        pending.extend_from_slice(term.parts());
    }
    Some(size)
}
