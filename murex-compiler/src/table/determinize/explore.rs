//! Finds the states and returns that some input reaches, as far as the budget goes.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Budget;
use super::subsets::{Expansion, Subsets};
use super::threads::Thread;
use crate::automaton::lookahead::Pushdown;
use crate::table::{Action, Frame, Row, State};

/// The table numbers states and stack actions together in 16 bits. This leaves room for what one
/// more expansion can add.
const MAX_ENTRIES: usize = 30_000;
/// The most entries in the return table.
const MAX_RETURNS: usize = 1 << 18;

/// The top of the stack, or none at the bottom.
type Top = Option<Frame>;

pub struct Exploration<'a> {
    pub subsets: Subsets<'a>,
    /// For each state, its expansion if there was budget for one.
    pub expansions: Vec<Option<Expansion>>,
    pub returns: FxHashMap<(Row, Frame), Result<State, Thread>>,
    /// Some thread had to follow more calls than a state may hold.
    pub conflict: bool,
    /// Nothing was left unexplored.
    pub finished: bool,
    /// The states to expand, by the most marks in a thread.
    unexpanded: Vec<VecDeque<State>>,
    /// Each state with each top that it occurs on; those to follow; those that await an expansion.
    seen: FxHashSet<(State, Top)>,
    pending: Vec<(State, Top)>,
    waiting: Vec<Vec<Top>>,
    /// For each frame, the tops that it is pushed on and the states that its popping leads to.
    frames: Vec<(BTreeSet<Top>, BTreeSet<State>)>,
}

pub const START: State = State(0);

pub fn explore<'a>(pushdown: &'a Pushdown, budget: &Budget) -> Exploration<'a> {
    let mut subsets = Subsets::new(pushdown, budget.marks);
    let bottom = subsets.threads.tag(0, false);
    let start = pushdown.start.iter().map(|stack| subsets.threads.push(stack, bottom)).collect();
    subsets.state(start);
    let mut exploration = Exploration {
        subsets,
        expansions: Vec::new(),
        returns: FxHashMap::default(),
        conflict: false,
        finished: false,
        unexpanded: vec![VecDeque::new(); budget.marks as usize + 1],
        seen: FxHashSet::default(),
        pending: Vec::new(),
        waiting: Vec::new(),
        frames: Vec::new(),
    };
    exploration.reach(START, None);
    exploration.finished = exploration.run(budget).is_some();
    exploration.register();
    exploration
}

impl Exploration<'_> {
    fn run(&mut self, budget: &Budget) -> Option<()> {
        let mut expanded = 0;
        loop {
            // After a conflict the table cannot be whole, and the general engine learns the rest.
            let work = if self.conflict { budget.work / 4 } else { budget.work };
            self.register();
            if let Some((state, top)) = self.pending.pop() {
                self.has_room(work).then_some(())?;
                self.follow(state, top);
            } else if let Some(state) = self.next_state(budget) {
                (expanded < budget.states && self.has_room(work)).then_some(())?;
                expanded += 1;
                let expansion = self.subsets.expand(state, work)?;
                self.conflict |= expansion.overflow.is_some();
                self.expansions[usize::from(state.0)] = Some(expansion);
                let waiting = std::mem::take(&mut self.waiting[usize::from(state.0)]);
                self.pending.extend(waiting.into_iter().map(|top| (state, top)));
            } else {
                return Some(());
            }
        }
    }

    fn has_room(&self, work: usize) -> bool {
        let Subsets { threads, states, frames, rows, .. } = &self.subsets;
        threads.work <= work
            && states.len() + frames.len() + 2 * rows.len() <= MAX_ENTRIES
            && frames.len() * rows.len() <= MAX_RETURNS
    }

    /// States without marks come before others: they are what deterministic parts are made of. But
    /// the deepest lead to a conflict soonest, so those come next, and lead once the budget runs low.
    fn next_state(&mut self, budget: &Budget) -> Option<State> {
        let has_plain = !self.unexpanded[0].is_empty();
        let early = self.subsets.threads.work < budget.work / 4;
        let mut queues = self.unexpanded.iter_mut().filter(|queue| !queue.is_empty());
        if self.conflict || has_plain && early { queues.next() } else { queues.next_back() }?
            .pop_front()
    }

    /// Makes room for the states and frames that are new.
    fn register(&mut self) {
        while let Some(threads) = self.subsets.states.get(self.expansions.len()) {
            let marks = threads.iter().map(|&t| self.subsets.threads.cell(t).marks).max();
            let state = State(self.expansions.len() as u16);
            self.unexpanded[marks.unwrap_or(0) as usize].push_back(state);
            self.expansions.push(None);
            self.waiting.push(Vec::new());
        }
        if self.frames.len() < self.subsets.frames.len() {
            self.frames.resize_with(self.subsets.frames.len(), Default::default);
        }
    }

    fn reach(&mut self, state: State, top: Top) {
        self.subsets.threads.work += 3;
        if self.seen.insert((state, top)) {
            self.pending.push((state, top));
        }
    }

    fn follow(&mut self, state: State, top: Top) {
        let Some(expansion) = &self.expansions[usize::from(state.0)] else {
            return self.waiting[usize::from(state.0)].push(top);
        };
        for action in expansion.distinct.clone() {
            match (action, top) {
                (Action::Shift(next), _) => self.reach(next, top),
                (Action::Push(next, frame), _) => {
                    self.reach(next, Some(frame));
                    let (tops, returns) = &mut self.frames[usize::from(frame.0)];
                    if tops.insert(top) {
                        returns.clone().into_iter().for_each(|back| self.reach(back, top));
                    }
                }
                (Action::Pop(row) | Action::Unwind(row), Some(frame)) => self.pop(row, frame),
                // Nothing is popped at the bottom, where every thread holds the end of the input.
                _ => {}
            }
        }
    }

    fn pop(&mut self, row: Row, frame: Frame) {
        self.subsets.threads.work += 3;
        if self.returns.contains_key(&(row, frame)) {
            return;
        }
        let outcome = self.subsets.after_pop(row, frame);
        self.returns.insert((row, frame), outcome);
        self.conflict |= outcome.is_err();
        let Ok(back) = outcome else { return };
        let (tops, returns) = &mut self.frames[usize::from(frame.0)];
        if returns.insert(back) {
            tops.clone().into_iter().for_each(|top| self.reach(back, top));
        }
    }
}
