//! Two readings of one input, side by side.
//!
//! They begin where they part, on a stack that they share and that is not known yet. When one
//! returns into it, each possible caller is tried. They end when they have had other marks and are
//! in the same place again. Each letter costs 2, as both read it.

use super::measures::Measured;
use super::network::{Action, Letters, Mark, State, StateId};
use super::search::{Move, System, Turn};
use super::stacks::{StackId, Stacks, Thread};

/// The most ends of nodes that one reading may be ahead by. Past that, the two count as different.
const MOST_OWED: u8 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Marks {
    /// So far. A node ends before skipped text, so one reading may pass such a mark later.
    Same {
        /// How many more nodes the first has ended than the second.
        lead: i8,
        /// The last letter that each has not skipped is not the same.
        is_uneven: bool,
    },
    Different,
}

const EVEN: Marks = Marks::Same { lead: 0, is_uneven: false };

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pair {
    threads: [Thread; 2],
    /// The routine that the lowest frames are in. It is dead in a goal.
    base: StateId,
    marks: Marks,
}

#[derive(Clone, Copy)]
pub enum Label {
    /// The two part at this fork, into these branches.
    Part(StateId, [StateId; 2]),
    /// One of them takes this branch.
    Branch(u8, StateId),
    /// Their base was called here.
    Caller(StateId),
}

pub struct Pairs<'a> {
    stacks: Stacks<'a>,
}

/// The side that has nodes to end before it is level with the other.
fn debtor(lead: i8) -> Option<usize> {
    (lead != 0).then_some(usize::from(lead > 0))
}

impl<'a> Pairs<'a> {
    pub fn new(measured: &'a Measured) -> Self {
        Self { stacks: Stacks::new(measured) }
    }

    /// The start of readings that part at `fork`. It is dead for two that begin at two starts.
    pub fn parting(&self, fork: StateId, branches: [StateId; 2]) -> Option<Move<Self>> {
        let own = self.stacks.measured.of(fork);
        let pair = Pair { threads: branches.map(Thread::at), base: own.routine, marks: EVEN };
        Some((self.settled(pair)?, 2 * own.before, Some(Label::Part(fork, branches))))
    }

    fn state(&self, thread: Thread) -> &'a State {
        &self.stacks.measured.network[thread.state]
    }

    /// The pair after all marks and returns that leave no choice, unless no letter suits both.
    fn settled(&self, mut pair: Pair) -> Option<Pair> {
        loop {
            let before = pair;
            for thread in &mut pair.threads {
                if pair.marks == Marks::Different {
                    thread.state = self.stacks.measured.of(thread.state).bare;
                }
                *thread = self.stacks.returned(*thread);
            }
            if let (true, Marks::Same { lead, is_uneven }) = (before == pair, pair.marks) {
                pair.marks = self.compare(&mut pair.threads, lead, is_uneven);
            }
            if before == pair {
                let [a, b] = pair.threads.map(|thread| self.stacks.ahead(thread));
                return a.meets(b).then_some(pair);
            }
        }
    }

    /// Passes the next mark, if the threads are far enough on to tell what it comes to.
    fn compare(&self, threads: &mut [Thread; 2], lead: i8, is_uneven: bool) -> Marks {
        let states = threads.map(|thread| self.state(thread));
        let mut pass = |side: usize| threads[side].state = states[side].successors()[0];
        let closes =
            |side: usize| matches!(states[side], State::Step(Action::Mark(Mark::Close), _));
        let waits = |side: usize| matches!(states[side], State::Step(..) | State::Accept);
        let is_between = |side: usize| {
            matches!(
                states[side],
                State::Step(
                    Action::Read { is_skipped: true, .. }
                        | Action::Mark(Mark::Leaf(_) | Mark::LeafEnd),
                    _
                )
            )
        };
        let (same, debtor) = (Marks::Same { lead, is_uneven }, debtor(lead));
        match debtor {
            Some(side) if !waits(side) => return same,
            Some(side) if !closes(side) && !is_between(side) => return Marks::Different,
            _ => {}
        }
        if let Some(side) = debtor.into_iter().chain(0..2).find(|&side| closes(side)) {
            if debtor != Some(side) && (is_uneven || lead.unsigned_abs() == MOST_OWED) {
                return Marks::Different;
            }
            pass(side);
            return Marks::Same { lead: lead + if side == 0 { 1 } else { -1 }, is_uneven };
        }
        let marks = states.map(|state| match *state {
            State::Step(Action::Mark(mark), _) => Some(mark),
            _ => None,
        });
        match marks {
            _ if !waits(0) || !waits(1) => same,
            [None, None] => same,
            // Nodes may end where an operator's left operand does.
            [Some(Mark::Left { .. }), _] if is_uneven => Marks::Different,
            [a, b] if a == b => {
                (0..2).for_each(pass);
                same
            }
            _ => Marks::Different,
        }
    }

    /// `below` with a frame for `next`. Once marks no longer matter, a tail call needs none.
    fn frame(&mut self, next: StateId, below: StackId, marks: Marks) -> StackId {
        let bare = self.stacks.measured.of(next).bare;
        self.stacks.push(if marks == Marks::Different { bare } else { next }, below)
    }

    fn add(&self, moves: &mut Vec<Move<Self>>, pair: Pair, cost: u32, label: Option<Label>) {
        moves.extend(self.settled(pair).map(|pair| (pair, cost, label)));
    }

    fn try_callers(&mut self, pair: Pair, moves: &mut Vec<Move<Self>>) {
        let measured = self.stacks.measured;
        for &call in &measured.of(pair.base).callers {
            let (own, next) = (measured.of(call), measured.network[call].successors()[0]);
            let bottom = self.frame(next, StackId::EMPTY, pair.marks);
            let threads = pair.threads.map(|thread| self.stacks.onto(thread, bottom));
            let outer = Pair { threads, base: own.routine, ..pair };
            self.add(moves, outer, 2 * own.before, Some(Label::Caller(call)));
            self.stacks.work += 1;
        }
    }

    fn read(
        &self,
        mut pair: Pair,
        steps: [(Letters, bool, StateId); 2],
        moves: &mut Vec<Move<Self>>,
    ) {
        if steps[0].0.common(steps[1].0).is_none() {
            return;
        }
        if let Marks::Same { is_uneven, .. } = &mut pair.marks {
            *is_uneven = steps[0].1 != steps[1].1 || *is_uneven && steps[0].1;
        }
        (0..2).for_each(|side| pair.threads[side].state = steps[side].2);
        self.add(moves, pair, 2, None);
    }
}

