//! The deterministic table as a plain value, which the later stages refine.

use std::cmp::Reverse;

pub use murex_runtime::private::{Action, Frame, Link, Row, State, StateRecord};

use crate::term::ByteSet;

/// The deterministic table.
#[derive(Clone, Debug)]
pub struct Table {
    /// Each byte's column.
    pub classes: [u8; 256],
    pub start: State,
    /// For each state, its action in each column.
    pub steps: Vec<Vec<Action>>,
    pub records: Vec<StateRecord>,
    /// For each row, the state that each frame leads to. None is a hand-over, or cannot happen.
    pub returns: Vec<Vec<Option<State>>>,
    pub frames: usize,
    /// The states below this number stay on the table for as long as they do not return.
    pub closed: usize,
    /// What the general engine needs to take over; none if it never does.
    pub spelling: Option<Spelling>,
}

impl Table {
    pub fn class_count(&self) -> usize {
        self.steps[0].len()
    }

    /// The bytes of each class.
    pub fn class_sets(&self) -> Vec<ByteSet> {
        let mut sets = vec![ByteSet::EMPTY; self.class_count()];
        for (byte, &class) in (0..=u8::MAX).zip(&self.classes) {
            sets[usize::from(class)] |= ByteSet::single(byte);
        }
        sets
    }

    /// For each state, the bytes that leave it as it is.
    pub fn idle_bytes(&self) -> Vec<ByteSet> {
        let classes = self.class_sets();
        let of_state = |(state, actions): (usize, &Vec<Action>)| {
            let mut idle = ByteSet::EMPTY;
            for (action, &class) in actions.iter().zip(&classes) {
                if matches!(action, Action::Shift(next) if next.0 as usize == state) {
                    idle |= class;
                }
            }
            idle
        };
        self.steps.iter().enumerate().map(of_state).collect()
    }

    /// The most frames that a state holds.
    pub fn window(&self) -> usize {
        self.records.iter().map(|record| record.held.into()).max().unwrap_or(0)
    }

    /// The table of the `kept` states in that order, closed before open. `numbers` gives every old
    /// state's new number.
    pub fn select(mut self, kept: &[usize], numbers: &[u16]) -> Self {
        let renumber = |state: &mut State| state.0 = numbers[usize::from(state.0)];
        self.steps = kept.iter().map(|&state| std::mem::take(&mut self.steps[state])).collect();
        self.records = kept.iter().map(|&state| self.records[state]).collect();
        self.closed = kept.partition_point(|&state| state < self.closed);
        for actions in &mut self.steps {
            for action in actions {
                if let Action::Shift(next) | Action::Push(next, _) = action {
                    renumber(next);
                }
            }
        }
        self.returns.iter_mut().flatten().flatten().for_each(renumber);
        renumber(&mut self.start);
        if let Some(Spelling { states, resumptions, .. }) = &mut self.spelling {
            *states = kept.iter().map(|&state| std::mem::take(&mut states[state])).collect();
            resumptions.iter_mut().for_each(|(_, state)| renumber(state));
        }
        self
    }

    /// The same table with its states in this order, which keeps the closed before the open.
    pub fn reordered(self, order: &[usize]) -> Self {
        let mut numbers = vec![0; order.len()];
        order.iter().enumerate().for_each(|(number, &state)| numbers[state] = number as u16);
        self.select(order, &numbers)
    }

    /// Puts states that take the same groups of bytes side by side, and those that take the most
    /// bytes first. They are mostly copies of one state for different contexts, as with the inside of
    /// a string. Their wide steps then share a cache line, and leave few gaps.
    pub fn clustered(self) -> Self {
        let sizes: Vec<_> = self.class_sets().iter().map(|set| set.len()).collect();
        let mut classes: Vec<_> = (0..sizes.len()).collect();
        classes.sort_by_key(|&class| Reverse(sizes[class]));
        let mut order: Vec<_> = (0..self.steps.len()).collect();
        let mut ranks = vec![0u16; order.len()];
        // Each round looks one byte further.
        for _ in 0..4 {
            let key = |state: usize| {
                let (actions, mut taken) = (&self.steps[state][..], 0);
                let mut after = vec![u16::MAX; classes.len()];
                for (after, &class) in after.iter_mut().zip(&classes) {
                    *after = match actions[class] {
                        Action::Reject => continue,
                        Action::Shift(next) | Action::Push(next, _) => ranks[next.0 as usize],
                        _ => 0,
                    };
                    taken += sizes[class];
                }
                (ranks[state], Reverse(taken), after)
            };
            let keys: Vec<_> = (0..self.closed).map(key).collect();
            order[..self.closed].sort_by_key(|&state| &keys[state]);
            for (rank, alike) in
                order[..self.closed].chunk_by(|&a, &b| keys[a] == keys[b]).enumerate()
            {
                alike.iter().for_each(|&state| ranks[state] = rank as u16);
            }
        }
        self.reordered(&order)
    }
}

/// The threads that states and frames stand for, each by its index in `links`.
#[derive(Clone, Debug, Default)]
pub struct Spelling {
    pub links: Vec<Link>,
    pub states: Vec<Vec<u32>>,
    /// For each frame, the threads beneath each tag.
    pub frames: Vec<Vec<Vec<u32>>>,
    /// Threads on one tag, and a state in which the table can take over from them.
    pub resumptions: Vec<(Vec<u32>, State)>,
}
