//! What is known of each term's language: whether it holds ε, and whether it holds anything.

use rustc_hash::FxHashSet;

use super::shortest::parts;
use super::{ByteSet, Grammar, Id, Term, TermId};

/// Least fixed points over a grammar's terms.
#[derive(Clone, Debug)]
pub struct Facts {
    nullable: Vec<bool>,
    productive: Vec<bool>,
}

impl Facts {
    /// Takes time linear in the size of the grammar.
    pub fn of(grammar: &Grammar) -> Self {
        let terms = grammar.terms.all();
        let mut users = vec![Vec::new(); terms.len()];
        for (index, term) in terms.iter().enumerate() {
            if let Term::Rule(rule) = term {
                users[grammar.rule(*rule).body.index()].push(index);
            }
            for part in term.parts() {
                users[part.index()].push(index);
            }
        }
        Self {
            nullable: least_fixed_point(terms, &users, false),
            productive: least_fixed_point(terms, &users, true),
        }
    }

    /// 𝒩 of the paper's figure 2: the language holds the empty word.
    pub fn nullable(&self, term: TermId) -> bool {
        self.nullable[term.index()]
    }

    /// The parts with which `term` can begin.
    pub fn leading<'t>(&self, term: &'t Term) -> &'t [TermId] {
        match term {
            Term::Seq(factors) => {
                let solid = factors.iter().position(|&factor| !self.nullable(factor));
                &factors[..solid.map_or(factors.len(), |solid| solid + 1)]
            }
            _ => term.parts(),
        }
    }

    /// The language is not empty.
    pub fn productive(&self, term: TermId) -> bool {
        self.productive[term.index()]
    }

    /// No text of `term` begins with another byte.
    pub fn first_bytes(&self, grammar: &Grammar, term: TermId) -> ByteSet {
        let (mut bytes, mut pending, mut seen) = (ByteSet::EMPTY, vec![term], FxHashSet::default());
        while let Some(term) = pending.pop() {
            let leading = match &grammar.terms[term] {
                Term::Seq(factors) => 1 + factors.iter().take_while(|&&f| self.nullable(f)).count(),
                Term::Bytes(set) => {
                    bytes |= *set;
                    0
                }
                _ => usize::MAX,
            };
            pending.extend(parts(grammar, term).iter().take(leading).filter(|&&p| seen.insert(p)));
        }
        bytes
    }

    /// Covers the terms that were made since. No rule's language may have changed, and a new
    /// rule must be defined before a reference to it is made.
    pub fn extend(&mut self, grammar: &Grammar) {
        for term in &grammar.terms.all()[self.nullable.len()..] {
            for (known, terminal) in [(&mut self.nullable, false), (&mut self.productive, true)] {
                let holds = match term {
                    Term::Rule(rule) => known[grammar.rule(*rule).body.index()],
                    _ => {
                        let parts = term.parts().iter().filter(|part| known[part.index()]);
                        parts.count() >= parts_needed(term, terminal)
                    }
                };
                known.push(holds);
            }
        }
    }
}

/// Figure 2, as the number of a term's parts that must have the property for the term to have it.
/// `terminal` is the answer for a byte: no for nullability, yes for productivity.
fn parts_needed(term: &Term, terminal: bool) -> usize {
    match term {
        Term::One | Term::Repeat { min: 0, .. } => 0,
        Term::Bytes(_) => usize::from(!terminal),
        Term::Seq(factors) => factors.len(),
        Term::Zero | Term::Union(_) | Term::Repeat { .. } | Term::Rule(_) => 1,
    }
}

fn least_fixed_point(terms: &[Term], users: &[Vec<usize>], terminal: bool) -> Vec<bool> {
    let mut missing: Vec<_> = terms.iter().map(|term| parts_needed(term, terminal)).collect();
    let mut found: Vec<_> = (0..terms.len()).filter(|&term| missing[term] == 0).collect();
    while let Some(term) = found.pop() {
        for &user in &users[term] {
            if missing[user] == 1 {
                found.push(user);
            }
            missing[user] = missing[user].saturating_sub(1);
        }
    }
    missing.into_iter().map(|count| count == 0).collect()
}
