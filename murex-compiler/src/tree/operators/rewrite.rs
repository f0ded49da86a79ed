//! Makes a loop of one chain, with marks.

use rustc_hash::FxHashMap;

use super::chains::Chain;
use super::ends::Piece;
use super::forms::{Form, Kind};
use crate::diagnostic::Limit;
use crate::term::{Associativity, Id, Role, RuleId, TermId, Written};
use crate::tree::marked::{Alternative, AlternativeId, ChainId, Marked, Place, Trace};

/// The new body of the chain's rule.
pub fn rewrite(marked: &mut Marked, written: &Written, id: ChainId, chain: &Chain) -> TermId {
    let mut rewriter = Rewriter { marked, written, id, places: FxHashMap::default() };
    let mut exclusive = chain.exclusive_levels(written);
    exclusive.truncate(Limit::Nonassoc.value());
    let (mut tokens, mut passed) = (Vec::new(), 0);
    for forms in chain.levels() {
        let is_exclusive = forms[0].level.is_some_and(|level| exclusive.contains(&level));
        let rank = Rank { looser: passed, is_exclusive };
        passed += u32::from(is_exclusive);
        let terms = rewriter.level(forms);
        tokens.extend(forms.iter().zip(terms).map(|(form, term)| Token {
            kind: form.kind,
            rank,
            term,
        }));
    }
    let body = match (exclusive.is_empty(), written.is_tightest_first(chain.rule)) {
        (true, false) => rewriter.free(&tokens),
        (true, true) => rewriter.as_written(&tokens),
        (false, _) => rewriter.exclusive(&tokens),
    };
    let whole = [rewriter.place(Place::ChainStart), body, rewriter.place(Place::End)];
    marked.grammar.terms.seq(&whole)
}

/// An operand or an operator, between its marks.
struct Token {
    kind: Kind,
    rank: Rank,
    term: TermId,
}

/// Where a level stands among those with `#[nonassoc]`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Rank {
    /// How many of them bind more loosely.
    looser: u32,
    is_exclusive: bool,
}

/// A bit for each level with `#[nonassoc]`, from the loosest: whether the right operand of one of
/// its operators is under way, with no looser operator in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Busy(u32);

impl Busy {
    /// `None` if such a token would share an operand with another of its level.
    fn after(self, kind: Kind, Rank { looser, is_exclusive }: Rank) -> Option<Self> {
        let own = u32::from(is_exclusive) << looser;
        let kept = self.0 & ((1 << looser) - 1);
        match kind {
            Kind::Operand => Some(self),
            _ if kind.leads() && self.0 & own != 0 => None,
            _ => Some(Self(if kind.trails() { kept | own } else { kept })),
        }
    }
}

struct Rewriter<'a> {
    marked: &'a mut Marked,
    written: &'a Written,
    id: ChainId,
    places: FxHashMap<Place, TermId>,
}

