//! Puts the terms of a product together, in a shape that the later stages do well on.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Fault, Monitor, State};
use crate::term::components::rules_in_order;
use crate::term::{Binder, ByteSet, Grammar, Id, RuleId, Term, TermId, Terms};

/// A sum that is deeper or longer than this becomes a rule. Later stages recurse over terms, and
/// a sequence is copied whenever it grows.
const MAX_DEPTH: u32 = 48;
const MAX_LENGTH: usize = 128;
/// The most ways to begin a character beyond ASCII that a sum holds itself.
const MAX_LEADS: usize = 8;

/// For each state in which a term can end, the texts that lead there.
pub type Row = Vec<(State, TermId)>;

/// A grammar without guards.
pub struct Product {
    pub grammar: Grammar,
    /// For each rule, the rule that it is a copy of.
    pub origins: Vec<Option<RuleId>>,
}

/// The product so far, with much that its start will not reach.
#[derive(Default)]
pub struct Target {
    grammar: Grammar,
    origins: Vec<Option<RuleId>>,
    /// One for each term, as far as they have been asked for.
    depths: Vec<u32>,
    outlined: FxHashMap<TermId, TermId>,
    /// The name for new rules.
    pub name: Arc<str>,
}

impl Target {
    pub fn terms(&mut self) -> &mut Terms {
        &mut self.grammar.terms
    }

    /// A copy of a `μ` is used from outside it, so every rule is a named one.
    pub fn declare(&mut self, origin: Option<RuleId>) -> RuleId {
        self.origins.push(origin);
        self.grammar.declare(self.name.clone(), Binder::Named)
    }

    pub fn define(&mut self, rule: RuleId, body: TermId) {
        self.grammar.define(rule, body);
    }

    fn bounded(&mut self, term: TermId) -> TermId {
        for new in &self.grammar.terms.all()[self.depths.len()..] {
            let below = new.parts().iter().map(|part| self.depths[part.index()]).max();
            self.depths.push(below.map_or(0, |depth| depth + 1));
        }
        let length = self.grammar.terms.factors(&term).len();
        if self.depths[term.index()] <= MAX_DEPTH && length <= MAX_LENGTH {
            return term;
        }
        self.outline(term)
    }

    fn outline(&mut self, term: TermId) -> TermId {
        if !self.outlined.contains_key(&term) {
            let rule = self.declare(None);
            self.define(rule, term);
            self.outlined.insert(term, self.grammar.terms.rule(rule));
        }
        self.outlined[&term]
    }

    /// The union of `head · tail` over `pairs`, with their common end written once. A closing
    /// bracket then stays in one sequence with its opening one.
    fn join(&mut self, pairs: &[(TermId, TermId)]) -> TermId {
        if let [(TermId::ONE, only)] = *pairs {
            return only;
        }
        let terms = &mut self.grammar.terms;
        let mut wholes: Vec<_> =
            pairs.iter().map(|&(head, tail)| terms.seq(&[head, tail])).collect();
        if let [only] = wholes[..] {
            return self.bounded(only);
        }
        let mut common = terms.factors(&wholes[0]).to_vec();
        for whole in &wholes {
            let both = common.iter().rev().zip(terms.factors(whole).iter().rev());
            let length = both.take_while(|(a, b)| a == b).count();
            common.drain(..common.len() - length);
        }
        let mut bytes = ByteSet::EMPTY;
        for whole in &mut wholes {
            let factors = terms.factors(whole).to_vec();
            *whole = terms.seq(&factors[..factors.len() - common.len()]);
            if let Term::Bytes(set) = terms[*whole] {
                (bytes, *whole) = (bytes | set, TermId::ZERO);
            }
        }
        wholes.push(terms.bytes(bytes));
        let union = self.union(wholes);
        common.insert(0, union);
        let sum = self.grammar.terms.seq(&common);
        self.bounded(sum)
    }

