//! The first two bytes of skipped text, by which a message can leave it out.

use murex_runtime::private::Opening;
use rustc_hash::FxHashSet;

use super::{ByteSet, Grammar, Term, TermId, Written};

/// Skipped text that takes more steps than this is left out just in part.
const FUEL: usize = 20_000;

/// What is left to read, the next last. `true` stands for further turns of a repetition.
type Stack = Vec<(TermId, bool)>;

impl Written {
    /// Guards are ignored, so there may be more than can really occur.
    pub fn openings(&self) -> Vec<Opening> {
        let Some(rule) = self.skipped() else { return Vec::new() };
        let turn = self.grammar.terms[self.grammar.rule(rule).body].parts();
        let mut fuel = FUEL;
        let starts = turn.iter().map(|&turn| vec![(turn, false)]).collect();
        let mut openings: Vec<Opening> = Vec::new();
        for (firsts, rest) in moves(&self.grammar, starts, &mut fuel).0 {
            let (next, is_whole) = moves(&self.grammar, vec![rest], &mut fuel);
            let seconds = next.iter().fold(ByteSet::EMPTY, |all, (set, _)| all | *set);
            for byte in firsts.iter() {
                match openings.iter_mut().find(|known| known.byte == byte) {
                    Some(known) => {
                        known.is_whole |= is_whole;
                        known.seconds |= seconds;
                    }
                    None => openings.push(Opening { byte, is_whole, seconds }),
                }
            }
        }
        openings
    }
}

/// The bytes that `stacks` can read with what is left after them, and whether one can end.
fn moves(
    grammar: &Grammar,
    mut stacks: Vec<Stack>,
    fuel: &mut usize,
) -> (Vec<(ByteSet, Stack)>, bool) {
    let (mut moves, mut ends, mut seen) = (Vec::new(), false, FxHashSet::default());
    while let Some(mut stack) = stacks.pop().filter(|_| *fuel > 0) {
        *fuel = fuel.saturating_sub(1 + stack.len() / 8);
        if !seen.insert(stack.clone()) {
            continue;
        }
        let Some((id, is_further)) = stack.pop() else {
            ends = true;
            continue;
        };
        let with = |top: &[(TermId, bool)]| [&stack[..], top].concat();
        match grammar.terms[id] {
            Term::Zero => {}
            Term::One => stacks.push(stack),
            Term::Bytes(set) => moves.push((set, stack)),
            Term::Seq(ref factors) => {
                stack.extend(factors.iter().rev().map(|&factor| (factor, false)));
                stacks.push(stack);
            }
            Term::Union(ref all) => stacks.extend(all.iter().map(|&one| with(&[(one, false)]))),
            Term::Repeat { body, min, max } => {
                let further = usize::from(max == Some(1));
                stacks.push(with(&[(id, true), (body, false)][further..]));
                stacks.extend((is_further || min == 0).then_some(stack));
            }
            Term::Rule(rule) => stacks.push(with(&[(grammar.rule(rule).body, false)])),
        }
    }
    (moves, ends)
}
