//! Which rules have nodes in a tree.

use crate::diagnostic::{Problem, Report};
use crate::notation::ast::{Expr, Form, Name};
use crate::notation::unit::UnitId;
use crate::resolve::names::{Miss, Names, Scope};
use crate::term::{Id, RuleId, Written};

/// The rules that `wanted` names, or without it the usual ones, in ascending order. `reached` has
/// the rule for each entry of `names` that the start reaches.
pub fn kept(
    wanted: Option<&[(Option<UnitId>, Name)]>,
    written: &Written,
    names: &Names,
    reached: &[Option<RuleId>],
    report: &mut Report,
) -> Vec<RuleId> {
    let Some(wanted) = wanted else { return written.usual() };
    let mut kept = Vec::new();
    for (unit, name) in wanted {
        let scope = unit.map_or(Scope::Outside, Scope::Unit);
        kept.extend(written.labels(&name.text));
        match names.find(name, scope) {
            Ok(entry) => {
                kept.extend(names.with_local_versions(entry).filter_map(|id| reached[id.index()]));
            }
            Err(Miss::Several(mut entries)) => {
                entries.retain(|entry| reached[entry.index()].is_some());
                match entries[..] {
                    [] => {}
                    [only] => kept.extend(reached[only.index()]),
                    _ => report.push(names.error(name, scope, &Miss::Several(entries), &[])),
                }
            }
            Err(Miss::Unknown) if is_label(&name.text, written, names) => {}
            Err(Miss::Unknown) => {
                let form = if unit.is_some() { Form::Native } else { Form::Abnf };
                let nearest = names.nearest(name, &[], form);
                let problem = Problem::UnknownKept { name: name.text.to_string(), nearest };
                report.add(problem, name.place.clone());
            }
            Err(miss) => report.push(names.error(name, scope, &miss, &[])),
        }
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}

/// Whether any label has this name, also where the start does not reach it.
fn is_label(name: &str, written: &Written, names: &Names) -> bool {
    fn holds(expr: &Expr, name: &str) -> bool {
        matches!(expr, Expr::Label(label, _) if *label.name.text == *name)
            || expr.parts().iter().any(|part| holds(part, name))
    }
    let mut parts = names.entries.iter().flat_map(|entry| entry.parts());
    written.labels(name).next().is_some() || parts.any(|(_, rule)| holds(&rule.body, name))
}
