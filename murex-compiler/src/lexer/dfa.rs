//! The DFA for all candidates: a trie of the plain strings, laid over the automaton of the others.
//!
//! A keyword's states are those of a name but for a step or two, so each costs the copy of a row.
//! That keeps thousands of keywords quick to build, also in a macro that is not optimised.

use murex_runtime::private::lexer::Mode;

use super::Failure;
use super::lexicon::{CandidateId, Lexicon};
use super::nfa::{Entry, Nfa};
use super::subsets::Subsets;
pub use super::subsets::{DEAD, State};
use crate::diagnostic::{Lexing, Limit};
use crate::id::{Id, Interner, id};
use crate::term::ByteSet;

#[derive(Clone, Debug)]
pub struct Dfa {
    pub classes: Vec<ByteSet>,
    /// Those of one mode are apart from those of the others.
    pub states: Vec<State>,
    /// One for each mode.
    pub starts: Vec<u16>,
    /// The candidates that nest.
    pub nested: Vec<CandidateId>,
    /// For each candidate that has just one text but for case, that text.
    pub texts: Vec<Option<String>>,
}

id!(BranchId);

/// A state in which strings are under way.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Branch {
    /// The state of the other candidates.
    base: u16,
    /// If they have none, those that had looked nested.
    nested: Vec<CandidateId>,
    length: usize,
    strings: Vec<CandidateId>,
}

pub fn build(nfa: &mut Nfa, lexicon: &Lexicon) -> Result<Dfa, Failure> {
    let entries = nfa.entries.clone();
    let string = |id: CandidateId| match &entries[id.index()] {
        Entry::String(sets) => Some(&sets[..]),
        Entry::Node { .. } => None,
    };
    let nests = |id: &CandidateId| matches!(entries[id.index()], Entry::Node { nests: true, .. });
    let nested: Vec<_> = lexicon.ids().filter(nests).collect();
    if nested.len() > usize::from(u8::MAX) {
        return Err(Lexing::TooManyNested.into());
    }
    let (mut states, mut starts) = (Vec::<State>::new(), Vec::new());
    for mode in (0..lexicon.modes.len()).map(|index| Mode(index as u16)) {
        let own = || lexicon.ids().filter(move |&id| lexicon[id].modes.contains(&mode));
        let mut subsets = Subsets::new(nfa);
        let base = subsets.add(own())?;
        let first = states.len();
        let strings = own().filter(|&id| string(id).is_some()).collect();
        let (start, more) =
            overlay(&mut subsets, Branch { base, nested: Vec::new(), length: 0, strings }, string)?;
        if first + more.len() > Limit::LexerStates.value() {
            return Err(Limit::LexerStates.into());
        }
        states.extend(more);
        let moved = |number: &mut u16| *number += if *number == DEAD { 0 } else { first as u16 };
        for State { row, accepts, .. } in states[first..].iter_mut().filter(|_| first > 0) {
            row.iter_mut().for_each(moved);
            accepts.iter_mut().filter_map(|(_, condition)| condition.as_mut()).for_each(moved);
        }
        starts.push(start + first as u16);
    }
    // A step into the next token leads to a copy of a state that follows a start.
    let copies = |&start: &u16| states[usize::from(start)].row.chunk_by(u16::eq).count();
    if states.len() + starts.iter().map(copies).sum::<usize>() >= usize::from(DEAD) {
        return Err(Limit::LexerStates.into());
    }
    let texts = lexicon.ids().map(|id| text(string(id)?)).collect();
    Ok(Dfa { classes: nfa.classes.clone(), states, starts, nested, texts })
}

/// The states of `subsets` and then those of the trie at `root`, and the number of that.
fn overlay<'a>(
    subsets: &mut Subsets,
    root: Branch,
    string: impl Fn(CandidateId) -> Option<&'a [ByteSet]>,
) -> Result<(u16, Vec<State>), Limit> {
    let mut states = std::mem::take(&mut subsets.states);
    let (first, width) = (states.len(), states[0].row.len());
    let mut branches = Interner::<BranchId, _>::default();
    branches.intern(root);
    let mut steps: Vec<(usize, CandidateId)> = Vec::new();
    while states.len() < first + branches.len() {
        let Branch { base, nested, length, strings } =
            &branches[BranchId::new(states.len() - first)];
        let (length, may_nest) = (*length, !nested.is_empty());
        let bare = || State {
            row: vec![DEAD; width],
            nested: nested.clone(),
            may_nest,
            ..State::default()
        };
        let mut state = states.get(usize::from(*base)).cloned().unwrap_or_else(bare);
        steps.clear();
        for &id in strings {
            match string(id).and_then(|sets| sets.get(length)) {
                Some(&set) => steps.extend(subsets.members(set).iter().map(|&class| (class, id))),
                None => state.accepts.push((id, None)),
            }
        }
        state.accepts.sort_unstable();
        steps.sort_unstable();
        for group in steps.chunk_by(|a, b| a.0 == b.0) {
            let next = &mut state.row[group[0].0];
            // What has looked nested stays noted while a string goes on.
            let nested = if *next == DEAD { state.nested.clone() } else { Vec::new() };
            let strings = group.iter().map(|&(_, id)| id).collect();
            let number = first
                + branches
                    .intern(Branch { base: *next, nested, length: length + 1, strings })
                    .index();
            *next = (number < Limit::LexerStates.value())
                .then_some(number as u16)
                .ok_or(Limit::LexerStates)?;
        }
        states.push(state);
    }
    Ok((first as u16, states))
}

/// The one text of these sets, with a letter that has both cases in the lower.
fn text(sets: &[ByteSet]) -> Option<String> {
    let byte = |set: &ByteSet| {
        let last = set.iter().take(2).last().filter(|_| set.len() <= 2)?;
        set.iter().all(|byte| byte.eq_ignore_ascii_case(&last)).then_some(last)
    };
    String::from_utf8(sets.iter().map(byte).collect::<Option<_>>()?).ok()
}
