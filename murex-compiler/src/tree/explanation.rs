//! The grammar for a parser's errors, in which each literal and each piece of skipped text is a node.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::marked::{Marked, Trace};
use crate::term::{ByteSet, Id, RuleId, Term, TermId, Written};

pub struct Explanation {
    pub marked: Marked,
    /// The kept rules, and then one that stands for each literal, in ascending order.
    pub named: Vec<RuleId>,
    pub literals: Vec<Arc<str>>,
}

/// `marked` is made from `written`.
pub fn explanation(mut marked: Marked, written: &Written, kept: &[RuleId]) -> Explanation {
    for trace in &mut marked.traces {
        *trace = match *trace {
            Trace::Leaf(rule) => Trace::Node(rule),
            Trace::Skipped => Trace::Nothing,
            other => other,
        };
    }
    // Literals are numbered past every rule as written.
    let (grammar, literals, past) =
        (marked.grammar.clone(), &written.literals, written.roles.len());
    let mut finder = Finder {
        result: Explanation { marked, named: kept.to_vec(), literals: Vec::new() },
        past,
        texts: literals.iter().map(|literal| (&literal.sets[..], literal.text.clone())).collect(),
        lengths: literals.iter().map(|literal| literal.sets.len()).collect(),
        calls: FxHashMap::default(),
    };
    finder.lengths.sort_unstable_by(|a, b| b.cmp(a));
    finder.lengths.dedup();

    let mut copies: Vec<TermId> = Vec::new();
    for term in grammar.terms.all() {
        let mut parts: Vec<_> = term.parts().iter().map(|part| copies[part.index()]).collect();
        if matches!(term, Term::Seq(_)) {
            parts = finder.joined(&parts);
        }
        copies.push(finder.result.marked.grammar.terms.rebuild(term, &parts));
    }
    let copy = &mut finder.result.marked.grammar;
    for (index, rule) in grammar.rules.iter().enumerate() {
        copy.define(RuleId::new(index), copies[rule.body.index()]);
    }
    copy.start = copies[grammar.start.index()];
    finder.result
}

struct Finder<'a> {
    result: Explanation,
    past: usize,
    texts: FxHashMap<&'a [ByteSet], Arc<str>>,
    /// Those of the literals, the longest first.
    lengths: Vec<usize>,
    calls: FxHashMap<TermId, TermId>,
}

impl Finder<'_> {
    /// The factors, with a call for each run that spells a literal. A sequence does not remember
    /// where its literals ended, so the longest counts.
    fn joined(&mut self, factors: &[TermId]) -> Vec<TermId> {
        let terms = &self.result.marked.grammar.terms;
        let set = |&factor: &TermId| {
            if let Term::Bytes(set) = terms[factor] { set } else { ByteSet::EMPTY }
        };
        let sets: Vec<_> = factors.iter().map(set).collect();
        let (mut joined, mut at) = (Vec::new(), 0);
        while at < factors.len() {
            let mut runs = self.lengths.iter().filter_map(|&length| sets.get(at..at + length));
            let found = runs.find_map(|run| {
                self.texts.get_key_value(Some(run).filter(|run| !run[1].is_empty())?)
            });
            let length = found.map_or(1, |(run, _)| run.len());
            joined.push(match found.map(|(_, text)| text.clone()) {
                Some(text) => self.call(&factors[at..at + length], text),
                None => factors[at],
            });
            at += length;
        }
        joined
    }

    fn call(&mut self, factors: &[TermId], text: Arc<str>) -> TermId {
        let Explanation { marked, named, literals } = &mut self.result;
        let body = marked.grammar.terms.seq(factors);
        *self.calls.entry(body).or_insert_with(|| {
            let name = RuleId::new(self.past + literals.len());
            named.push(name);
            literals.push(text);
            let rule = marked.add(body, Trace::Node(name));
            marked.grammar.terms.rule(rule)
        })
    }
}
