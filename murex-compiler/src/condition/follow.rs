//! What can come after each term, anywhere in a grammar and whatever its guards say.
//!
//! Most conditions are settled by that alone: `;` never runs into the word before it. Without it,
//! each rule that can end in a word would have two copies, and so would all rules around it.

use crate::term::shortest::parts;
use crate::term::{ByteSet, Facts, Grammar, Id, Term, TermId};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Follow {
    pub bytes: ByteSet,
    /// The end of the sentence.
    pub end: bool,
}

/// One of each for each term.
pub struct Neighbours {
    /// What can come where the term begins.
    pub starts: Vec<Follow>,
    pub follows: Vec<Follow>,
}

/// One for each term.
pub fn follows(grammar: &Grammar) -> Vec<Follow> {
    neighbours(grammar).follows
}

pub fn neighbours(grammar: &Grammar) -> Neighbours {
    let (facts, count) = (Facts::of(grammar), grammar.terms.all().len());
    let (mut firsts, mut follows) =
        (vec![Follow::default(); count], vec![Follow::default(); count]);
    let (mut wholes, mut lasts) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (index, term) in grammar.terms.all().iter().enumerate() {
        let parts = parts(grammar, TermId::new(index));
        let is_exposed = |part: &&TermId| !matches!(term, Term::Seq(_)) || facts.nullable(**part);
        let leading = 1 + parts.iter().take_while(is_exposed).count();
        let trailing = 1 + parts.iter().rev().take_while(is_exposed).count();
        parts.iter().take(leading).for_each(|part| wholes[part.index()].push(index));
        lasts[index].extend(parts.iter().rev().take(trailing).map(|part| part.index()));
        if let Term::Bytes(set) = term {
            firsts[index].bytes = *set;
        }
    }
    spread(&mut firsts, &wholes);

    follows[grammar.start.index()].end = true;
    for term in grammar.terms.all() {
        match *term {
            Term::Seq(ref factors) => {
                let mut next = ByteSet::EMPTY;
                for &factor in factors.iter().rev() {
                    follows[factor.index()].bytes |= next;
                    let past = if facts.nullable(factor) { next } else { ByteSet::EMPTY };
                    next = firsts[factor.index()].bytes | past;
                }
            }
            Term::Repeat { body, max, .. } if max != Some(1) => {
                follows[body.index()].bytes |= firsts[body.index()].bytes;
            }
            _ => {}
        }
    }
    spread(&mut follows, &lasts);
    // This also stands for no turn of any repetition.
    follows[TermId::ONE.index()] = Follow { bytes: ByteSet::ALL, end: true };
    for (index, (first, follow)) in firsts.iter_mut().zip(&follows).enumerate() {
        if facts.nullable(TermId::new(index)) {
            *first = Follow { bytes: first.bytes | follow.bytes, ..*follow };
        }
    }
    Neighbours { starts: firsts, follows }
}

/// Adds each set to those of its heirs, until none grows.
fn spread(sets: &mut [Follow], heirs: &[Vec<usize>]) {
    let mut pending: Vec<_> = (0..sets.len()).collect();
    while let Some(index) = pending.pop() {
        let Follow { bytes, end } = sets[index];
        for &heir in &heirs[index] {
            let grown = Follow { bytes: sets[heir].bytes | bytes, end: sets[heir].end || end };
            if std::mem::replace(&mut sets[heir], grown) != grown {
                pending.push(heir);
            }
        }
    }
}
