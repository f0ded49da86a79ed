//! The cheapest run of a pushdown system: A* with a table of calls.
//!
//! Where all threads of a configuration are inside recursion, what their tops do does not depend on
//! the frames beneath. So the tops become a *goal* that is searched once, and each configuration in
//! which it needs such a frame is handed back to all that asked.
//! While the threads push and pop together there are finitely many goals and configurations, and a
//! search that ends with nothing is a proof.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::id::{Id, id};

/// The most steps of one search, which bounds its memory.
pub const MOST_STEPS: u64 = 4_000_000;

/// No longer run is looked for.
const MOST_COST: u32 = 1 << 16;

/// A configuration, what it costs to get there, and what a path says of that.
pub type Move<S> = (<S as System>::Config, u32, Option<<S as System>::Label>);

/// What a configuration does besides its moves.
pub enum Turn<C> {
    Nothing,
    /// It goes on as this goal does.
    Call(C),
    /// It needs a frame of its goal's callers.
    Return,
    Accept,
    /// Its moves are too many to list, so the search cannot go on.
    #[cfg_attr(not(feature = "analysis"), expect(dead_code, reason = "pairs have few moves"))]
    GiveUp,
}

pub trait System: Sized {
    type Config: Copy + Eq + Hash;
    type Label: Copy;

    /// Of equally promising configurations, the nearest to an end goes first, and not the oldest.
    const IS_GREEDY: bool;

    /// No more than it costs to end, and at most a move's cost more than after that move.
    fn estimate(&self, config: Self::Config) -> u32;

    /// Adds the moves of a configuration. It `is_root` unless it is in a goal.
    fn expand(
        &mut self,
        config: Self::Config,
        is_root: bool,
        moves: &mut Vec<Move<Self>>,
    ) -> Turn<Self::Config>;

    /// What becomes of `caller` where its goal returns in `exit`.
    fn resume(&mut self, caller: Self::Config, exit: Self::Config) -> Option<Self::Config>;

    /// The steps that the system has taken on its own since it was last asked.
    fn take_work(&mut self) -> u64;
}

pub enum Outcome<L> {
    /// The labels of the cheapest run that has not been given yet, and its cost.
    Found(Vec<L>, u32),
    /// There is no further run.
    Exhausted,
    /// The steps ran out, and no further run costs less than this.
    Beyond(u32),
    /// The same, where more steps would not help.
    Stuck(u32),
}

id!(ItemId);
id!(GoalId);

const ROOT: GoalId = GoalId(0);

#[derive(Clone, Copy)]
enum Link<L> {
    Start(Option<L>),
    Move(ItemId, Option<L>),
    /// The caller, and the item in which its goal returned.
    Resume(ItemId, ItemId),
}

struct Item<S: System> {
    config: S::Config,
    goal: GoalId,
    /// From the start of the goal.
    cost: u32,
    link: Link<S::Label>,
}

#[derive(Default)]
struct Goal {
    /// The least cost of all that is outside it.
    outside: u32,
    callers: Vec<ItemId>,
    exits: Vec<ItemId>,
}

pub struct Search<S: System> {
    pub system: S,
    pub steps: u64,
    items: Vec<Item<S>>,
    costs: FxHashMap<(GoalId, S::Config), u32>,
    goals: Vec<Goal>,
    entries: FxHashMap<S::Config, GoalId>,
    queue: BinaryHeap<Reverse<(u32, u32, ItemId)>>,
}

impl<S: System> Search<S> {
    pub fn new(system: S, starts: Vec<Move<S>>) -> Self {
        let (items, costs, entries, queue) = Default::default();
        let goals = vec![Goal::default()];
        let mut search = Self { system, steps: 0, items, costs, goals, entries, queue };
        for (config, cost, label) in starts {
            search.add(Item { config, goal: ROOT, cost, link: Link::Start(label) });
        }
        search
    }

    fn add(&mut self, item: Item<S>) {
        self.steps += 1;
        match self.costs.entry((item.goal, item.config)) {
            Entry::Occupied(known) if *known.get() <= item.cost => return,
            entry => _ = entry.insert_entry(item.cost),
        }
        let estimate = self.system.estimate(item.config);
        let total = self.goals[item.goal.index()].outside + item.cost + estimate;
        let rank = if S::IS_GREEDY { estimate } else { 0 };
        self.queue.push(Reverse((total, rank, ItemId::new(self.items.len()))));
        self.items.push(item);
    }

    fn resume(&mut self, caller: ItemId, exit: ItemId) {
        let (outer, inner) = (&self.items[caller.index()], &self.items[exit.index()]);
        self.steps += 1;
        if let Some(config) = self.system.resume(outer.config, inner.config) {
            let (goal, cost) = (outer.goal, outer.cost + inner.cost);
            self.add(Item { config, goal, cost, link: Link::Resume(caller, exit) });
        }
    }

    /// Goes on until `steps` has come to `limit`.
    pub fn run(&mut self, limit: u64) -> Outcome<S::Label> {
        let mut moves = Vec::new();
        while let Some(&Reverse((total, _, id))) = self.queue.peek() {
            self.steps += self.system.take_work();
            if total >= MOST_COST {
                return Outcome::Stuck(MOST_COST);
            } else if self.steps >= limit {
                return Outcome::Beyond(total);
            }
            self.queue.pop();
            let Item { config, goal, cost, .. } = self.items[id.index()];
            if self.costs[&(goal, config)] < cost {
                continue;
            }
            match self.system.expand(config, goal == ROOT, &mut moves) {
                Turn::Nothing => {}
                Turn::GiveUp => return Outcome::Stuck(total),
                Turn::Accept => {
                    return self
                        .path(id)
                        .map_or(Outcome::Stuck(total), |labels| Outcome::Found(labels, total));
                }
                Turn::Call(entry) => {
                    let new = GoalId::new(self.goals.len());
                    let goal = *self.entries.entry(entry).or_insert(new);
                    if goal == new {
                        let outside = total.saturating_sub(self.system.estimate(entry));
                        self.goals.push(Goal { outside, ..Goal::default() });
                        self.add(Item { config: entry, goal, cost: 0, link: Link::Start(None) });
                    }
                    self.goals[goal.index()].callers.push(id);
                    for index in 0..self.goals[goal.index()].exits.len() {
                        self.resume(id, self.goals[goal.index()].exits[index]);
                    }
                }
                Turn::Return => {
                    self.goals[goal.index()].exits.push(id);
                    for index in 0..self.goals[goal.index()].callers.len() {
                        self.resume(self.goals[goal.index()].callers[index], id);
                    }
                }
            }
            for (config, more, label) in moves.drain(..) {
                self.add(Item { config, goal, cost: cost + more, link: Link::Move(id, label) });
            }
        }
        Outcome::Exhausted
    }

    /// `None` if it is too long to list, as one whose goals use each other twice can be.
    fn path(&self, last: ItemId) -> Option<Vec<S::Label>> {
        let (mut labels, mut pending, mut fuel) = (Vec::new(), vec![last], MOST_STEPS);
        while let Some(id) = pending.pop() {
            fuel = fuel.checked_sub(1)?;
            match self.items[id.index()].link {
                Link::Start(label) => labels.extend(label),
                Link::Move(from, label) => {
                    labels.extend(label);
                    pending.push(from);
                }
                Link::Resume(caller, exit) => pending.extend([caller, exit]),
            }
        }
        labels.reverse();
        Some(labels)
    }
}
