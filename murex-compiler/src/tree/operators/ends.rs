//! Finds the operands at the two ends of an alternative.
//!
//! An operand is the chain's own rule. Labels never hide one. In a level with an attribute, nor do
//! groups, options and other rules: the alternative is written out, one *variant* for each way in
//! which it can begin and end. So `e ('+' e | '-' e)` has the variants `e '+' e` and `e '-' e`.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::term::components::components;
use crate::term::{Facts, Id, Role, RuleId, Term, TermId, Written};

/// A part of a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// The start of this rule or label, which is written out and has a node.
    Open(RuleId),
    Close,
    Term(TermId),
}

impl Piece {
    pub fn term(self) -> Option<TermId> {
        if let Self::Term(term) = self { Some(term) } else { None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// The indices of a list of this length, from this side inwards.
    pub fn inwards(self, length: usize) -> impl Iterator<Item = usize> {
        (0..length).map(move |index| if self == Self::Left { index } else { length - 1 - index })
    }
}

/// A grammar, with what it takes to look into the ends of its terms.
pub struct Ends<'a> {
    pub written: &'a Written,
    facts: OnceCell<Facts>,
    /// For each rule, the number of its cycle of rules that can begin with one another.
    pub cycles: Vec<Option<usize>>,
}

impl<'a> Ends<'a> {
    pub fn new(written: &'a Written) -> Self {
        let all: Vec<_> = (0..written.roles.len()).map(RuleId::new).collect();
        let mut ends = Self { written, facts: OnceCell::new(), cycles: vec![None; all.len()] };
        let found = components(all.len(), &all, |rule| ends.rules_at(Side::Left, ends.body(rule)));
        for (number, cycle) in found.iter().filter(|cycle| cycle.cyclic).enumerate() {
            cycle.rules.iter().for_each(|rule| ends.cycles[rule.index()] = Some(number));
        }
        ends
    }

    pub fn body(&self, rule: RuleId) -> TermId {
        self.written.grammar.rule(rule).body
    }

    /// A guard is never looked through: it holds for its body as a whole.
    pub fn as_rule(&self, term: TermId) -> Option<RuleId> {
        match self.written.grammar.terms[term] {
            Term::Rule(rule) if self.written.guard(rule).is_none() => Some(rule),
            _ => None,
        }
    }

    /// Whether it is a label or a level: a part of the rule that it stands in.
    pub fn is_inline(&self, rule: RuleId) -> bool {
        matches!(self.written.role(rule), Role::Label { .. } | Role::Level(_))
    }

    /// Whether it is just another name for a rule, as in `right = e;`.
    pub fn is_alias(&self, rule: RuleId) -> bool {
        let inner = self.as_rule(self.body(rule));
        inner.is_some_and(|inner| match self.written.role(inner) {
            Role::Label { .. } => self.is_alias(inner),
            role => !matches!(role, Role::Level(_)),
        })
    }

    /// The term that this would be without the labels around it, in which `a:e | b:e` is `e`.
    fn bare(&self, term: TermId) -> TermId {
        match &self.written.grammar.terms[term] {
            &Term::Rule(rule) if self.written.is_label(rule) => self.bare(self.body(rule)),
            Term::Union(parts) => {
                let first = self.bare(parts[0]);
                if parts[1..].iter().all(|&part| self.bare(part) == first) { first } else { term }
            }
            _ => term,
        }
    }

    /// The `r` of `r?`, unless it can be empty itself or is skipped text.
    fn option(&self, term: TermId) -> Option<TermId> {
        let Term::Repeat { body, min: 0, max: Some(1) } = self.written.grammar.terms[term] else {
            return None;
        };
        let is_skipped =
            self.as_rule(body).map(|rule| self.written.role(rule)) == Some(Role::Skipped);
        let facts = || self.facts.get_or_init(|| Facts::of(&self.written.grammar));
        (!is_skipped && !facts().nullable(body)).then_some(body)
    }

