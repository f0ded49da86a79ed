//! The subset construction, for the candidates that are no plain strings and for conditions.

use rustc_hash::FxHashMap;

use super::lexicon::CandidateId;
use super::nfa::{Entry, Nfa, Node, Seed, Thread};
use crate::condition::Re;
use crate::diagnostic::Limit;
use crate::id::{Id, Interner, id};
use crate::term::ByteSet;

/// In a row, a step that leads nowhere.
pub const DEAD: u16 = u16::MAX;

/// A state of the DFA.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// The next state for each class.
    pub row: Vec<u16>,
    /// The candidates whose text ends here, in ascending order, each with the start of its condition.
    pub accepts: Vec<(CandidateId, Option<u16>)>,
    /// The candidates that nest, and that the text so far has looked like.
    pub nested: Vec<CandidateId>,
    pub may_nest: bool,
    /// For a state of a condition, whether that holds at the end of the input, and whatever follows.
    pub condition: Option<(bool, bool)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Subset {
    Token { threads: Vec<Thread>, nested: Vec<CandidateId>, is_start: bool },
    Condition(Re),
}

id!(SubsetId);

pub struct Subsets<'a> {
    nfa: &'a mut Nfa,
    subsets: Interner<SubsetId, Subset>,
    /// The state for threads that have just read a byte, and what has looked nested before.
    targets: FxHashMap<(Vec<Seed>, Vec<CandidateId>), u16>,
    /// The classes that make up each set.
    members: FxHashMap<ByteSet, Vec<usize>>,
    /// A byte of each class.
    bytes: Vec<u8>,
    pub states: Vec<State>,
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a mut Nfa) -> Self {
        let bytes = nfa.classes.iter().filter_map(|class| class.iter().next()).collect();
        let (subsets, targets, members) = Default::default();
        Self { nfa, subsets, targets, members, bytes, states: Vec::new() }
    }

    pub fn members(&mut self, set: ByteSet) -> &[usize] {
        let bytes = &self.bytes;
        (self.members.entry(set)).or_insert_with(|| {
            (0..bytes.len()).filter(|&class| set.contains(bytes[class])).collect()
        })
    }

    /// Adds the automaton for these candidates, and gives its start.
    pub fn add(&mut self, candidates: impl Iterator<Item = CandidateId>) -> Result<u16, Limit> {
        let seed = |candidate: CandidateId| match self.nfa.entries[candidate.index()] {
            Entry::Node { start, .. } => {
                Some((Thread { candidate, node: start, re: Re::ONE, is_lazy: false }, false))
            }
            Entry::String(_) => None,
        };
        let mut threads = self.nfa.close(&candidates.filter_map(seed).collect::<Vec<_>>());
        // No token is empty.
        threads.retain(|thread| !matches!(self.nfa.nodes[thread.node.index()], Node::Accept));
        let start = self.number(Subset::Token { threads, nested: Vec::new(), is_start: true })?;
        while self.states.len() < self.subsets.len() {
            let state = match self.subsets[SubsetId::new(self.states.len())].clone() {
                Subset::Token { threads, nested, .. } => self.token(&threads, nested)?,
                Subset::Condition(re) => self.condition(re)?,
            };
            self.states.push(state);
        }
        Ok(start)
    }

    fn number(&mut self, subset: Subset) -> Result<u16, Limit> {
        let number = self.subsets.intern(subset).index();
        self.nfa.spend(self.bytes.len() / 4)?;
        (number < Limit::LexerStates.value()).then_some(number as u16).ok_or(Limit::LexerStates)
    }

    fn nests(&self, candidate: CandidateId) -> bool {
        matches!(self.nfa.entries[candidate.index()], Entry::Node { nests: true, .. })
    }

    fn condition(&mut self, re: Re) -> Result<State, Limit> {
        let mut row = vec![DEAD; self.bytes.len()];
        for (class, next) in row.iter_mut().enumerate().filter(|_| re != Re::ONE) {
            let after = self.nfa.regular.advance(re, self.bytes[class]);
            *next = if after == Re::ZERO { DEAD } else { self.number(Subset::Condition(after))? };
        }
        let condition = Some((self.nfa.regular.holds_at_end(re), re == Re::ONE));
        Ok(State { row, condition, ..State::default() })
    }

    fn token(&mut self, threads: &[Thread], nested: Vec<CandidateId>) -> Result<State, Limit> {
        let mut seeds: Vec<Vec<Seed>> = vec![Vec::new(); self.bytes.len()];
        let mut ends: Vec<(CandidateId, Re)> = Vec::new();
        for &thread in threads {
            let (set, node, inside) = match self.nfa.nodes[thread.node.index()] {
                Node::Byte(set, next) => (set, next, false),
                Node::Regular(..) => (self.nfa.regular.first(thread.re), thread.node, true),
                _ => {
                    let earlier = ends.pop_if(|(candidate, _)| *candidate == thread.candidate);
                    let either = [earlier.map_or(Re::ZERO, |(_, re)| re), thread.re];
                    ends.push((thread.candidate, self.nfa.regular.or(&either)));
                    continue;
                }
            };
            let count = self.members(set).len();
            self.nfa.spend(count)?;
            for &class in &self.members[&set] {
                let re = match inside {
                    true => self.nfa.regular.derive(thread.re, self.bytes[class]),
                    false => self.nfa.regular.advance(thread.re, self.bytes[class]),
                };
                if re != Re::ZERO {
                    seeds[class].push((Thread { node, re, ..thread }, inside));
                }
            }
        }
        let mut row = vec![DEAD; seeds.len()];
        for class in (0..seeds.len()).filter(|&class| !seeds[class].is_empty()) {
            let is_repeat = class > 0 && seeds[class] == seeds[class - 1];
            row[class] =
                if is_repeat { row[class - 1] } else { self.target(&seeds[class], &nested)? };
        }
        let mut accepts = Vec::new();
        for (candidate, re) in ends {
            let condition = (re != Re::ONE).then(|| self.number(Subset::Condition(re)));
            accepts.push((candidate, condition.transpose()?));
        }
        let may_nest =
            !nested.is_empty() || threads.iter().any(|thread| self.nests(thread.candidate));
        Ok(State { row, accepts, nested, may_nest, condition: None })
    }

    /// A candidate that nests has no threads once it could accept, and is noted from then on.
    fn target(&mut self, seeds: &[Seed], nested: &[CandidateId]) -> Result<u16, Limit> {
        let key = (seeds.to_vec(), nested.to_vec());
        if let Some(&known) = self.targets.get(&key) {
            return Ok(known);
        }
        let (mut threads, mut nested) = (self.nfa.close(seeds), nested.to_vec());
        let accepts =
            |thread: &&Thread| matches!(self.nfa.nodes[thread.node.index()], Node::Accept);
        let accepting = threads.iter().filter(accepts).map(|thread| thread.candidate);
        nested.extend(accepting.filter(|&candidate| self.nests(candidate)));
        nested.sort_unstable();
        nested.dedup();
        let is_dead = threads.is_empty();
        threads.retain(|thread| !nested.contains(&thread.candidate));
        let subset = Subset::Token { threads, nested, is_start: false };
        let number = if is_dead { DEAD } else { self.number(subset)? };
        self.targets.insert(key, number);
        Ok(number)
    }
}
