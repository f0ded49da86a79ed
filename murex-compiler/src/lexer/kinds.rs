//! Sorts what the DFA accepts into kinds of token, and finds the candidates that never win.

use std::collections::{BTreeMap, BTreeSet};

use murex_runtime::private::lexer::{Exit, Kind, Mode, State};

use super::dfa::{DEAD, Dfa};
use super::lexicon::{CandidateId, Lexicon};
use crate::diagnostic::{LexerWarning, Report, TokenName, Warning};
use crate::id::Id;
use crate::term::ByteSet;

/// What a token is.
#[derive(Clone, Debug)]
pub struct Meaning {
    /// All the literals and classes that match it, or else one candidate.
    pub candidates: Vec<CandidateId>,
    pub mode: Mode,
    /// The bytes that its texts begin with.
    pub first: ByteSet,
}

/// What holds where a token would end in a state.
#[derive(Clone, Debug, Default)]
pub struct Ending {
    pub kind: Option<Kind>,
    pub exits: Vec<Exit>,
}

#[derive(Clone, Debug)]
pub struct Kinds {
    /// One for each kind.
    pub meanings: Vec<Meaning>,
    /// One for each state.
    pub endings: Vec<Ending>,
}

/// The candidates that can win in a state, in order, each with its condition.
fn winners(
    lexicon: &Lexicon,
    accepts: &[(CandidateId, Option<u16>)],
) -> Vec<(Vec<CandidateId>, Option<u16>)> {
    let literals = accepts.iter().map(|&(id, _)| id).take_while(|&id| lexicon[id].is_literal);
    let literals: Vec<_> = literals.collect();
    if !literals.is_empty() {
        return vec![(literals, None)];
    }
    let count = accepts
        .iter()
        .position(|(_, condition)| condition.is_none())
        .map_or(usize::MAX, |at| at + 1);
    accepts.iter().take(count).map(|&(id, condition)| (vec![id], condition)).collect()
}

/// For each state that a start leads to, its mode and the bytes that the way there can begin with.
fn approaches(dfa: &Dfa) -> Vec<(Mode, ByteSet)> {
    let mut found = vec![(Mode::default(), ByteSet::EMPTY); dfa.states.len()];
    let mut is_pending = vec![false; dfa.states.len()];
    for (mode, &start) in (0..).map(Mode).zip(&dfa.starts) {
        let mut pending = std::collections::VecDeque::from([start]);
        while let Some(state) = pending.pop_front() {
            let (own, mut last) = (found[usize::from(state)].1, DEAD);
            is_pending[usize::from(state)] = false;
            for (&next, &class) in dfa.states[usize::from(state)].row.iter().zip(&dfa.classes) {
                if next == DEAD || next == last && state != start {
                    continue;
                }
                last = next;
                let known = found[usize::from(next)].1;
                let grown = known | if state == start { class } else { own };
                if grown != known {
                    found[usize::from(next)] = (mode, grown);
                    if !std::mem::replace(&mut is_pending[usize::from(next)], true) {
                        pending.push_back(next);
                    }
                }
            }
        }
    }
    found
}

impl Kinds {
    pub(super) fn of(dfa: &Dfa, lexicon: &Lexicon, report: &mut Report) -> Self {
        let approaches = approaches(dfa);
        let reached = || (0..dfa.states.len()).filter(|&state| !approaches[state].1.is_empty());
        let mut firsts = BTreeMap::<_, ByteSet>::new();
        let mut rivals = vec![BTreeSet::new(); lexicon.candidates.len()];
        let mut outcomes = vec![Vec::new(); dfa.states.len()];
        for index in reached() {
            let ((mode, first), state) = (approaches[index], &dfa.states[index]);
            outcomes[index] = winners(lexicon, &state.accepts);
            let winners = outcomes[index].iter().map(|(candidates, _)| candidates.clone());
            for candidates in winners.chain(state.nested.iter().map(|&id| vec![id])) {
                *firsts.entry((candidates, mode.0)).or_default() |= first;
            }
            for &(id, _) in &state.accepts {
                rivals[id.index()].extend(outcomes[index].last().map(|(winners, _)| winners[0]));
            }
        }
        let keys: Vec<_> = firsts.keys().collect();
        let mut endings = vec![Ending::default(); dfa.states.len()];
        for index in reached() {
            let (ending, mode) = (&mut endings[index], approaches[index].0);
            let kind = |ids| {
                let key = (ids, mode.0);
                Kind(keys.partition_point(|&other| *other < key) as u16)
            };
            for (candidates, condition) in std::mem::take(&mut outcomes[index]) {
                match condition {
                    Some(start) => ending.exits.push(Exit::Ahead(State(start), kind(candidates))),
                    None => ending.kind = Some(kind(candidates)),
                }
            }
            for &id in &dfa.states[index].nested {
                let selector = dfa.nested.partition_point(|&other| other < id);
                ending.exits.push(Exit::Nested(selector as u8, kind(vec![id])));
            }
        }
        keys.iter().flat_map(|(ids, _)| ids).for_each(|id| rivals[id.index()].clear());
        report_losers(dfa, lexicon, &rivals, report);
        let meaning = |((candidates, mode), first)| Meaning { candidates, mode: Mode(mode), first };
        Self { meanings: firsts.into_iter().map(meaning).collect(), endings }
    }
}

/// `rivals` has, for each candidate that never wins, those that take its texts.
fn report_losers(
    dfa: &Dfa,
    lexicon: &Lexicon,
    rivals: &[BTreeSet<CandidateId>],
    report: &mut Report,
) {
    let name = |id: &CandidateId| match (&lexicon[*id].name, &dfa.texts[id.index()]) {
        (Some(rule), _) => TokenName::Rule(rule.to_string()),
        (_, Some(text)) => TokenName::Literal(text.clone()),
        _ if lexicon[*id].is_literal => TokenName::Class(lexicon[*id].place.clone()),
        _ => TokenName::Pattern(lexicon[*id].place.clone()),
    };
    for id in lexicon.ids().filter(|&id| !rivals[id.index()].is_empty() && !lexicon[id].is_quiet) {
        let rivals = rivals[id.index()].iter().map(name).collect();
        let warning = LexerWarning::NeverProduced { token: name(&id), rivals };
        report.add(Warning::Lexer(warning), lexicon[id].place.clone());
    }
}
