//! What to blame when a grammar is too large for its tables.

use super::parsed::Parsed;
use crate::diagnostic::Bulk;
use crate::term::{Grammar, Id, Term};

impl Parsed {
    /// Whatever at least doubles the grammar's size, or else its length.
    pub(crate) fn bulk(&self) -> Bulk {
        let written = &self.written.grammar;
        let doubled = size(written, false).saturating_mul(2);
        if size(written, true) >= doubled {
            Bulk::Counts
        } else if self.written.has_guards() && size(&self.grammar, false) >= doubled {
            Bulk::Conditions
        } else {
            Bulk::Text
        }
    }
}

/// The number of terms in the rules and the start, with counts `written_out` or not.
fn size(grammar: &Grammar, written_out: bool) -> u64 {
    let mut sizes: Vec<u64> = Vec::new();
    for term in grammar.terms.all() {
        let parts = term.parts().iter().map(|part| sizes[part.index()]);
        let copies = match *term {
            Term::Repeat { min, max, .. } if written_out => max.unwrap_or(min).max(1),
            _ => 1,
        };
        sizes.push(parts.fold(1, u64::saturating_add).saturating_mul(copies.into()));
    }
    let roots = grammar.rules.iter().map(|rule| rule.body).chain([grammar.start]);
    roots.map(|root| sizes[root.index()]).fold(0, u64::saturating_add)
}
