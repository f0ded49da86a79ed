//! The rules that can be the start.

use murex_compiler::catalog::{Catalog, Selection};
use murex_compiler::term::Id;

use crate::draft::Draft;

/// So many rules are tried for the widest, which bounds the time.
const MOST_TRIED: usize = 2_000;

fn catalog(draft: &Draft) -> Option<Catalog> {
    draft.compiler().catalog(Selection::All).ok()
}

/// What each rule is called, in the order of the sources, unless those cannot be read.
pub fn names(draft: &Draft) -> Option<Vec<String>> {
    let rules = catalog(draft)?.rules.into_iter();
    let written = rules.filter(|rule| rule.bodies.iter().any(|body| body.listed.is_some()));
    Some(written.filter_map(|rule| rule.handle).collect())
}

/// The first of the rules that reach the most others. A document's first rule is seldom its subject.
pub fn widest(draft: &Draft) -> Option<String> {
    let rules = catalog(draft)?.rules;
    let reach = |&start: &usize| {
        let (mut is_reached, mut pending, mut count) = (vec![false; rules.len()], vec![start], 0);
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_reached[rule], true) {
                let used = rules[rule].bodies.iter().flat_map(|body| body.links.values());
                pending.extend(used.map(|used| used.index()));
                count += 1;
            }
        }
        count
    };
    let widest = (0..rules.len().min(MOST_TRIED)).rev().max_by_key(reach)?;
    rules[widest].handle.clone()
}
