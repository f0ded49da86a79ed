//! Reads each rule that begins with itself as `U (infix U)*`, where `U = prefix* operand postfix*`.
//!
//! The language stays the same. The marks around each operator let the runtime group the chain by
//! precedence, and give it the nodes that the rule as written would have.

use rustc_hash::{FxHashMap, FxHashSet};

use super::marked::{Alternative, AlternativeId, ChainId, Marked, Place, Trace};
use crate::term::components::components;
use crate::term::{Associativity, Id, Role, RuleId, Term, TermId, Written};

/// The alternatives that may be looked at through other rules, over the whole grammar. Past this,
/// left recursion is left as it is, and gets some true reading.
const FUEL: usize = 2_000_000;

pub fn mark(written: &Written) -> Marked {
    let trace = |(index, role): (usize, &Role)| match role {
        Role::Named { .. } => Trace::Node(RuleId::new(index)),
        Role::Copy(original) | Role::Label { node: original, .. } => Trace::Node(*original),
        Role::Anonymous | Role::Level(_) | Role::Group => Trace::Nothing,
        Role::Leaf(original) => Trace::Leaf(*original),
        Role::Skipped => Trace::Skipped,
        Role::Guard(guard) => Trace::Guard(*guard),
    };
    let traces = written.roles.iter().enumerate().map(trace).collect();
    let mut marked = Marked { grammar: written.grammar.clone(), traces, alternatives: Vec::new() };
    let (mut fuel, none) = (FUEL, FxHashSet::default());
    let mut rules = candidates(written);
    rules.retain(|&rule| {
        forms(written, rule, &none, &mut fuel).is_some_and(|all| all.iter().any(Form::leads))
    });
    let (mut fuel, chains) = (FUEL, rules.iter().copied().collect());
    for (index, rule) in rules.into_iter().enumerate() {
        let Some(forms) = forms(written, rule, &chains, &mut fuel) else { break };
        let body = chain(&mut marked, ChainId::new(index), &forms);
        marked.grammar.define(rule, body);
        marked.traces[rule.index()] = Trace::Nothing;
    }
    marked
}

/// A guard is never looked through: it holds for its body as a whole.
fn as_rule(written: &Written, term: TermId) -> Option<RuleId> {
    match written.grammar.terms[term] {
        Term::Rule(rule) if written.guard(rule).is_none() => Some(rule),
        _ => None,
    }
}

/// The rules that begin a sequence, and are in a cycle of rules that begin with one another.
fn candidates(written: &Written) -> Vec<RuleId> {
    let grammar = &written.grammar;
    let mut leading = FxHashSet::default();
    let all: Vec<_> = (0..grammar.rules.len()).map(RuleId::new).collect();
    let cycles = components(all.len(), &all, |rule| {
        let mut firsts = Vec::new();
        for alternative in grammar.terms.alternatives(&grammar.rule(rule).body) {
            let factors = grammar.terms.factors(alternative);
            let first = factors.first().and_then(|&first| as_rule(written, first));
            leading.extend(first.filter(|_| factors.len() > 1));
            firsts.extend(first);
        }
        firsts
    });
    let cyclic = cycles.into_iter().filter(|cycle| cycle.cyclic).flat_map(|cycle| cycle.rules);
    cyclic.filter(|rule| leading.contains(rule)).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Operand,
    Prefix,
    Postfix,
    Infix,
}

/// An alternative of a rule, less the rule itself at its ends.
struct Form {
    kind: Kind,
    middle: Vec<TermId>,
    right: bool,
    /// The named rules that it stands in, from the innermost out.
    rules: Vec<RuleId>,
}

impl Form {
    /// Whether the alternative begins with its rule.
    fn leads(&self) -> bool {
        matches!(self.kind, Kind::Infix | Kind::Postfix)
    }
}

/// The kind of an alternative of `rule`, and its middle.
fn classify<'a>(written: &'a Written, rule: RuleId, term: &'a TermId) -> (Kind, &'a [TermId]) {
    let is_own = |factor: &TermId| as_rule(written, *factor) == Some(rule);
    match written.grammar.terms.factors(term) {
        [first, middle @ .., last] if is_own(first) && is_own(last) => (Kind::Infix, middle),
        [first, rest @ ..] if is_own(first) && !rest.is_empty() => (Kind::Postfix, rest),
        [rest @ .., last] if is_own(last) && !rest.is_empty() => (Kind::Prefix, rest),
        factors => (Kind::Operand, factors),
    }
}

/// A rule whose alternatives are being listed.
struct Open<'a> {
    rule: RuleId,
    /// The alternative that is just this rule.
    term: TermId,
    rest: &'a [TermId],
    /// How many forms there were before its own.
    before: usize,
    /// One of its alternatives was left out, as its operators are listed elsewhere.
    cut: bool,
}