    /// What a large class has beyond ASCII is mostly the same from all states, and is written once.
    fn union(&mut self, mut alternatives: Vec<TermId>) -> TermId {
        let terms = &self.grammar.terms;
        let is_beyond = |term: &TermId| {
            matches!(terms.factors(term), [lead, _, ..]
                if matches!(terms[*lead], Term::Bytes(set) if (set & ByteSet::range(0, 0x7F)).is_empty()))
        };
        let beyond: Vec<_> = alternatives.iter().copied().filter(is_beyond).collect();
        if beyond.len() > MAX_LEADS {
            alternatives.retain(|term| !is_beyond(term));
            let beyond = self.grammar.terms.union(&beyond);
            alternatives.push(self.outline(beyond));
        }
        self.grammar.terms.union(&alternatives)
    }

    /// The grammar whose start is the union of the bodies of `starts`.
    pub fn finish(mut self, starts: &[RuleId]) -> Product {
        let bodies: Vec<_> = starts.iter().map(|&rule| self.grammar.rule(rule).body).collect();
        self.grammar.start = self.grammar.terms.union(&bodies);
        let old = &self.grammar;
        let mut product = Product { grammar: Grammar::default(), origins: Vec::new() };
        let mut copies = FxHashMap::default();
        let rules: Vec<_> = rules_in_order(old).into_iter().rev().flat_map(|c| c.rules).collect();
        let mut new_rules = vec![RuleId::new(0); old.rules.len()];
        for &rule in &rules {
            let name = old.rule(rule).name.clone();
            new_rules[rule.index()] = product.grammar.declare(name, Binder::Named);
            product.origins.push(self.origins[rule.index()]);
        }
        let mut copy = |term, terms: &mut Terms| copy(old, term, &new_rules, terms, &mut copies);
        for &rule in &rules {
            let body = copy(old.rule(rule).body, &mut product.grammar.terms);
            product.grammar.define(new_rules[rule.index()], body);
        }
        product.grammar.start = copy(old.start, &mut product.grammar.terms);
        product
    }
}

fn copy(
    old: &Grammar,
    id: TermId,
    rules: &[RuleId],
    terms: &mut Terms,
    copies: &mut FxHashMap<TermId, TermId>,
) -> TermId {
    if let Some(&known) = copies.get(&id) {
        return known;
    }
    let term = &old.terms[id];
    let parts: Vec<_> = term.parts().iter().map(|&p| copy(old, p, rules, terms, copies)).collect();
    let new = match term {
        Term::Rule(rule) => terms.rule(rules[rule.index()]),
        _ => terms.rebuild(term, &parts),
    };
    copies.insert(id, new);
    new
}

/// Each state in which one of the rows ends.
pub fn ends(rows: &[(State, Row)]) -> Vec<State> {
    let mut seen = FxHashSet::default();
    rows.iter()
        .flat_map(|(_, row)| row)
        .map(|&(end, _)| end)
        .filter(|&end| seen.insert(end))
        .collect()
}

/// The row of a stretch of factors, the first of which is read from one state. This goes from the
/// right, because the automaton can share what follows a term and not what precedes it.
pub fn multiply(
    mut stretch: Vec<Vec<(State, Row)>>,
    target: &mut Target,
    monitor: &mut Monitor,
) -> Result<Row, Fault> {
    let mut rests = stretch.pop().unwrap_or_default();
    while let Some(mut rows) = stretch.pop() {
        let after: FxHashMap<_, _> = rests.into_iter().collect();
        for (_, row) in &mut rows {
            let mut sum = Sum::default();
            for (middle, term) in &*row {
                monitor.spend(2 * after[middle].len())?;
                sum.add_row(*term, &after[middle]);
            }
            *row = sum.finish(target);
        }
        rests = rows;
    }
    Ok(rests.pop().map(|(_, row)| row).unwrap_or_default())
}

/// A row in the making.
#[derive(Default)]
pub struct Sum {
    places: FxHashMap<State, usize>,
    ends: Vec<(State, Vec<(TermId, TermId)>)>,
}

impl Sum {
    /// Adds `row`, with `head` before each of its terms.
    pub fn add_row(&mut self, head: TermId, row: &[(State, TermId)]) {
        for &(state, tail) in row {
            let place = *self.places.entry(state).or_insert(self.ends.len());
            if place == self.ends.len() {
                self.ends.push((state, Vec::new()));
            }
            self.ends[place].1.push((head, tail));
        }
    }

    pub fn finish(self, target: &mut Target) -> Row {
        self.ends.iter().map(|(state, pairs)| (*state, target.join(pairs))).collect()
    }
}
