//! Finds recursion that stands between two delimiters, and makes a call of it, delimiters included.
//!
//! Such a call begins with its opening byte and is over with its closing byte, so the engines push
//! and pop exactly at the brackets and never guess. In `ws '[' ws items? ws ']' ws` the call runs
//! from `'['` to `']'`, and white space, scalars and separators never touch the stack.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::{Algebra, Mentions};
use crate::term::{RuleId, Term, TermId};

/// The body of `rule`, with a call for each pair of brackets around one of `recursive`.
pub fn outline(algebra: &mut Algebra, rule: RuleId, recursive: &FxHashSet<RuleId>) -> TermId {
    let mut finder =
        Finder { rule, recursion: Mentions::new(recursive), done: FxHashMap::default() };
    finder.outline(algebra, algebra.body(rule))
}

struct Finder<'a> {
    rule: RuleId,
    recursion: Mentions<'a>,
    done: FxHashMap<TermId, TermId>,
}

impl Finder<'_> {
    fn outline(&mut self, algebra: &mut Algebra, term: TermId) -> TermId {
        if !self.recursion.is_in(algebra, term) {
            return term;
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let mut factors = algebra.factors(term);
        let mut result = term;
        if let Some(bracket) = self.bracket(algebra, &factors) {
            let body = algebra.seq(&factors[bracket.clone()]);
            factors.splice(bracket, [algebra.call(body, self.rule)]);
            result = algebra.seq(&factors);
        }
        result = algebra.map_parts(result, |algebra, part| self.outline(algebra, part));
        self.done.insert(term, result);
        result
    }

    /// The shortest run of factors that has delimiters around all the recursion that can have them.
    fn bracket(
        &mut self,
        algebra: &mut Algebra,
        factors: &[TermId],
    ) -> Option<RangeInclusive<usize>> {
        let recursive: Vec<_> = factors.iter().map(|&f| self.recursion.is_in(algebra, f)).collect();
        let delimiters: Vec<_> = (0..factors.len())
            .filter(|&i| !recursive[i] && !algebra.nullable(factors[i]))
            .collect();
        let enclosed = *delimiters.first()?..*delimiters.last()?;
        let first = enclosed.clone().find(|&i| recursive[i])?;
        let last = enclosed.rev().find(|&i| recursive[i])?;
        let open = *delimiters.iter().rfind(|&&i| i < first)?;
        let mut close = *delimiters.iter().find(|&&i| i > last)?;
        // A closing word counts whole, or every `<` would look like the start of `</`.
        let is_byte = |i: usize| {
            factors.get(i).is_some_and(|&f| matches!(algebra.grammar.terms[f], Term::Bytes(_)))
        };
        while is_byte(close) && is_byte(close + 1) {
            close += 1;
        }
        Some(open..=close)
    }
}
