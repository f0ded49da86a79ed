//! Writes a rule of operators, so that the groupings that precedence rules out are no paths.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Builder, Recursion, Routine, Scope};
use super::states::{MAX_STATES, Mark, Site, State, StateId};
use crate::term::{Associativity, Role, RuleId, Term, TermId, Written};
use crate::tree::operators::{Chain, Chains, Form, Kind, Piece};

/// The most alternatives that are looked at for second ways into one chain.
const MOST_WAYS: usize = 1 << 14;

#[derive(Clone, Copy)]
enum Part {
    Mark(Mark),
    Term(TermId),
}

/// An operand or an operator, with the marks of all its nodes.
struct Operator {
    kind: Kind,
    /// The nodes that begin with its left operand.
    opens: Vec<Mark>,
    middle: Vec<Part>,
    /// How many nodes end with its right operand.
    closes: u16,
    level: u16,
    associativity: Associativity,
}

impl Operator {
    /// The operators from this level on go into its right operand.
    fn tighter(&self) -> u16 {
        self.level + u16::from(self.associativity != Associativity::Right)
    }

    /// Whether its right operand can end before an operator of this level.
    fn yields_to(&self, level: u16) -> bool {
        level < self.tighter() && (level, self.associativity) != (self.level, Associativity::None)
    }
}

pub struct Writer {
    recursion: Recursion,
    chains: FxHashMap<RuleId, Chain>,
}

impl Writer {
    pub fn new(builder: &mut Builder, recursion: Recursion) -> Self {
        let chains = Chains::of(builder.written).all;
        Self { recursion, chains: chains.into_iter().map(|chain| (chain.rule, chain)).collect() }
    }

    /// Writes the routine if it is a chain's, and says whether it is.
    pub fn write(&mut self, builder: &mut Builder, routine: Routine) -> Option<bool> {
        let Some(chain) = routine.rule.and_then(|rule| self.chains.get(&rule)) else {
            return Some(false);
        };
        let mut operators = Vec::new();
        let mut levels = Vec::new();
        for (level, forms) in (0..).zip(chain.levels()) {
            levels.extend(forms.iter().map(|_| level));
            operators.extend(forms.iter().map(|form| operator(builder, form, level)));
        }
        for (form, like) in second_ways(builder.written, chain)? {
            operators.push(operator(builder, &form, levels[like]));
        }
        let is_tightest_first = builder.written.is_tightest_first(chain.rule);
        match self.recursion {
            Recursion::Loops => as_loop(builder, routine, operators, is_tightest_first)?,
            Recursion::Calls => by_precedence(builder, routine, &operators)?,
        }
        Some(true)
    }
}

fn operator(builder: &mut Builder, form: &Form, level: u16) -> Operator {
    let (mut parts, mut open) = (Vec::new(), Vec::new());
    let opens = form.path.iter().rev().map(|&rule| Piece::Open(rule));
    let closes = form.path.iter().map(|_| Piece::Close);
    for piece in opens.chain(form.pieces.iter().copied()).chain(closes) {
        parts.extend(match piece {
            Piece::Term(term) => Some(Part::Term(term)),
            Piece::Open(rule) => {
                let name = builder.name(rule);
                open.push(name);
                name.map(|name| Part::Mark(Mark::Open(name)))
            }
            Piece::Close => open.pop().flatten().map(|_| Part::Mark(Mark::Close)),
        });
    }
    let (mut opens, mut closes) = (Vec::new(), 0);
    while form.kind.trails() && matches!(parts.pop(), Some(Part::Mark(_))) {
        closes += 1;
    }
    let mut parts = parts.into_iter();
    while form.kind.leads()
        && let Some(Part::Mark(mark)) = parts.next()
    {
        opens.push(mark);
    }
    let associativity = match form.level.map(|level| builder.written.role(level)) {
        Some(Role::Level(associativity)) => associativity,
        _ => Associativity::Left,
    };
    Operator { kind: form.kind, opens, middle: parts.collect(), closes, level, associativity }
}

/// A chain lists a rule once, however many alternatives lead to it. The parser never takes the
/// later ways, but they are readings. This gives them, each with the form whose level it has.
fn second_ways(written: &Written, chain: &Chain) -> Option<Vec<(Form, usize)>> {
    let grammar = &written.grammar;
    let calls = |rule| {
        let alternatives = grammar.terms.alternatives(&grammar.rule(rule).body).iter();
        alternatives.filter_map(|&term| match grammar.terms[term] {
            Term::Rule(rule) if written.guard(rule).is_none() => Some((term, rule)),
            _ => None,
        })
    };
    let opened: FxHashSet<_> = chain.forms.iter().flat_map(|form| &form.path).copied().collect();
    let leads_in = |rule| {
        let (mut pending, mut seen) = (vec![rule], FxHashSet::default());
        while let Some(rule) = pending.pop() {
            pending.extend(calls(rule).map(|(_, rule)| rule).filter(|&rule| seen.insert(rule)));
        }
        !seen.is_disjoint(&opened)
    };
    let (mut found, mut pending, mut fuel) = (Vec::new(), vec![vec![chain.rule]], MOST_WAYS);
    while let Some(path) = pending.pop() {
        for (source, rule) in calls(path[0]) {
            fuel = fuel.checked_sub(1 + found.len() / 64)?;
            let (forms, inner) = (&chain.forms, [&[rule], &path[..]].concat());
            if forms.iter().any(|form| form.source == source && form.path == path) {
                continue;
            }
            if forms.iter().any(|form| form.path.ends_with(&inner)) {
                pending.push(inner);
            } else if opened.contains(&rule) {
                found.extend(forms.iter().enumerate().filter_map(|(index, form)| {
                    let at = form.path.iter().position(|&each| each == rule)?;
                    let (path, pieces) = ([&form.path[..at], &inner].concat(), form.pieces.clone());
                    Some((Form { path, pieces, ..*form }, index))
                }));
            } else if leads_in(rule) && !path.contains(&rule) {
                pending.push(inner);
            } else {
                let (kind, pieces, path) = (Kind::Operand, vec![Piece::Term(source)], path.clone());
                found.push((Form { kind, pieces, source, path, level: None, stray: None }, 0));
            }
        }
    }
    Some(found)
}