/// The alternatives of `rule` in order. One that is just another rule counts as that rule's body.
/// `chains` are the rules that are known to begin with themselves.
fn forms(
    written: &Written,
    rule: RuleId,
    chains: &FxHashSet<RuleId>,
    fuel: &mut usize,
) -> Option<Vec<Form>> {
    let grammar = &written.grammar;
    let alternatives = |rule| grammar.terms.alternatives(&grammar.rule(rule).body);
    let form = |path: &[Open], kind, middle: &[TermId]| {
        let has = |role| path.iter().any(|open| written.role(open.rule) == role);
        let rules = path.iter().rev().filter_map(|open| written.node(open.rule));
        Form {
            kind,
            middle: middle.to_vec(),
            right: has(Role::Level(Associativity::Right)),
            rules: rules.collect(),
        }
    };
    let open =
        |rule, term, before| Open { rule, term, rest: alternatives(rule), before, cut: false };
    // A rule that comes a second time has no reading that it did not have earlier. This says
    // whether it stayed whole then.
    let mut seen = FxHashMap::from_iter([(rule, false)]);
    let mut path = vec![open(rule, TermId::ZERO, 0)];
    let mut forms: Vec<Form> = Vec::new();
    loop {
        *fuel = fuel.checked_sub(1 + path.len() / 8)?;
        let Some(term) = path.last_mut()?.rest.split_off_first() else {
            let done = path.pop()?;
            let Some(outer) = path.last_mut() else { return Some(forms) };
            outer.cut |= done.cut;
            *fuel = fuel.checked_sub((forms.len() - done.before) / 8)?;
            if !done.cut && stays_whole(chains.contains(&done.rule), &forms[done.before..]) {
                seen.insert(done.rule, true);
                forms.truncate(done.before);
                forms.push(form(&path, Kind::Operand, &[done.term]));
            }
            continue;
        };
        match as_rule(written, *term).map(|other| (other, seen.get(&other).copied())) {
            Some((other, None)) => {
                seen.insert(other, false);
                path.push(open(other, *term, forms.len()));
            }
            Some((_, Some(whole))) => path.last_mut()?.cut |= !whole,
            None => {
                let (kind, middle) = classify(written, rule, term);
                forms.push(form(&path, kind, middle));
            }
        }
    }
}

/// Whether a rule whose alternatives gave these `forms` is called as one operand. A chain has a
/// precedence of its own, and in any other rule operands alone read the same either way.
fn stays_whole(is_chain: bool, forms: &[Form]) -> bool {
    if is_chain {
        !forms.iter().any(Form::leads)
    } else {
        forms.iter().all(|form| form.kind == Kind::Operand)
    }
}

fn chain(marked: &mut Marked, id: ChainId, forms: &[Form]) -> TermId {
    let place = |marked: &mut Marked, place| {
        let rule = marked.add(TermId::ONE, Trace::Place(id, place));
        marked.grammar.terms.rule(rule)
    };
    let (start, end) = (place(marked, Place::ChainStart), place(marked, Place::End));
    let [mut operands, mut prefixes, mut postfixes, mut infixes] = [const { Vec::new() }; 4];
    for form in forms {
        let this = AlternativeId::new(marked.alternatives.len());
        marked.alternatives.push(Alternative { chain: id, rules: form.rules.clone() });
        let (list, after) = match form.kind {
            Kind::Operand => (&mut operands, end),
            Kind::Prefix => (&mut prefixes, place(marked, Place::Prefix(this))),
            Kind::Postfix => (&mut postfixes, place(marked, Place::Postfix(this))),
            Kind::Infix if form.right => (&mut infixes, place(marked, Place::InfixRight(this))),
            Kind::Infix => (&mut infixes, place(marked, Place::InfixLeft(this))),
        };
        let before = match form.kind {
            Kind::Operand | Kind::Prefix => place(marked, Place::Start(this)),
            Kind::Postfix | Kind::Infix => TermId::ONE,
        };
        list.push(marked.grammar.terms.seq(&[&[before], &form.middle[..], &[after]].concat()));
    }
    let terms = &mut marked.grammar.terms;
    let [operand, prefix, postfix, infix] =
        [operands, prefixes, postfixes, infixes].map(|list| terms.union(&list));
    let unit = [terms.star(prefix), operand, terms.star(postfix)];
    let unit = terms.seq(&unit);
    let unit = marked.add(unit, Trace::Nothing);
    let terms = &mut marked.grammar.terms;
    let unit = terms.rule(unit);
    let more = terms.seq(&[infix, unit]);
    let more = terms.star(more);
    terms.seq(&[start, unit, more, end])
}
