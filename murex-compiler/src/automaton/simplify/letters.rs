//! Bounds on a term's language in terms of single bytes, which show when `C*` swallows it.

use rustc_hash::FxHashMap;

use crate::term::components::rules_in_order;
use crate::term::{ByteSet, Facts, Grammar, RuleId, Term, TermId};

#[derive(Clone, Copy, Default)]
pub struct Letters {
    /// No word has a byte outside this set.
    pub used: ByteSet,
    /// Each of these bytes is a word.
    pub words: ByteSet,
}

#[derive(Default)]
pub struct LetterTable {
    rules: FxHashMap<RuleId, Letters>,
    terms: FxHashMap<TermId, Letters>,
}

impl LetterTable {
    pub fn new(grammar: &Grammar, facts: &Facts) -> Self {
        let mut table = Self::default();
        for component in rules_in_order(grammar) {
            // Rules that reach one another use the same bytes: those that they use apart from one
            // another. What is noted of their subterms on the way is too little, and is forgotten.
            table.rules.extend(component.rules.iter().map(|&rule| (rule, Letters::default())));
            let bodies = component.rules.iter().map(|&rule| grammar.rule(rule).body);
            let found: Vec<_> = bodies.map(|body| table.of(grammar, facts, body)).collect();
            let used = found.iter().fold(ByteSet::EMPTY, |all, letters| all | letters.used);
            let found = found.into_iter().map(|letters| Letters { used, ..letters });
            table.rules.extend(component.rules.into_iter().zip(found));
            if component.cyclic {
                table.terms = FxHashMap::default();
            }
        }
        table
    }

    pub fn of(&mut self, grammar: &Grammar, facts: &Facts, term: TermId) -> Letters {
        let whole = match &grammar.terms[term] {
            Term::Bytes(bytes) => return Letters { used: *bytes, words: *bytes },
            Term::Rule(rule) => {
                let unknown = Letters { used: ByteSet::ALL, words: ByteSet::EMPTY };
                return self.rules.get(rule).copied().unwrap_or(unknown);
            }
            whole => whole,
        };
        if let Some(&known) = self.terms.get(&term) {
            return known;
        }
        // A part's byte is a word of the whole if all else that must be there can be empty.
        let solid = whole.parts().iter().filter(|&&part| !facts.nullable(part)).count();
        let mut letters = Letters::default();
        for &part in whole.parts() {
            let alone = match *whole {
                Term::Seq(_) => solid == usize::from(!facts.nullable(part)),
                Term::Repeat { min, .. } => min <= 1 || solid == 0,
                _ => true,
            };
            let part = self.of(grammar, facts, part);
            letters.used |= part.used;
            if alone {
                letters.words |= part.words;
            }
        }
        self.terms.insert(term, letters);
        letters
    }
}
