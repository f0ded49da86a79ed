//! What is said of the attributes of operators, once all rules are lowered.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Limit, Place, Report, Shaping, Warning};
use crate::term::{Associativity, Id, Role, RuleId, Term, Written};
use crate::tree::operators::{Chain, Chains, Form, Kind};

/// Reports each attribute that cannot do what it says.
pub fn check(written: &Written, report: &mut Report) {
    let places: FxHashMap<_, _> = written.places.inline.iter().cloned().collect();
    if places.is_empty() {
        return;
    }
    let chains = Chains::of(written);
    let how = |rule| if let Role::Level(how) = written.role(rule) { Some(how) } else { None };
    let levels = || written.places.inline.iter().filter_map(|(r, at)| Some((*r, how(*r)?, at)));
    if !chains.is_complete {
        let needed = levels().find(|(_, how, _)| *how != Associativity::Right);
        return needed.into_iter().for_each(|(.., at)| report.add(Limit::Operators, at.clone()));
    }
    for &rule in &chains.strays {
        let name = written.grammar.rule(rule).name.to_string();
        match places.get(&rule) {
            Some(place) => report.add(Shaping::StrayLabel(name), place.clone()),
            None => report.add(Warning::Shaping(Shaping::StrayRule(name)), Place::Whole),
        }
    }

    let (mut works, mut outer) = (FxHashMap::default(), FxHashMap::default());
    for chain in &chains.all {
        if let Some(level) = chain.exclusive_levels(written).get(Limit::Nonassoc.value()) {
            report.add(Limit::Nonassoc, places[level].clone());
        }
        for forms in chain.levels() {
            let Some((level, how)) = forms[0].level.and_then(|level| Some((level, how(level)?)))
            else {
                continue;
            };
            *works.entry(level).or_default() |= has_effect(written, &chains, chain, forms, how);
            let inner = forms.iter().flat_map(|form| &form.path).filter(|&&rule| rule != level);
            outer.extend(inner.map(|&rule| (rule, how)));
        }
    }
    // A rule that is used both inside tokens and outside has two levels in one place.
    let mut said = FxHashSet::default();
    for (level, how, place) in levels() {
        let problem = match (works.get(&level), outer.get(&level)) {
            (Some(true), _) => continue,
            (None, Some(&outer)) if outer == how => continue,
            (None, Some(outer)) => Shaping::Overridden(how.word(), outer.word()),
            // Recursion at the right alone groups to the right by itself.
            (None, None) if how == Associativity::Right => continue,
            _ => Shaping::Idle(how.word()),
        };
        if said.insert(format!("{place:?}")) {
            report.add(Warning::Shaping(problem), place.clone());
        }
    }
}

/// Whether the `forms` of one level are grouped as its attribute says.
fn has_effect(
    written: &Written,
    chains: &Chains,
    chain: &Chain,
    forms: &[Form],
    how: Associativity,
) -> bool {
    let leads = forms.iter().any(|form| form.kind.leads());
    let trails = forms.iter().any(|form| form.kind.trails());
    // Such a rule is meant as an operand, and takes all that follows.
    let ends_in_cycle = |form: &Form| {
        let last = form.middle().last().map(|&term| &written.grammar.terms[term]);
        let cycle = |rule: RuleId| chains.cycles[rule.index()];
        form.kind == Kind::Postfix
            && matches!(last, Some(&Term::Rule(rule)) if cycle(rule) == cycle(chain.rule))
    };
    match how {
        Associativity::Left => trails || leads && !forms.iter().any(ends_in_cycle),
        Associativity::Right => trails || !leads,
        Associativity::None => leads && trails,
    }
}
