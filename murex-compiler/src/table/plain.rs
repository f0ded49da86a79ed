//! The deterministic table as a plain value, which the later stages refine.

pub use murex_runtime::private::{Action, Frame, Link, Row, State, StateRecord};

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

    /// Puts states that take about as many bytes side by side. Those are mostly copies of one state
    /// for different contexts, as with the inside of a string, and then share a cache line in each
    /// column.
    pub fn clustered(self) -> Self {
        let mut sizes = vec![0; self.class_count()];
        self.classes.iter().for_each(|&class| sizes[usize::from(class)] += 1);
        let mut order: Vec<_> = (0..self.steps.len()).collect();
        order[..self.closed].sort_by_cached_key(|&state| {
            let taken = self.steps[state].iter().zip(&sizes).filter(|(a, _)| **a != Action::Reject);
            std::cmp::Reverse(taken.map(|(_, size)| size).sum::<usize>())
        });
        let mut numbers = vec![0; order.len()];
        order.iter().enumerate().for_each(|(number, &state)| numbers[state] = number as u16);
        self.select(&order, &numbers)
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
