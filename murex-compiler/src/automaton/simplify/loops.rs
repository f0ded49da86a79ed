//! Turns a rule's left and right recursion into repetition:
//!
//! `μx. x·M·x + x·L + R·x + B  =  U·(M·U)*`  where  `U = R*·B·L*`.
//!
//! This holds even where `M`, `L`, `R` and `B` refer to `x` themselves, so it is safe to find just
//! some of the recursion.

use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::{Algebra, Mentions};
use crate::term::{RuleId, Term, TermId};

/// A rule that has grown past either of these is left as it is.
const MAX_SIZE: u32 = 200_000;
const MAX_DEPTH: u32 = 256;

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

/// A term as `rest + x·beside` from the left, or as `rest + beside·x` from the right.
#[derive(Clone, Copy)]
struct Split {
    rest: TermId,
    beside: TermId,
}

/// Removes what it can of the references that `rule` makes to itself, the one member of `itself`.
pub fn solve(algebra: &mut Algebra, rule: RuleId, itself: &FxHashSet<RuleId>) {
    let x = algebra.grammar.terms.rule(rule);
    let mut recursion = Mentions::new(itself);
    let mut chain = None;
    // One round can bare more: `x = x·x·a + 1` becomes `(x·a)*`, which begins with `x` again.
    for round in 0..4 {
        if round == 2 && chain.is_none() {
            break;
        }
        let body = algebra.body(rule);
        let measure = algebra.measure(body);
        if !recursion.is_in(algebra, body) || measure.size > MAX_SIZE || measure.depth > MAX_DEPTH {
            break;
        }
        let body = merge_tails(algebra, x, body, &mut recursion);
        let body = unnest_lists(algebra, x, body, &mut recursion);
        let left = Splitter::new(algebra, x, body, Side::Left).split(algebra, body, &mut recursion);
        if round == 0 && left.beside == TermId::ZERO && is_chain(algebra, x, body, &mut recursion) {
            chain = Some(body);
        }
        let mut right = Splitter::new(algebra, x, body, Side::Right);
        let Split { rest: b, beside: r } = right.split(algebra, left.rest, &mut recursion);
        let Split { rest: l, beside: m } = right.split(algebra, left.beside, &mut recursion);

        let (r_star, l_star) = (algebra.star(r), algebra.star(l));
        let u = algebra.seq(&[r_star, b, l_star]);
        let m_u = algebra.seq(&[m, u]);
        let m_u_star = algebra.star(m_u);
        let solved = algebra.seq(&[u, m_u_star]);
        algebra.grammar.define(rule, solved);
    }
    // Half solved, a chain has a reading for each choice of the frames that will be used. As written
    // it has one, whose frames are optional, and the general engine drops what that covers.
    if let Some(chain) = chain.filter(|_| recursion.is_in(algebra, algebra.body(rule))) {
        algebra.grammar.define(rule, chain);
    }
}

/// Whether an alternative can end in `x` both with and without its optional last factor.
fn is_chain(algebra: &mut Algebra, x: TermId, body: TermId, recursion: &mut Mentions) -> bool {
    let mut splitter = Splitter::plain(x, Side::Right);
    algebra.alternatives(body).into_iter().any(|alternative| {
        let mut factors = algebra.factors(alternative);
        let mut ends = 0;
        while let Some(factor) = factors.pop() {
            ends += usize::from(splitter.split(algebra, factor, recursion).beside != TermId::ZERO);
            if ends == 0 || !algebra.nullable(factor) {
                break;
            }
        }
        ends > 1
    })
}

/// `μx. A·(M·x)?·(N·x)?  =  μx. A·((M + N)·x)?`, for any number of tails, optional or starred: what
/// a later tail of the outer `x` would take, the inner one can.
fn merge_tails(algebra: &mut Algebra, x: TermId, body: TermId, recursion: &mut Mentions) -> TermId {
    let mut factors = algebra.factors(body);
    let mut splitter = Splitter::plain(x, Side::Right);
    let mut operators = Vec::new();
    while let Some(&tail) = factors.last() {
        let (item, rest) = match algebra.term(tail) {
            Term::Repeat { body, min: 0, .. } => (body, TermId::ZERO),
            _ => (tail, TermId::ONE),
        };
        let split = splitter.split(algebra, item, recursion);
        if split.rest != rest && split.rest != TermId::ONE {
            break;
        }
        operators.push(split.beside);
        factors.pop();
    }
    if operators.len() < 2 {
        return body;
    }
    let operator = algebra.union(&operators);
    let tail = algebra.seq(&[operator, x]);
    factors.push(algebra.repeat(tail, 0, Some(1)));
    algebra.seq(&factors)
}

