//! Takes labels out of left recursion.
//!
//! The order of its readings follows the rules of the cycle, and a label must not change it. So a
//! label there becomes two marks around its item, and is no rule.

use rustc_hash::FxHashSet;

use super::marked::{Marked, Trace};
use super::shape::left_cycles;
use crate::term::{Facts, Id, RuleId, Term, TermId, Written};

/// `marked` is made from `written`.
pub fn flatten(marked: &mut Marked, written: &Written) {
    let is_label = |&rule: &RuleId| rule.index() < written.roles.len() && written.is_label(rule);
    if !written.named().any(|rule| is_label(&rule)) {
        return;
    }
    let cycles = left_cycles(&marked.grammar, &Facts::of(&marked.grammar));
    let labels: FxHashSet<_> = cycles.into_iter().flat_map(|c| c.rules).filter(is_label).collect();
    if labels.is_empty() {
        return;
    }
    let (rules, mut copies) = (marked.grammar.rules.len(), Vec::<TermId>::new());
    for term in marked.grammar.terms.all().to_vec() {
        let parts: Vec<_> = term.parts().iter().map(|part| copies[part.index()]).collect();
        copies.push(match term {
            Term::Rule(rule) if labels.contains(&rule) => {
                let node = written.node(rule).unwrap_or(rule);
                let [open, close] = [Trace::Open(node), Trace::Close(node)].map(|trace| {
                    let mark = marked.add(TermId::ONE, trace);
                    marked.grammar.terms.rule(mark)
                });
                let item = copies[marked.grammar.rule(rule).body.index()];
                marked.grammar.terms.seq(&[open, item, close])
            }
            _ => marked.grammar.terms.rebuild(&term, &parts),
        });
    }
    for rule in (0..rules).map(RuleId::new) {
        marked.grammar.define(rule, copies[marked.grammar.rule(rule).body.index()]);
    }
    marked.grammar.start = copies[marked.grammar.start.index()];
}