impl System for Pairs<'_> {
    type Config = Pair;
    type Label = Label;

    const IS_GREEDY: bool = false;

    fn estimate(&self, pair: Pair) -> u32 {
        let [a, b] = pair.threads.map(|thread| self.stacks.length(thread));
        a + b + 2 * self.stacks.measured.of(pair.base).context
    }

    fn expand(&mut self, mut pair: Pair, is_root: bool, moves: &mut Vec<Move<Self>>) -> Turn<Pair> {
        let Pair { threads, marks, .. } = pair;
        let states = threads.map(|thread| self.state(thread));
        let have_met = threads[0] == threads[1] || matches!(states, [State::Accept, State::Accept]);
        match marks {
            Marks::Different if is_root && have_met => return Turn::Accept,
            // If they part again, that is another search's, with a shorter text before it.
            EVEN if is_root && have_met => return Turn::Nothing,
            _ => {}
        }
        if threads.iter().all(|&thread| self.stacks.nests(thread)) {
            let tops = threads.map(|thread| self.stacks.inner(thread));
            return Turn::Call(Pair { threads: tops, base: StateId::DEAD, marks });
        }
        let urgency = |side: usize| match states[side] {
            State::Step(..) | State::Accept => 0,
            _ if matches!(marks, Marks::Same { lead, .. } if debtor(lead) == Some(side)) => 5,
            State::Fork(_) => 4,
            State::Return => 3,
            State::Call { .. } => 2 - u8::from(self.stacks.nests(threads[side])),
        };
        let urgency = [0, 1].map(urgency);
        let side = usize::from(urgency[1] > urgency[0]);
        match *states[side] {
            State::Fork(ref branches) => {
                let other = self.stacks.ahead(threads[1 - side]);
                self.stacks.work += branches.len() as u64 / 8;
                for &state in branches {
                    pair.threads[side].state = state;
                    if self.stacks.ahead(pair.threads[side]).meets(other) {
                        self.add(moves, pair, 0, Some(Label::Branch(side as u8, state)));
                    }
                }
            }
            State::Return if is_root => self.try_callers(pair, moves),
            State::Return => return Turn::Return,
            State::Call { .. } => {
                for each in (0..2).filter(|&each| urgency[each] == urgency[side]) {
                    if let State::Call { entry, next } = *states[each] {
                        let below = self.frame(next, threads[each].below, marks);
                        pair.threads[each] = Thread { state: entry, below };
                    }
                }
                self.add(moves, pair, 0, None);
            }
            State::Step(..) | State::Accept => {
                let steps = states.map(|state| match *state {
                    State::Step(Action::Read { letters, is_skipped }, next) => {
                        Some((letters, is_skipped, next))
                    }
                    _ => None,
                });
                if let [Some(a), Some(b)] = steps {
                    self.read(pair, [a, b], moves);
                }
            }
        }
        Turn::Nothing
    }

    fn resume(&mut self, caller: Pair, exit: Pair) -> Option<Pair> {
        let onto = |side: usize| {
            self.stacks.onto(exit.threads[side], self.stacks.outer(caller.threads[side]))
        };
        let threads = [0, 1].map(onto);
        self.settled(Pair { threads, base: caller.base, marks: exit.marks })
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.stacks.work)
    }
}
