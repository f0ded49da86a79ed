//! The product of the program with the monitor of its guards: an item for each state it is met in.
//!
//! Choices keep their order, since nothing is decided ahead of the text. A rule that can end in
//! several states says in which as it returns, and its caller has an [`Item::Exits`] to go on from.

use murex_runtime::private::tree::{Item, ItemId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{MAX_ITEMS, Program};
use crate::condition::{Exit, Monitor, State};
use crate::id::{Id, Interner, id};
use crate::term::{ByteSet, Guard};

/// `None` if it would be too large.
pub fn product(program: &Program, monitor: Monitor) -> Option<Program> {
    let mut search = Search {
        program,
        monitor,
        spots: Interner::default(),
        steps: Vec::new(),
        goals: FxHashMap::default(),
        reached: FxHashSet::default(),
        pending: Vec::new(),
    };
    let start = search.spot(program.start, State::START, None);
    search.pending.extend(start.map(|start| (start, start)));
    while let Some((entry, spot)) = search.pending.pop() {
        if search.reached.insert((entry, spot)) {
            search.visit(entry, spot);
        }
        search.monitor.spend(1).ok()?;
    }
    Some(search.emit()).filter(|product| product.items.len() <= MAX_ITEMS)
}

id!(
    /// A [`Spot`], and the item of the product that it becomes. The start is the first.
    SpotId
);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Spot {
    item: ItemId,
    state: State,
    /// The filter that the item's rule has.
    exit: Option<Exit>,
}

/// Where a spot leads.
enum Step {
    Unknown,
    /// For a byte, the sets say on which.
    To(Vec<(ByteSet, SpotId)>),
    /// The callee's entry, and where the caller goes on after each of its ends so far.
    Call(SpotId, Vec<(State, SpotId)>),
    Return(State),
}

/// What is known of the runs from one entry.
#[derive(Default)]
struct Goal {
    /// The state after each return, and where that is.
    ends: Vec<(State, SpotId)>,
    /// Each call, with the entry from which it is reached.
    callers: Vec<(SpotId, SpotId)>,
}

struct Search<'a> {
    program: &'a Program,
    monitor: Monitor,
    spots: Interner<SpotId, Spot>,
    steps: Vec<Step>,
    goals: FxHashMap<SpotId, Goal>,
    /// Pairs of an entry and a spot that it reaches.
    reached: FxHashSet<(SpotId, SpotId)>,
    pending: Vec<(SpotId, SpotId)>,
}