/// `μx. A·(M·x + N)* + C  =  μx. A·(M·(A + C) + N)* + C`, because the inner `x` would end in the
/// very loop that it stands in.
fn unnest_lists(
    algebra: &mut Algebra,
    x: TermId,
    body: TermId,
    recursion: &mut Mentions,
) -> TermId {
    let mut alternatives = algebra.alternatives(body);
    let mut splitter = Splitter::plain(x, Side::Right);
    let list = alternatives.iter().enumerate().find_map(|(index, &alternative)| {
        let mut factors = algebra.factors(alternative);
        let item = algebra.starred(factors.pop()?)?;
        let split = splitter.split(algebra, item, recursion);
        (split.beside != TermId::ZERO).then(|| (index, algebra.seq(&factors), split))
    });
    let Some((index, a, Split { rest: n, beside: m })) = list else { return body };
    alternatives[index] = a;
    let a_or_c = algebra.union(&alternatives);
    let item = algebra.seq(&[m, a_or_c]);
    let item = algebra.union(&[item, n]);
    let items = algebra.star(item);
    alternatives[index] = algebra.seq(&[a, items]);
    algebra.union(&alternatives)
}

struct Splitter {
    x: TermId,
    side: Side,
    /// A `w*` with which every sentence of `x` is padded on this side, so that `w*·x = x`.
    padding: Option<TermId>,
    done: FxHashMap<TermId, Split>,
}

impl Splitter {
    fn plain(x: TermId, side: Side) -> Self {
        Self { x, side, padding: None, done: FxHashMap::default() }
    }

    fn new(algebra: &Algebra, x: TermId, body: TermId, side: Side) -> Self {
        let plain = Self::plain(x, side);
        let mut outermost: Vec<_> = (algebra.alternatives(body).into_iter())
            .map(|alternative| plain.inward(algebra.factors(alternative)).first().copied())
            .filter(|&factor| factor != Some(x))
            .collect();
        outermost.dedup();
        match outermost[..] {
            [Some(w)] if algebra.starred(w).is_some() => Self { padding: Some(w), ..plain },
            _ => plain,
        }
    }

    /// Puts factors in the order from this side inward, or back again.
    fn inward(&self, mut factors: Vec<TermId>) -> Vec<TermId> {
        if let Side::Right = self.side {
            factors.reverse();
        }
        factors
    }

    fn join(&self, algebra: &mut Algebra, outer: TermId, inner: TermId) -> TermId {
        algebra.seq(&self.inward(vec![outer, inner]))
    }

    fn split(&mut self, algebra: &mut Algebra, term: TermId, recursion: &mut Mentions) -> Split {
        let unchanged = Split { rest: term, beside: TermId::ZERO };
        if !recursion.is_in(algebra, term) {
            return unchanged;
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let split = match algebra.term(term) {
            _ if term == self.x => Split { rest: TermId::ZERO, beside: TermId::ONE },
            Term::Union(alternatives) => {
                let splits = alternatives.iter().map(|&part| self.split(algebra, part, recursion));
                let (rests, besides): (Vec<_>, Vec<_>) = splits.map(|s| (s.rest, s.beside)).unzip();
                Split { rest: algebra.union(&rests), beside: algebra.union(&besides) }
            }
            Term::Seq(factors) => {
                let factors = self.inward(factors.to_vec());
                let inner = algebra.seq(&self.inward(factors[1..].to_vec()));
                if self.padding == Some(factors[0]) {
                    let split = self.split(algebra, inner, recursion);
                    Split { rest: self.join(algebra, factors[0], split.rest), ..split }
                } else {
                    self.split_before(algebra, factors[0], inner, recursion)
                }
            }
            Term::Repeat { body, min, max } => {
                let others = algebra.repeat(body, min.saturating_sub(1), max.map(|max| max - 1));
                let split = self.split_before(algebra, body, others, recursion);
                let none = if min == 0 { TermId::ONE } else { TermId::ZERO };
                Split { rest: algebra.union(&[none, split.rest]), ..split }
            }
            Term::Zero | Term::One | Term::Bytes(_) | Term::Rule(_) => unchanged,
        };
        let split = if split.beside == TermId::ZERO { unchanged } else { split };
        self.done.insert(term, split);
        split
    }

    /// Splits `outer`, and joins `inner` to both halves.
    fn split_before(
        &mut self,
        algebra: &mut Algebra,
        outer: TermId,
        inner: TermId,
        recursion: &mut Mentions,
    ) -> Split {
        let Split { rest, beside } = self.split(algebra, outer, recursion);
        Split { rest: self.join(algebra, rest, inner), beside: self.join(algebra, beside, inner) }
    }
}
