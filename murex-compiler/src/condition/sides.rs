//! The right side of each guard as a regular expression.
//!
//! Rules may recurse there if they do not nest: within each cycle, all references stand at the
//! end of their rules, or all at the start. Such a cycle is a system of linear equations.

use rustc_hash::FxHashMap;

use super::Fault;
use super::regular::{Re, Regular};
use crate::term::components::{Component, components};
use crate::term::{Binder, Filter, Guard, Id, RuleId, Term, TermId, Test, Written};

/// The expression for the right side of each guard.
pub fn translate(written: &Written, regular: &mut Regular) -> Result<FxHashMap<TermId, Re>, Fault> {
    let of_side = |(_, guard): (_, Guard)| written.grammar.terms.rules_in(guard.side());
    let roots: Vec<_> = written.guards().flat_map(of_side).collect();
    Ok(Sides::new(written, regular, &roots)?.terms)
}

/// Where the references of a cycle stand in their rules.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    First,
    Last,
}

/// A union, with what stands beside each rule of a cycle, and under `None` what has no such rule.
type Equation = Vec<(Option<RuleId>, Re)>;

pub struct Sides<'a> {
    written: &'a Written,
    regular: &'a mut Regular,
    /// Each rule's expression, or else the rule in its way: one that nests or is not yet solved.
    rules: Vec<Result<Re, RuleId>>,
    terms: FxHashMap<TermId, Re>,
}

impl<'a> Sides<'a> {
    /// Translates all that `roots` reach, and the right side of each guard, which must be regular.
    pub fn new(
        written: &'a Written,
        regular: &'a mut Regular,
        roots: &[RuleId],
    ) -> Result<Self, Fault> {
        let grammar = &written.grammar;
        let order = components(grammar.rules.len(), roots, |rule| {
            let mut rules = grammar.terms.rules_in(grammar.rule(rule).body);
            rules.extend(
                written.guard(rule).iter().flat_map(|guard| grammar.terms.rules_in(guard.side())),
            );
            rules
        });
        let rules = (0..grammar.rules.len()).map(|index| Err(RuleId::new(index))).collect();
        let mut sides = Self { written, regular, rules, terms: FxHashMap::default() };
        order.iter().for_each(|component| sides.component(component));
        for (rule, guard) in written.guards() {
            let side = sides.term(guard.side());
            let side = side.map_err(|nests| Fault::Nests { guard: rule, rule: nests })?;
            if side == Re::ZERO && sides.regular.is_spent() {
                return Err(Fault::TooLarge { guard: rule, limit: sides.regular.limit });
            }
        }
        Ok(sides)
    }

    fn component(&mut self, Component { rules, cyclic }: &Component) {
        if !cyclic {
            self.rules[rules[0].index()] = self.rule(rules[0]);
            return;
        }
        let grammar = &self.written.grammar;
        let solution = self.solve(rules, End::Last).or_else(|_| self.solve(rules, End::First));
        let named = rules.iter().find(|&&rule| grammar.rule(rule).binder == Binder::Named);
        let shown = named.or(rules.iter().find(|&&rule| !grammar.rule(rule).name.is_empty()));
        for (index, rule) in rules.iter().enumerate() {
            self.rules[rule.index()] = match &solution {
                Ok(solution) => Ok(solution[index]),
                Err(other) if rules.binary_search(other).is_err() => Err(*other),
                Err(own) => Err(*shown.unwrap_or(own)),
            };
        }
    }

    fn rule(&mut self, rule: RuleId) -> Result<Re, RuleId> {
        let body = self.term(self.written.grammar.rule(rule).body)?;
        let Some(guard) = self.written.guard(rule) else { return Ok(body) };
        let side = self.term(guard.side())?;
        Ok(match guard {
            Guard::Filter(Filter::Without(_)) => self.regular.minus(body, side),
            Guard::Filter(Filter::Within(_)) => self.regular.and(&[body, side]),
            Guard::Test(Test::NotAhead(_)) => self.regular.not_ahead(side),
            Guard::Test(Test::Apart(_)) => {
                let condition = self.regular.not_ahead(side);
                self.regular.onward(condition)
            }
            // A right side keeps its tokens apart by the other guards.
            Guard::Filter(Filter::Word(_))
            | Guard::Test(Test::WordEnd | Test::Boundary(_) | Test::SkipEnd | Test::Adjacent) => {
                body
            }
        })
    }

