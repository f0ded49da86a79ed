//! Finds every state that some input reaches, and every frame that can be beneath it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use murex_runtime::private::tree::{Frame, Lists, Outcome, Program, State, Threads};
use rustc_hash::FxHashSet;

use super::events::{EventId, Events};
use super::{Cost, MAX_STATES};
use crate::term::ByteSet;

const MAX_FRAMES: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    Reject,
    Shift(State, EventId),
    Push(State, EventId, Frame),
    Unwind,
}

pub struct Automaton {
    /// Each byte's class.
    pub classes: Vec<u8>,
    /// For each state, a move for each class and one for the end. The start is state 0.
    pub moves: Vec<Vec<Move>>,
    /// For each state, where each frame that it can unwind leads.
    pub returns: Vec<BTreeMap<Frame, (State, EventId)>>,
    pub frames: usize,
}

impl Automaton {
    /// The columns for bytes.
    pub fn class_count(&self) -> usize {
        self.moves[0].len() - 1
    }

    /// Each step out of `state`.
    pub fn steps_mut(&mut self, state: usize) -> impl Iterator<Item = (&mut State, &mut EventId)> {
        let moves = self.moves[state].iter_mut().filter_map(|step| match step {
            Move::Shift(next, event) | Move::Push(next, event, _) => Some((next, event)),
            Move::Reject | Move::Unwind => None,
        });
        moves.chain(self.returns[state].values_mut().map(|(next, event)| (next, event)))
    }
}

/// Also gives the number of threads in each state. Fails if they pile up, or past `work`.
pub fn explore(
    program: &Program,
    max_threads: usize,
    work: usize,
) -> Result<(Automaton, Events, Vec<usize>), Cost> {
    let symbols: Vec<_> = program.members().into_iter().map(Some).chain([None]).collect();
    let mut threads = Threads::new(program, max_threads);
    let mut events = Events::new(Lists::default());
    let (mut moves, mut returns) = (Vec::<Vec<Move>>::new(), Vec::<BTreeMap<_, _>>::new());
    // The frames that each frame is pushed onto, and the states that popping it leads to.
    let mut around: BTreeMap<Frame, (BTreeSet<Option<Frame>>, BTreeSet<State>)> = BTreeMap::new();
    let mut pending = VecDeque::from([(State(0), None)]);
    let mut seen = FxHashSet::from_iter([(State(0), None)]);

    while let Some((state, top)) = pending.pop_front() {
        let (index, mut found) = (state.0 as usize, Vec::new());
        moves.resize(threads.state_count(), Vec::new());
        returns.resize(threads.state_count(), BTreeMap::new());
        let mut known: Vec<(ByteSet, Move)> = Vec::new();
        for &symbol in &symbols[moves[index].len()..] {
            if let Some(&(_, step)) =
                symbol.and_then(|byte| known.iter().find(|(alike, _)| alike.contains(byte)))
            {
                moves[index].push(step);
                continue;
            }
            let outcome = threads.step(program, state, symbol);
            let mut event = |next| events.add(&threads.links, threads.thread_count(next));
            let step = match outcome {
                Outcome::GiveUp => return Err(Cost::Unknown),
                Outcome::Reject => Move::Reject,
                Outcome::Unwind => Move::Unwind,
                Outcome::Shift(next) => Move::Shift(next, event(next)),
                Outcome::Push(next, frame) => Move::Push(next, event(next), frame),
            };
            moves[index].push(step);
            known.push((threads.alike, step));
        }
        for &step in &moves[index] {
            match step {
                Move::Shift(next, _) if found.last() != Some(&(next, top)) => {
                    found.push((next, top))
                }
                Move::Push(next, _, frame) => {
                    found.push((next, Some(frame)));
                    let (beneath, after) = around.entry(frame).or_default();
                    if beneath.insert(top) {
                        found.extend(after.iter().map(|&state| (state, top)));
                    }
                }
                _ => {}
            }
        }
        if let Some(frame) = top.filter(|_| moves[index].contains(&Move::Unwind)) {
            let next = threads.unwind(state, frame, false);
            returns[index].insert(frame, (next, events.add(&threads.links, threads.links.len())));
            let (beneath, after) = around.entry(frame).or_default();
            if after.insert(next) {
                found.extend(beneath.iter().map(|&top| (next, top)));
            }
        }
        threads.work += found.len();
        pending.extend(found.into_iter().filter(|&pair| seen.insert(pair)));
        let is_large = threads.state_count() > MAX_STATES || around.len() > MAX_FRAMES;
        if let Some(name) = threads.culprit {
            let name = Some(program.nesting_rule(name)).filter(|name| !name.is_empty());
            return Err(Cost::Unbounded(name.map(str::to_owned)));
        } else if is_large || threads.drops > 0 || threads.work > work {
            return Err(Cost::Unknown);
        }
    }
    let counts = (0..moves.len()).map(|state| threads.thread_count(State(state as u32))).collect();
    events.marks = threads.marks;
    let automaton =
        Automaton { classes: program.classes.to_vec(), moves, returns, frames: around.len() };
    Ok((automaton, events, counts))
}
