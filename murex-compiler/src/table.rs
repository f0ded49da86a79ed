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
