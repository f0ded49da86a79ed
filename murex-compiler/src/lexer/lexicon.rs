//! The candidates for a token, and the terminals that rules have in their place.

use std::sync::Arc;

use murex_runtime::private::lexer::{Change, Mode};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Place;
use crate::id::id;
use crate::term::{ByteSet, Grammar, Id, RuleId, Term, TermId, Written};

id!(
    /// An index into [`Lexicon::candidates`]. Of two that match one text, the lower wins.
    pub CandidateId
);

/// The longest text that counts as a plain string. A longer one is read like any pattern.
const LONGEST_STRING: usize = 256;

/// Something that the lexer tries to match.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub term: TermId,
    /// It is a literal or a class of the rules. A token is each of those that match it.
    pub is_literal: bool,
    /// The name of its rule.
    pub name: Option<Arc<str>>,
    pub place: Place,
    /// The rule that stands for it between tokens, and has its nodes.
    pub rule: Option<RuleId>,
    pub modes: Vec<Mode>,
    pub changes: Vec<Change>,
    /// What its text counts as. That is itself, unless it has `#[as(…)]`.
    pub meaning: CandidateId,
    pub is_more: bool,
    pub is_skipped: bool,
    /// It is from an ANTLR grammar, which gets no warnings for what ANTLR lets pass.
    pub is_quiet: bool,
}

/// What a rule has between tokens.
#[derive(Clone, Debug)]
pub enum Terminal {
    /// A token that counts as one of these.
    OneOf(Vec<CandidateId>),
    Any,
    /// Any token that has skipped text just before it.
    Spaced,
}

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    pub candidates: Vec<Candidate>,
    /// By the rule that stands for each.
    pub terminals: FxHashMap<RuleId, Terminal>,
    /// The name of each mode.
    pub modes: Vec<Arc<str>>,
    /// The rules that are repetitions after `#[lazy]`.
    pub lazy: FxHashSet<RuleId>,
}

impl std::ops::Index<CandidateId> for Lexicon {
    type Output = Candidate;

    fn index(&self, id: CandidateId) -> &Candidate {
        &self.candidates[id.index()]
    }
}

impl Lexicon {
    pub fn ids(&self) -> impl Iterator<Item = CandidateId> + use<> {
        (0..self.candidates.len()).map(CandidateId::new)
    }

    /// `mixed` with just the guards that are inside tokens.
    pub fn inside(&self, mixed: &Written) -> Written {
        let mut inside = mixed.clone();
        inside.keep_reached(self.candidates.iter().map(|candidate| candidate.term));
        inside
    }
}

/// The bytes of `term`, one after another, if it leaves no other choice.
pub fn string(written: &Written, term: TermId) -> Option<Vec<ByteSet>> {
    let Grammar { terms, .. } = &written.grammar;
    let (mut sets, mut pending) = (Vec::new(), vec![term]);
    for _ in 0..4 * LONGEST_STRING {
        let Some(term) = pending.pop() else { return Some(sets).filter(|sets| !sets.is_empty()) };
        match &terms[term] {
            Term::Bytes(set) if sets.len() < LONGEST_STRING => sets.push(*set),
            Term::Seq(factors) => pending.extend(factors.iter().rev()),
            Term::Rule(rule) if written.guard(*rule).is_none() => {
                pending.push(written.grammar.rule(*rule).body);
            }
            // A letter in both cases is often written as a choice.
            Term::Union(parts) => {
                let set = |part: &TermId| {
                    if let Term::Bytes(set) = terms[*part] { Some(set) } else { None }
                };
                sets.push(
                    parts.iter().try_fold(ByteSet::EMPTY, |all, part| Some(all | set(part)?))?,
                );
            }
            _ => return None,
        }
    }
    None
}
