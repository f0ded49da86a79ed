//! Which rules have nodes in a tree.

use super::ast::Name;
use super::names::Names;
use crate::diagnostic::{Diagnostic, Place, Problem, Report};
use crate::term::{Id, Role, RuleId, Written};

/// The rules that `wanted` names, or without it the usual ones, in ascending order. `reached` has
/// the rule for each entry of `names` that the start reaches.
pub fn kept(
    wanted: Option<&[Name]>,
    written: &Written,
    names: &Names,
    reached: &[Option<RuleId>],
    report: &mut Report,
) -> Vec<RuleId> {
    let Some(wanted) = wanted else {
        let is_usual = |&rule: &RuleId| {
            matches!(written.role(rule), Role::Named { core: false, .. })
                && !written.grammar.rule(rule).name.starts_with('_')
        };
        return (0..written.roles.len()).map(RuleId::new).filter(is_usual).collect();
    };
    let mut kept = Vec::new();
    for name in wanted {
        let from_outside = matches!(name.place, Place::Whole);
        let found =
            names.native(name).or_else(|| names.folded(name, None).filter(|_| from_outside));
        match found {
            Some(Ok(entry)) => kept.extend(reached[entry.index()]),
            Some(Err(error)) => report.push(error),
            None => {
                let nearest = names.nearest(&name.text, &[]);
                let nearest = nearest.map(|n| if from_outside { n } else { n.replace('-', "_") });
                let problem = Problem::UnknownKept { name: name.text.to_string(), nearest };
                report.push(Diagnostic::new(problem, name.place.clone()));
            }
        }
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}