    /// Whether one way to write out `term` is nothing. Unless `is_deep`, that goes through labels alone.
    fn can_vanish(&self, term: TermId, is_deep: bool) -> bool {
        match &self.written.grammar.terms[term] {
            Term::One => true,
            Term::Zero | Term::Bytes(_) => false,
            Term::Seq(factors) => factors.iter().all(|&factor| self.can_vanish(factor, is_deep)),
            Term::Union(parts) => is_deep && parts.iter().any(|&part| self.can_vanish(part, true)),
            Term::Repeat { .. } => is_deep && self.option(term).is_some(),
            &Term::Rule(rule) => {
                (self.written.is_label(rule) || is_deep && self.is_inline(rule))
                    && self.can_vanish(self.body(rule), is_deep)
            }
        }
    }

    /// The factors that can be at one side: the outermost, and those behind what can vanish.
    fn outer<'t>(&self, side: Side, factors: &'t [TermId], is_deep: bool) -> &'t [TermId] {
        let solid = side.inwards(factors.len()).find(|&at| !self.can_vanish(factors[at], is_deep));
        match (solid, side) {
            (None, _) => factors,
            (Some(solid), Side::Left) => &factors[..=solid],
            (Some(solid), Side::Right) => &factors[solid..],
        }
    }

    /// The rules that can be at one side of `term`.
    fn rules_at(&self, side: Side, term: TermId) -> Vec<RuleId> {
        let mut rules = self.written.grammar.terms.rules_through(term, |term| match term {
            Term::Seq(factors) => self.outer(side, factors, true),
            _ => term.parts(),
        });
        rules.retain(|&rule| self.written.guard(rule).is_none());
        rules
    }

    /// The variants of an alternative of the chain `own`, in the order of their readings. `is_deep`
    /// says that it has an attribute. `None` if the fuel runs out.
    pub fn variants(
        &self,
        own: RuleId,
        alternative: TermId,
        is_deep: bool,
        fuel: &mut usize,
    ) -> Option<Vec<Vec<Piece>>> {
        let mut variants = vec![self.pieces(alternative)];
        for side in [Side::Left, Side::Right] {
            let through = is_deep.then(|| self.leading_to(own, side, alternative, fuel));
            let search = Search { ends: self, own, side, through };
            let mut pending = std::mem::take(&mut variants);
            pending.reverse();
            while let Some(variant) = pending.pop() {
                *fuel = fuel.checked_sub(variant.len() / 8)?;
                let Some((at, ways)) = search.step(&variant) else {
                    variants.push(variant);
                    continue;
                };
                *fuel = fuel.checked_sub(ways.len() * (1 + variant.len() / 8))?;
                let replaced = |way: &Vec<_>| [&variant[..at], way, &variant[at + 1..]].concat();
                pending.extend(ways.iter().rev().map(replaced));
            }
        }
        Some(variants)
    }

    fn pieces(&self, term: TermId) -> Vec<Piece> {
        self.written.grammar.terms.factors(&term).iter().copied().map(Piece::Term).collect()
    }

    /// The rules to write out at one side of `alternative`, because `own` can be at that side of them.
    ///
    /// A rule that recurses there has no end of variants, and one that may be a chain has a
    /// precedence of its own. At the left, a rule with `own` as one of several alternatives is the
    /// chain itself: in `e = sum | n; sum = e '+' e;` the operands are not those of `sum`.
    fn leading_to(
        &self,
        own: RuleId,
        side: Side,
        alternative: TermId,
        fuel: &mut usize,
    ) -> FxHashSet<RuleId> {
        let (mut through, mut holders) = (FxHashSet::default(), FxHashSet::from_iter([own]));
        let roots = self.rules_at(side, alternative);
        if roots.iter().all(|&rule| rule == own) {
            return through;
        }
        let inner =
            |rule| if rule == own { Vec::new() } else { self.rules_at(side, self.body(rule)) };
        let found = components(self.cycles.len(), &roots, inner);
        *fuel = fuel.saturating_sub(found.len() + self.cycles.len() / 64);
        for rule in found.iter().filter(|each| !each.cyclic).map(|each| each.rules[0]) {
            let body = self.body(rule);
            let holds = |&term: &TermId| self.as_rule(term).is_some_and(|r| holders.contains(&r));
            let is_holder = self.written.grammar.terms.alternatives(&body).iter().any(holds);
            holders.extend(is_holder.then_some(rule));
            let is_apart = match side {
                Side::Left => is_holder,
                Side::Right => self.cycles[rule.index()].is_some(),
            };
            if (!is_apart || self.is_inline(rule) || self.is_alias(rule))
                && inner(rule).iter().any(|next| *next == own || through.contains(next))
            {
                through.insert(rule);
            }
        }
        through
    }
}

