//! The bare words of a BNF source that is valid W3C EBNF too.
//!
//! There `NUMBER` is a rule and here it is a keyword. So it means the rule where another source has
//! one of that name.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::loaded::Loaded;
use crate::diagnostic::{Doubt, Report, Warning};
use crate::notation::abnf::core_rules;
use crate::notation::ast::{Expr, JOINERS, Name};
use crate::notation::body::BareWords;
use crate::notation::unit::UnitId;

/// Settles the words of each source, whose definitions have these indices.
pub fn settle(sources: Vec<(Range<usize>, BareWords)>, loaded: &mut Loaded, report: &mut Report) {
    if sources.is_empty() {
        return;
    }
    let key = |name: &str| name.replace(JOINERS, "-");
    let own: FxHashSet<UnitId> = sources
        .iter()
        .filter_map(|(rules, _)| loaded.definitions[rules.clone()].first())
        .map(|part| part.0)
        .collect();
    let others = loaded
        .definitions
        .iter()
        .filter(|(unit, rule)| !own.contains(unit) && !rule.is_replacement());
    let core = core_rules::NAMES.into_iter().filter(|_| !loaded.alphabets.is_empty());
    let defined: FxHashSet<_> =
        others.map(|(_, rule)| &*rule.name.text).chain(core).map(key).collect();
    for (rules, BareWords { doubt }) in sources {
        let mut is_used = false;
        for (_, rule) in &mut loaded.definitions[rules] {
            rule.body = with_names(&rule.body, &mut |word| {
                let is_rule = defined.contains(&key(word));
                is_used |= is_rule;
                is_rule
            });
        }
        if let Some(place) = doubt.filter(|_| !is_used) {
            report.add(Warning::Doubt(Doubt::Unquoted), place);
        }
    }
}

fn with_names(expr: &Expr, is_rule: &mut dyn FnMut(&str) -> bool) -> Expr {
    if let Expr::Spelled(inner, place) = expr
        && let (Expr::Literal(text), Some(word)) = (&**inner, place.text())
        && text == word.as_bytes()
        && is_rule(word)
    {
        return Expr::Name(Name { text: word.into(), place: place.clone() });
    }
    expr.map(|part| with_names(part, is_rule))
}