fn parts(builder: &mut Builder, parts: &[Part], next: StateId, scope: Scope) -> Option<StateId> {
    parts.iter().try_rfold(next, |next, part| match *part {
        Part::Mark(mark) => Some(builder.mark(mark, next, scope)),
        Part::Term(term) => builder.term(term, next, scope),
    })
}

/// One fork before an operand, and one after it, with their branches in the parser's order.
fn as_loop(
    builder: &mut Builder,
    Routine { entry, scope, .. }: Routine,
    mut operators: Vec<Operator>,
    is_tightest_first: bool,
) -> Option<()> {
    let is_marked = operators.iter().any(|each| {
        !each.opens.is_empty() || each.closes > 0 || each.associativity == Associativity::None
    });
    // Levels matter only to an operator that has an operand after it.
    let has_levels = operators.iter().any(|each| each.kind.trails());
    if is_tightest_first {
        operators.reverse();
        operators.sort_by_key(|each| each.kind == Kind::Postfix);
    } else {
        operators.sort_by_key(|each| matches!(each.kind, Kind::Operand | Kind::Infix));
    }
    let forks = [Site::Operands, Site::Operators].map(|site| builder.fork(site, scope));
    let mut branches = [Vec::new(), Vec::new()];
    for Operator { kind, opens, mut middle, closes, level, associativity } in operators {
        let is_empty = middle.iter().all(|part| match *part {
            Part::Term(term) => builder.facts.nullable(term),
            Part::Mark(_) => true,
        });
        // The parser takes no empty turn of a loop, and these paths do.
        builder.draft.network.is_ordered &= !is_empty || kind == Kind::Operand;
        let level = if has_levels { level } else { 0 };
        if is_marked && kind.leads() {
            let opens = builder.symbols.lists.intern(opens);
            let is_exclusive = associativity == Associativity::None;
            middle.insert(0, Part::Mark(Mark::Left { opens, level, is_exclusive }));
        }
        if is_marked && kind.trails() {
            let groups_right = associativity == Associativity::Right;
            middle.push(Part::Mark(Mark::Right { closes, level, groups_right }));
        }
        let first = parts(builder, &middle, forks[usize::from(!kind.trails())], scope)?;
        branches[usize::from(kind.leads())].push(first);
    }
    let (mut first, mut end) = (forks[0], builder.add(State::Return, scope));
    if is_marked {
        first = builder.mark(Mark::Chain, first, scope);
        end = builder.mark(Mark::Close, end, scope);
    }
    branches[1].push(end);
    for (fork, branches) in forks.into_iter().zip(branches) {
        builder.set(fork, branches);
    }
    builder.set(entry, vec![first]);
    Some(())
}

/// A routine for each pair of levels: the loosest that its own operators may have, and that of the
/// operator that comes after it.
fn by_precedence(builder: &mut Builder, routine: Routine, operators: &[Operator]) -> Option<()> {
    let (scope, whole) = (routine.scope, (0, None));
    let (mut entries, mut pending) = (FxHashMap::default(), Vec::new());
    let mut call = |builder: &mut Builder, pending: &mut Vec<_>, key: (u16, Option<u16>), next| {
        let entry = *entries.entry(key).or_insert_with(|| {
            let entry = builder.fork(Site::Operators, scope);
            pending.push((key, entry));
            entry
        });
        builder.add(State::Call { entry, next }, scope)
    };
    let end = builder.add(State::Return, scope);
    let first = call(builder, &mut pending, whole, end);
    builder.set(routine.entry, vec![first]);
    while let Some(((loosest, following), entry)) = pending.pop() {
        (builder.draft.network.states.len() < MAX_STATES).then_some(())?;
        let mut branches = Vec::new();
        for each in operators {
            let (leads, trails) = (each.kind.leads(), each.kind.trails());
            if leads && each.level < loosest
                || trails && following.is_some_and(|level| !each.yields_to(level))
            {
                branches.push(StateId::DEAD);
                continue;
            }
            let mut next =
                (0..each.closes).fold(end, |end, _| builder.mark(Mark::Close, end, scope));
            if trails {
                next = call(builder, &mut pending, (each.tighter(), following), next);
            }
            next = parts(builder, &each.middle, next, scope)?;
            if leads {
                next = call(builder, &mut pending, (loosest, Some(each.level)), next);
            }
            branches.push(each.opens.iter().rfold(next, |to, &mark| builder.mark(mark, to, scope)));
        }
        builder.set(entry, branches);
    }
    Some(())
}