/// The search for an operand at one side.
struct Search<'a> {
    ends: &'a Ends<'a>,
    own: RuleId,
    side: Side,
    /// The rules that lead to it. Without an attribute there are none, and labels alone are opened.
    through: Option<FxHashSet<RuleId>>,
}

impl Search<'_> {
    /// Whether an operand can be at that side of `term`.
    fn reaches(&self, term: TermId) -> bool {
        let (ends, is_deep) = (self.ends, self.through.is_some());
        match &ends.written.grammar.terms[term] {
            Term::Seq(factors) => self.reaches_in(factors),
            &Term::Rule(rule) if rule == self.own => true,
            &Term::Rule(rule) if ends.written.is_label(rule) || is_deep && ends.is_inline(rule) => {
                self.reaches(ends.body(rule))
            }
            Term::Rule(rule) => self.through.as_ref().is_some_and(|rules| rules.contains(rule)),
            Term::Union(parts) if !is_deep => ends.bare(term) != term && self.reaches(parts[0]),
            other => is_deep && other.parts().iter().any(|&part| self.reaches(part)),
        }
    }

    fn reaches_in(&self, factors: &[TermId]) -> bool {
        let outer = self.ends.outer(self.side, factors, self.through.is_some());
        outer.iter().any(|&factor| self.reaches(factor))
    }

    /// The outermost term's index and the ways to write it out, if that can lead to an operand.
    fn step(&self, variant: &[Piece]) -> Option<(usize, Vec<Vec<Piece>>)> {
        let ends = self.ends;
        let terms: Vec<_> = variant.iter().filter_map(|piece| piece.term()).collect();
        self.reaches_in(&terms).then_some(())?;
        let mut inwards = self.side.inwards(variant.len());
        let (at, term) = inwards.find_map(|at| Some((at, variant[at].term()?)))?;
        let is_own = |term| ends.as_rule(term) == Some(self.own);
        let ways = match ends.written.grammar.terms[term] {
            _ if is_own(term) => return None,
            Term::Rule(rule) if ends.written.node(rule).is_some() => {
                vec![
                    [&[Piece::Open(rule)], &ends.pieces(ends.body(rule))[..], &[Piece::Close]]
                        .concat(),
                ]
            }
            Term::Rule(rule) => vec![ends.pieces(ends.body(rule))],
            Term::Union(ref parts) if self.through.is_none() => vec![ends.pieces(parts[0])],
            Term::Union(ref parts) => parts.iter().map(|&part| ends.pieces(part)).collect(),
            // Of two operators that could take an optional tail, the inner one does if each
            // tries to do without it first.
            _ if let Some(body) = ends.option(term) => match self.side {
                Side::Left => vec![ends.pieces(body), Vec::new()],
                Side::Right => vec![Vec::new(), ends.pieces(body)],
            },
            // Two turns of `e ('+' e)+` are also one turn of it twice.
            Term::Repeat { body, min: 0 | 1, max: None }
                if self.side == Side::Right && terms.len() == 2 && is_own(terms[0]) =>
            {
                vec![ends.pieces(body)]
            }
            _ => return None,
        };
        Some((at, ways))
    }
}