impl Search<'_> {
    /// The spot after the tests that begin at `item`, unless one fails.
    fn spot(
        &mut self,
        mut item: ItemId,
        mut state: State,
        mut exit: Option<Exit>,
    ) -> Option<SpotId> {
        while let Item::Mark(_, next) = self.program.items[item.0 as usize]
            && let Some(&(rule, Guard::Test(test))) = self.program.guards.get(&item)
        {
            (item, state) = (next, self.monitor.test(state, rule, test)?);
        }
        match self.program.items[item.0 as usize] {
            Item::Return(_) => state = self.monitor.leave(state, exit.take())?,
            Item::Accept if !self.monitor.accepts(state) => return None,
            _ => {}
        }
        let id = self.spots.intern(Spot { item, state, exit });
        self.steps.resize_with(self.spots.len(), || Step::Unknown);
        Some(id)
    }

    fn step(&mut self, id: SpotId) -> Step {
        let (program, Spot { item, state, exit }) = (self.program, self.spots[id]);
        let mut targets = Vec::new();
        let mut go = |search: &mut Self, bytes, next, state| {
            targets.extend(search.spot(next, state, exit).map(|spot| (bytes, spot)));
        };
        match program.items[item.0 as usize] {
            Item::Byte(next) => {
                for (bytes, state) in self.monitor.read(state, program.sets[item.0 as usize]) {
                    go(self, bytes, next, state);
                }
            }
            Item::Choose { start, end } | Item::Exits { start, end } => {
                for &option in &program.options[start as usize..end as usize] {
                    go(self, ByteSet::EMPTY, option, state);
                }
            }
            Item::Mark(_, next)
            | Item::BeginTurn(next)
            | Item::EndTurn(next)
            | Item::Join(next) => {
                go(self, ByteSet::EMPTY, next, state);
            }
            Item::Call { entry, .. } => {
                let (state, exit) = match program.guards.get(&item) {
                    Some(&(rule, Guard::Filter(filter))) => {
                        let (state, exit) = self.monitor.enter(state, rule, filter);
                        (state, Some(exit))
                    }
                    _ => (state, None),
                };
                if let Some(entry) = self.spot(entry, state, exit) {
                    return Step::Call(entry, Vec::new());
                }
            }
            Item::Return(_) => return Step::Return(state),
            Item::Accept => {}
        }
        Step::To(targets)
    }

    fn visit(&mut self, entry: SpotId, id: SpotId) {
        if let Step::Unknown = self.steps[id.index()] {
            self.steps[id.index()] = self.step(id);
        }
        match self.steps[id.index()] {
            Step::Unknown => {}
            Step::To(ref targets) => {
                self.pending.extend(targets.iter().map(|&(_, to)| (entry, to)))
            }
            Step::Call(callee, _) => {
                self.pending.push((callee, callee));
                let goal = self.goals.entry(callee).or_default();
                goal.callers.push((entry, id));
                for (state, _) in goal.ends.clone() {
                    self.resume(entry, id, state);
                }
            }
            Step::Return(state) => {
                let goal = self.goals.entry(entry).or_default();
                goal.ends.push((state, id));
                for (entry, call) in goal.callers.clone() {
                    self.resume(entry, call, state);
                }
            }
        }
    }

    /// Goes on after a `call` whose callee has ended in `state`.
    fn resume(&mut self, entry: SpotId, call: SpotId, state: State) {
        let Spot { item, exit, .. } = self.spots[call];
        if let Item::Call { next, .. } = self.program.items[item.0 as usize]
            && let Some(next) = self.spot(next, state, exit)
            && let Step::Call(_, exits) = &mut self.steps[call.index()]
        {
            if let Err(at) = exits.binary_search(&(state, next)) {
                exits.insert(at, (state, next));
            }
            self.pending.push((entry, next));
        }
    }

    fn emit(&self) -> Program {
        let source = self.program;
        let nullable: FxHashSet<_> = source.nullable_calls.iter().copied().collect();
        let mut program = Program::default();
        for _ in 0..self.steps.len().max(1) {
            program.push(Program::FAIL, ByteSet::EMPTY);
        }
        let item = |spot: SpotId| ItemId(spot.0);
        for (index, (spot, step)) in self.spots.values().iter().zip(&self.steps).enumerate() {
            program.items[index] = match (source.items[spot.item.0 as usize], step) {
                (Item::Accept, _) => Item::Accept,
                (_, &Step::Return(state)) => Item::Return(state.0 + 1),
                (Item::Call { nests, .. }, Step::Call(entry, exits)) if !exits.is_empty() => {
                    let ends = &self.goals[entry].ends;
                    let mut next = item(exits[0].1);
                    if exits.len() < ends.len() || exits.iter().any(|&(_, to)| item(to) != next) {
                        let exits: Vec<_> =
                            exits.iter().map(|&(s, to)| (s.0 + 1, item(to))).collect();
                        next = program.push_exits(&exits);
                    }
                    for &(state, from) in ends {
                        let found = exits.binary_search_by_key(&state, |&(state, _)| state);
                        program.returns.extend(found.map(|at| (item(from), item(exits[at].1))));
                    }
                    if nullable.contains(&spot.item) {
                        program.nullable_calls.push(ItemId(index as u32));
                    }
                    Item::Call { entry: item(*entry), next, nests }
                }
                (old, Step::To(targets)) if !targets.is_empty() => {
                    let (bytes, next) = (targets[0].0, item(targets[0].1));
                    match old {
                        Item::Mark(mark, _) => Item::Mark(mark, next),
                        Item::BeginTurn(_) => Item::BeginTurn(next),
                        Item::EndTurn(_) => Item::EndTurn(next),
                        Item::Join(_) => Item::Join(next),
                        Item::Byte(_) if targets.len() == 1 => {
                            program.sets[index] = bytes;
                            Item::Byte(next)
                        }
                        _ => {
                            let mut option = |&(bytes, to): &(ByteSet, SpotId)| match old {
                                Item::Byte(_) => program.push(Item::Byte(item(to)), bytes),
                                _ => item(to),
                            };
                            let options: Vec<_> = targets.iter().map(&mut option).collect();
                            program.choice(&options)
                        }
                    }
                }
                _ => Program::FAIL,
            };
        }
        program
    }
}
