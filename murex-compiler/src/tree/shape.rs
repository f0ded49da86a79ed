//! Gives the grammar the shape that the program wants. No reading changes, and none moves.
//!
//! What matches nothing goes. A pair of brackets around recursion becomes a rule, since that is
//! where a stack should be used, and so does whatever a count would copy. A choice among single
//! bytes that leaves no node becomes one set.

use rustc_hash::FxHashMap;

use super::marked::{Kept, Marked, Trace};
use crate::term::components::{Component, components, rules_in_order};
use crate::term::{Facts, Grammar, Id, RuleId, Term, TermId};

/// A repetition with more copies than this is written out once, however often it is used.
const FEW_COPIES: u32 = 8;

/// Why a rule was cut out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    Brackets,
    Count,
}

pub struct Shaped {
    pub marked: Marked,
    pub cuts: FxHashMap<RuleId, Cut>,
}

/// The cycles of rules that can call one another before they read anything.
pub fn left_cycles(grammar: &Grammar, facts: &Facts) -> Vec<Component> {
    let all: Vec<_> = (0..grammar.rules.len()).map(RuleId::new).collect();
    let found = components(all.len(), &all, |rule| {
        grammar.terms.rules_through(grammar.rule(rule).body, |term| match term {
            Term::Seq(factors) => {
                let solid = factors.iter().position(|&factor| !facts.nullable(factor));
                &factors[..solid.map_or(factors.len(), |solid| solid + 1)]
            }
            _ => term.parts(),
        })
    });
    found.into_iter().filter(|component| component.cyclic).collect()
}

pub fn shape(marked: Marked, kept: Kept) -> Shaped {
    let facts = Facts::of(&marked.grammar);
    let order = rules_in_order(&marked.grammar);
    let shaped = Shaped { marked, cuts: FxHashMap::default() };
    let mut shaper = Shaper { shaped, kept, facts, cycle: &[], done: FxHashMap::default() };
    for component in &order {
        shaper.enter(&component.rules);
        for &rule in &component.rules {
            let (body, _) = shaper.term(shaper.shaped.marked.grammar.rule(rule).body);
            shaper.shaped.marked.grammar.define(rule, body);
        }
    }
    shaper.enter(&[]);
    shaper.shaped.marked.grammar.start = shaper.term(shaper.shaped.marked.grammar.start).0;
    shaper.shaped
}

struct Shaper<'a> {
    shaped: Shaped,
    kept: Kept<'a>,
    facts: Facts,
    /// The rules that reach the one at hand, and that it reaches.
    cycle: &'a [RuleId],
    done: FxHashMap<TermId, (TermId, bool)>,
}

impl<'a> Shaper<'a> {
    fn enter(&mut self, cycle: &'a [RuleId]) {
        self.cycle = cycle;
        self.done = FxHashMap::default();
    }

    /// The term in shape, and whether it is recursive: whether it mentions a rule of the cycle.
    fn term(&mut self, id: TermId) -> (TermId, bool) {
        if !self.facts.productive(id) {
            return (TermId::ZERO, false);
        }
        let term = self.shaped.marked.grammar.terms[id].clone();
        match term {
            Term::Zero | Term::One | Term::Bytes(_) => return (id, false),
            Term::Rule(rule) if self.cycle.binary_search(&rule).is_ok() => return (id, true),
            Term::Rule(rule) => return (self.as_set(rule).unwrap_or(id), false),
            _ => {}
        }
        if let Some(&done) = self.done.get(&id) {
            return done;
        }
        let (mut parts, mut recursive) = (Vec::new(), Vec::new());
        for &part in term.parts() {
            let (part, mentions) = self.term(part);
            parts.push(part);
            recursive.push(mentions);
        }
        let shaped = match term {
            Term::Seq(ref factors) => self.sequence(factors, parts, &recursive),
            Term::Repeat { body, min, max } => {
                self.repeat(parts[0], self.facts.nullable(body), min, max)
            }
            _ => self.union(parts),
        };
        *self.done.entry(id).or_insert((shaped, recursive.contains(&true)))
    }

    fn as_set(&self, rule: RuleId) -> Option<TermId> {
        let marked = &self.shaped.marked;
        let body = marked.grammar.rule(rule).body;
        let trace = marked.trace(rule);
        let is_silent = self.kept.node(trace).is_none() && !matches!(trace, Trace::Guard(_));
        (is_silent && matches!(marked.grammar.terms[body], Term::Bytes(_))).then_some(body)
    }

    fn union(&mut self, alternatives: Vec<TermId>) -> TermId {
        let terms = &mut self.shaped.marked.grammar.terms;
        let mut merged: Vec<TermId> = Vec::new();
        for alternative in alternatives {
            match (merged.last().map(|&last| &terms[last]), &terms[alternative]) {
                (Some(&Term::Bytes(before)), &Term::Bytes(set)) => {
                    merged.pop();
                    merged.push(terms.bytes(before | set));
                }
                _ => merged.push(alternative),
            }
        }
        terms.union(&merged)
    }

    fn sequence(
        &mut self,
        written: &[TermId],
        mut factors: Vec<TermId>,
        recursive: &[bool],
    ) -> TermId {
        let is_bracket = |&index: &usize| !recursive[index] && !self.facts.nullable(written[index]);
        let mut brackets = (0..factors.len()).filter(is_bracket);
        if let (Some(open), Some(close)) = (brackets.next(), brackets.next_back())
            && recursive[open..close].contains(&true)
        {
            let inside = self.shaped.marked.grammar.terms.seq(&factors[open..=close]);
            let inside = self.cut(inside, Cut::Brackets);
            factors.splice(open..=close, [inside]);
        }
        self.shaped.marked.grammar.terms.seq(&factors)
    }

    fn repeat(&mut self, mut body: TermId, nullable: bool, min: u32, max: Option<u32>) -> TermId {
        // The last turn that `r+` must make and the turns that it may make are the same items.
        let copies = max.unwrap_or(min + u32::from(nullable));
        if copies > 1
            && !matches!(
                self.shaped.marked.grammar.terms[body],
                Term::Zero | Term::One | Term::Bytes(_)
            )
        {
            body = self.cut(body, Cut::Count);
        }
        let repeat = self.shaped.marked.grammar.terms.counted(body, min, max);
        if copies > FEW_COPIES { self.cut(repeat, Cut::Count) } else { repeat }
    }

    fn cut(&mut self, body: TermId, why: Cut) -> TermId {
        let rule = self.shaped.marked.add(body, Trace::Nothing);
        self.shaped.cuts.insert(rule, why);
        self.shaped.marked.grammar.terms.rule(rule)
    }
}
