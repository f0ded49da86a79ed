//! Short sentences of a term: the shortest, and then others by chance.
//!
//! A derivation need not be the one that its sentence is read by, so the shortest may not do.

use super::shortest::Shortest;
use super::{ByteSet, Grammar, RuleId, Term, TermId};

const TRIES: u64 = 600;
/// The most steps for one sentence.
const FUEL: usize = 5_000;

/// The same sentences every time. Later ones tend to be longer.
pub fn sentences(grammar: &Grammar, term: TermId) -> impl Iterator<Item = Vec<u8>> {
    let (samples, mut dice) = (Samples::new(grammar), Dice(1));
    (0..TRIES)
        .filter_map(move |attempt| samples.sentence(&[term], None, attempt.div_ceil(40), &mut dice))
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}

/// A grammar, ready to give sentences of its terms.
pub struct Samples<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
}

impl<'a> Samples<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, shortest: Shortest::of(grammar) }
    }

    /// The shortest sentence of a sequence that has the rule `wanted` wherever that is optional.
    pub fn shortest(&self, terms: &[TermId], wanted: Option<RuleId>) -> Option<Vec<u8>> {
        self.sentence(terms, wanted, 0, &mut Dice(1))
    }

    /// The same with at most `spare` bytes more. With none, nothing is left to chance.
    fn sentence(
        &self,
        terms: &[TermId],
        wanted: Option<RuleId>,
        mut spare: u64,
        dice: &mut Dice,
    ) -> Option<Vec<u8>> {
        let Self { grammar, shortest } = self;
        let mut pending: Vec<_> = terms.iter().rev().copied().collect();
        let (mut text, is_random) = (Vec::new(), spare > 0);
        for step in 0..FUEL {
            let Some(term) = pending.pop() else { return Some(text) };
            shortest.length(term)?;
            let is_free = is_random && step < FUEL / 10;
            match grammar.terms[term] {
                Term::Zero | Term::One => {}
                Term::Bytes(set) => {
                    let legible = [(b'a', b'z'), (b'1', b'9'), (b'A', b'Z'), (b' ', b'~')]
                        .map(|(a, b)| set & ByteSet::range(a, b));
                    let from = legible[if is_random { dice.below(5) } else { 0 }..]
                        .iter()
                        .find(|part| !part.is_empty());
                    let set = from.copied().unwrap_or(set);
                    text.extend(set.iter().nth(if is_random { dice.below(set.len()) } else { 0 }));
                }
                Term::Rule(rule) => pending.push(grammar.rule(rule).body),
                Term::Seq(ref factors) => pending.extend(factors.iter().rev()),
                Term::Union(ref alternatives) => {
                    let other = alternatives[dice.below(alternatives.len())];
                    let excess =
                        shortest.excess(term, other).filter(|&excess| is_free && excess <= spare);
                    spare -= excess.unwrap_or(0);
                    pending.push(if excess.is_some() { other } else { shortest.exit(term) });
                }
                Term::Repeat { body, min, max } => {
                    let is_wanted =
                        wanted.is_some_and(|rule| grammar.terms[body] == Term::Rule(rule));
                    let mut turns = min.max(is_wanted.into());
                    while let Some(length) =
                        shortest.length(body).filter(|&length| is_free && length <= spare)
                        && Some(turns) != max
                        && dice.below(2) == 0
                    {
                        (turns, spare) = (turns + 1, spare - length);
                    }
                    pending.extend(std::iter::repeat_n(body, (turns as usize).min(FUEL)));
                }
            }
        }
        None
    }
}