impl Rewriter<'_> {
    fn rule(&mut self, body: TermId, trace: Trace) -> TermId {
        let rule = self.marked.add(body, trace);
        self.marked.grammar.terms.rule(rule)
    }

    fn place(&mut self, place: Place) -> TermId {
        if !self.places.contains_key(&place) {
            let term = self.rule(TermId::ONE, Trace::Place(self.id, place));
            self.places.insert(place, term);
        }
        self.places[&place]
    }

    /// Adds what makes the nodes of `rules`, from the innermost out.
    fn alternative(&mut self, rules: impl IntoIterator<Item = RuleId>) -> AlternativeId {
        let rules = rules.into_iter().filter_map(|rule| self.written.node(rule)).collect();
        let alternative = Alternative { chain: self.id, rules, left: Vec::new(), tighter: 0 };
        self.marked.alternatives.push(alternative);
        AlternativeId::new(self.marked.alternatives.len() - 1)
    }

    /// The term for each form of one level.
    fn level(&mut self, forms: &[Form]) -> Vec<TermId> {
        let first = self.marked.alternatives.len();
        let terms = forms.iter().map(|form| self.form(form)).collect();
        let role = forms[0].level.map(|level| self.written.role(level));
        let is_right = role == Some(Role::Level(Associativity::Right));
        let tighter = if is_right { first } else { self.marked.alternatives.len() };
        self.marked.alternatives[first..].iter_mut().for_each(|each| each.tighter = tighter);
        terms
    }

    /// The form without its operands. A node that holds one of them has a mark at its other end.
    fn form(&mut self, form: &Form) -> TermId {
        let Form { kind, pieces, .. } = form;
        let is_term = |piece: &Piece| piece.term().is_some();
        let left = pieces.iter().position(is_term).filter(|_| kind.leads());
        let right = pieces.iter().rposition(is_term).filter(|_| kind.trails());
        let (mut terms, mut open, mut around) = (vec![TermId::ONE; pieces.len()], vec![], vec![]);
        let mut after_left = Vec::new();
        for (at, &piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Term(_) if [left, right].contains(&Some(at)) => {}
                Piece::Term(term) => terms[at] = term,
                Piece::Open(rule) => open.push((at, rule)),
                Piece::Close => {
                    let (start, rule) = open.pop().expect("a variant is balanced");
                    let holds =
                        |operand: Option<usize>| operand.is_some_and(|o| start < o && o < at);
                    if holds(left) && holds(right) {
                        around.push(rule);
                        continue;
                    }
                    let node = self.alternative([rule]);
                    if holds(left) {
                        after_left.extend(self.written.node(rule));
                        terms[at] = self.place(Place::AfterLeft(node));
                    } else if holds(right) {
                        terms[start] = self.place(Place::BeforeRight(node));
                    } else {
                        terms[start] = self.place(Place::Start(node));
                        terms[at] = self.place(Place::End);
                    }
                }
            }
        }
        let this = self.alternative(around.into_iter().chain(form.path.iter().copied()));
        self.marked.alternatives[this.index()].left = after_left;
        let before = self.place(match kind {
            Kind::Operand => Place::Start(this),
            Kind::Prefix => Place::Prefix(this),
            Kind::Postfix => Place::Postfix(this),
            Kind::Infix => Place::Infix(this),
        });
        let after = if kind.trails() { TermId::ONE } else { self.place(Place::End) };
        self.marked.grammar.terms.seq(&[&[before], &terms[..], &[after]].concat())
    }

    /// `U (infix U)*`, where `U = prefix* operand postfix*`.
    fn free(&mut self, tokens: &[Token]) -> TermId {
        let terms = &mut self.marked.grammar.terms;
        let [operand, prefix, postfix, infix] =
            [Kind::Operand, Kind::Prefix, Kind::Postfix, Kind::Infix].map(|kind| {
                let each = tokens.iter().filter(|token| token.kind == kind);
                terms.union(&each.map(|token| token.term).collect::<Vec<_>>())
            });
        let unit = [terms.star(prefix), operand, terms.star(postfix)];
        let unit = terms.seq(&unit);
        let unit = self.rule(unit, Trace::Part);
        let terms = &mut self.marked.grammar.terms;
        let more = terms.seq(&[infix, unit]);
        let more = terms.star(more);
        terms.seq(&[unit, more])
    }

    /// The same readings in ANTLR's order, which is that of the alternatives:
    /// `U (infix U | postfix)*`, where `U = prefix U | operand` has its two kinds mixed.
    fn as_written(&mut self, tokens: &[Token]) -> TermId {
        let rule = self.marked.add(TermId::ZERO, Trace::Part);
        let terms = &mut self.marked.grammar.terms;
        let unit = terms.rule(rule);
        let [mut firsts, mut infixes, mut postfixes] = [const { Vec::new() }; 3];
        for &Token { kind, term, .. } in tokens.iter().rev() {
            match kind {
                Kind::Operand => firsts.push(term),
                Kind::Prefix => firsts.push(terms.seq(&[term, unit])),
                Kind::Infix => infixes.push(term),
                Kind::Postfix => postfixes.push(term),
            }
        }
        let (first, infix) = (terms.union(&firsts), terms.union(&infixes));
        let more = [terms.seq(&[infix, unit]), terms.union(&postfixes)];
        let more = terms.union(&more);
        let whole = [unit, terms.star(more)];
        let whole = terms.seq(&whole);
        self.marked.grammar.define(rule, first);
        whole
    }

    /// The same readings in the same order, less those that `#[nonassoc]` forbids. That is a finite
    /// automaton over the tokens, with a rule for each state.
    fn exclusive(&mut self, tokens: &[Token]) -> TermId {
        let mut groups = Vec::new();
        for kind in [Kind::Prefix, Kind::Operand, Kind::Postfix, Kind::Infix] {
            let each: Vec<_> = tokens.iter().filter(|token| token.kind == kind).collect();
            for run in each.chunk_by(|a, b| kind == Kind::Operand || a.rank == b.rank) {
                let terms: Vec<_> = run.iter().map(|token| token.term).collect();
                let any = self.marked.grammar.terms.union(&terms);
                groups.push(Token { kind, rank: run[0].rank, term: self.rule(any, Trace::Part) });
            }
        }
        // A state says whether an operand has just ended, and what is under way.
        let (start, first) = ((false, Busy(0)), self.marked.add(TermId::ZERO, Trace::Part));
        let (mut states, mut pending) = (FxHashMap::from_iter([(start, first)]), vec![start]);
        while let Some(state @ (has_operand, busy)) = pending.pop() {
            let mut ways = Vec::new();
            for group in groups.iter().filter(|group| group.kind.leads() == has_operand) {
                let Some(busy) = busy.after(group.kind, group.rank) else { continue };
                let next =
                    *states.entry((!group.kind.trails(), busy)).or_insert_with_key(|&next| {
                        pending.push(next);
                        self.marked.add(TermId::ZERO, Trace::Part)
                    });
                let next = self.marked.grammar.terms.rule(next);
                ways.push(self.marked.grammar.terms.seq(&[group.term, next]));
            }
            ways.extend(has_operand.then_some(TermId::ONE));
            let body = self.marked.grammar.terms.union(&ways);
            self.marked.grammar.define(states[&state], body);
        }
        self.marked.grammar.terms.rule(first)
    }
}