    /// The expression for a term that the roots reach, or else the rule in its way.
    pub fn term(&mut self, id: TermId) -> Result<Re, RuleId> {
        if let Some(&known) = self.terms.get(&id) {
            return Ok(known);
        }
        let term = &self.written.grammar.terms[id];
        let parts = self.all(term.parts())?;
        let re = match *term {
            Term::Zero => Re::ZERO,
            Term::One => Re::ONE,
            Term::Bytes(set) => self.regular.bytes(set),
            Term::Seq(_) => self.sequence(&parts),
            Term::Union(_) => self.regular.or(&parts),
            Term::Repeat { min, max, .. } => self.regular.repeat(parts[0], min, max),
            Term::Rule(rule) => self.rules[rule.index()]?,
        };
        self.terms.insert(id, re);
        Ok(re)
    }

    fn all(&mut self, terms: &[TermId]) -> Result<Vec<Re>, RuleId> {
        let mut all = Vec::with_capacity(terms.len());
        for &term in terms {
            all.push(self.term(term)?);
        }
        Ok(all)
    }

    fn sequence(&mut self, factors: &[Re]) -> Re {
        factors.iter().rfold(Re::ONE, |rest, &factor| self.regular.seq(factor, rest))
    }

    /// Gauss's elimination, in which `x = a·x + b` gives `x = a*·b`.
    fn solve(&mut self, cycle: &[RuleId], end: End) -> Result<Vec<Re>, RuleId> {
        let mut system = Vec::new();
        for &rule in cycle {
            if self.written.guard(rule).is_some() {
                return Err(rule);
            }
            system.push(self.equation(self.written.grammar.rule(rule).body, cycle, end)?);
        }
        // The later rules tend to be those that the earlier ones use.
        for (index, &rule) in cycle.iter().enumerate().rev() {
            let mut own = std::mem::take(&mut system[index]);
            let turn = take(&mut own, Some(rule));
            let turns = self.regular.repeat(turn, 0, None);
            let mut solved = Vec::new();
            self.add(&mut solved, turns, &own, end);
            self.regular.work += system.len() / 8;
            if self.regular.is_spent() {
                return Ok(vec![Re::ZERO; cycle.len()]);
            }
            for other in &mut system {
                let beside = take(other, Some(rule));
                self.add(other, beside, &solved, end);
            }
            system[index] = solved;
        }
        Ok(system.iter_mut().map(|equation| take(equation, None)).collect())
    }

    fn equation(&mut self, id: TermId, cycle: &[RuleId], end: End) -> Result<Equation, RuleId> {
        let obstacle = match self.term(id) {
            Ok(re) => return Ok(vec![(None, re)]),
            Err(rule) => rule,
        };
        let (mut equation, mut beside) = (Vec::new(), Re::ONE);
        let term = &self.written.grammar.terms[id];
        let mut parts = term.parts();
        match *term {
            Term::Rule(rule) if cycle.binary_search(&rule).is_ok() => {
                equation.push((Some(rule), Re::ONE));
            }
            Term::Union(_) => {}
            Term::Repeat { max: Some(1), .. } => equation.push((None, Re::ONE)),
            Term::Seq(_) => {
                let others;
                match end {
                    End::First => (parts, others) = parts.split_at(1),
                    End::Last => (others, parts) = parts.split_at(parts.len() - 1),
                }
                let others = self.all(others)?;
                beside = self.sequence(&others);
            }
            _ => return Err(obstacle),
        }
        for &part in parts {
            let part = self.equation(part, cycle, end)?;
            self.add(&mut equation, beside, &part, end);
        }
        Ok(equation)
    }

    /// Adds `more` to `equation`, with `beside` on its inner side.
    fn add(&mut self, equation: &mut Equation, beside: Re, more: &Equation, end: End) {
        for &(rule, re) in more.iter().filter(|_| beside != Re::ZERO) {
            self.regular.work += equation.len() / 8;
            let new = self.sequence(&if end == End::Last { [beside, re] } else { [re, beside] });
            let old = take(equation, rule);
            equation.push((rule, self.regular.or(&[old, new])));
        }
    }
}

fn take(equation: &mut Equation, rule: Option<RuleId>) -> Re {
    let found = equation.iter().position(|&(other, _)| other == rule);
    found.map_or(Re::ZERO, |index| equation.swap_remove(index).1)
}
