//! Strongly connected components of the references between rules.

use crate::term::{Grammar, Id, RuleId};

/// Rules that all reach one another.
pub struct Component {
    /// In ascending order.
    pub rules: Vec<RuleId>,
    /// There is a cycle, if just from one rule to itself.
    pub cyclic: bool,
}

/// The rules that the start reaches, each component after those that it refers to.
pub fn rules_in_order(grammar: &Grammar) -> Vec<Component> {
    let terms = &grammar.terms;
    let roots = terms.rules_in(grammar.start);
    components(grammar.rules.len(), &roots, |rule| terms.rules_in(grammar.rule(rule).body))
}

/// The components that `roots` reach, each after those that it refers to. This is Tarjan's
/// algorithm on an explicit stack, since a chain of rules can be long.
pub fn components(
    rule_count: usize,
    roots: &[RuleId],
    mut successors: impl FnMut(RuleId) -> Vec<RuleId>,
) -> Vec<Component> {
    const UNSEEN: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;

    struct Visit {
        rule: RuleId,
        successors: Vec<RuleId>,
        /// The rule's place in `open`, and the lowest place that it reaches.
        place: usize,
        lowest: usize,
        cyclic: bool,
    }

    let mut places = vec![UNSEEN; rule_count];
    let mut open = Vec::new();
    let mut path: Vec<Visit> = Vec::new();
    let mut roots = roots.to_vec();
    let mut found = Vec::new();
    loop {
        let next = path.last_mut().map_or(&mut roots, |visit| &mut visit.successors).pop();
        match (next, path.last_mut()) {
            (Some(rule), _) if places[rule.index()] == UNSEEN => {
                let place = open.len();
                places[rule.index()] = place;
                open.push(rule);
                let successors = successors(rule);
                path.push(Visit { rule, successors, place, lowest: place, cyclic: false });
            }
            (Some(rule), Some(visit)) => {
                visit.lowest = visit.lowest.min(places[rule.index()]);
                visit.cyclic |= rule == visit.rule;
            }
            (Some(_), None) => {}
            (None, Some(&mut Visit { place, lowest, cyclic, .. })) => {
                path.pop();
                if lowest == place {
                    let mut rules = open.split_off(place);
                    rules.iter().for_each(|rule| places[rule.index()] = DONE);
                    rules.sort_unstable();
                    found.push(Component { cyclic: cyclic || rules.len() > 1, rules });
                } else if let Some(caller) = path.last_mut() {
                    caller.lowest = caller.lowest.min(lowest);
                }
            }
            (None, None) => return found,
        }
    }
}
