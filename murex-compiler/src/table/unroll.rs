//! Moves the top of the stack into the state, so that most brackets are plain shifts.
//!
//! A stack action is a branch that the processor cannot foresee, and it breaks a wide step. So a
//! state also holds a *window* of the top few frames. A push fills the window and a pop empties it.
//! The real stack is touched when a push finds the window full, or a pop finds it empty; nesting
//! that goes up and down by less than the window never does.

use crate::id::{Id, Interner, id};
use crate::table::{Action, Frame, State, StateRecord, Table};

id!(Window);

/// The table with a window of `width` frames, unless that needs more than `max_states`. A table
/// that hands over is not unrolled, as its states would need a spelling.
pub fn unroll(table: &Table, width: usize, max_states: usize) -> Option<Table> {
    if table.frames == 0 || table.spelling.is_some() || table.steps.len() >= max_states {
        return None;
    }
    Product::new(table, width).build(max_states)
}

struct Product<'a> {
    table: &'a Table,
    width: usize,
    windows: Interner<Window, Vec<Frame>>,
    /// For each window, the number of each state with it.
    numbers: Vec<Vec<Option<State>>>,
    pairs: Vec<(State, Window)>,
}

impl<'a> Product<'a> {
    fn new(table: &'a Table, width: usize) -> Self {
        Self { table, width, windows: Interner::default(), numbers: Vec::new(), pairs: Vec::new() }
    }

    fn build(mut self, max_states: usize) -> Option<Table> {
        let table = self.table;
        let empty = self.windows.intern(Vec::new());
        let start = self.state(table.start, empty);
        let mut returns = vec![vec![None; table.frames]; table.returns.len()];
        let mut spilled = vec![false; table.frames];
        let (mut steps, mut records) = (Vec::new(), Vec::new());
        while let Some(&(state, window)) = self.pairs.get(steps.len()) {
            if self.pairs.len() > max_states {
                return None;
            }
            let mut actions = table.steps[usize::from(state.0)].clone();
            for (class, action) in actions.iter_mut().enumerate() {
                *action = self.action(*action, class, window);
                if let Action::Push(_, Frame(frame)) = *action
                    && !std::mem::replace(&mut spilled[usize::from(frame)], true)
                {
                    for (new, old) in returns.iter_mut().zip(&table.returns) {
                        let back = old[usize::from(frame)];
                        new[usize::from(frame)] = back.map(|back| self.state(back, empty));
                    }
                }
            }
            steps.push(actions);
            let held = self.windows[window].len() as u8;
            records.push(StateRecord { held, ..table.records[usize::from(state.0)] });
        }
        let (classes, frames, closed) = (table.classes, table.frames, steps.len());
        Some(Table { classes, start, steps, records, returns, frames, closed, spelling: None })
    }

    fn state(&mut self, state: State, window: Window) -> State {
        if self.numbers.len() <= window.index() {
            self.numbers.resize(window.index() + 1, vec![None; self.table.steps.len()]);
        }
        *self.numbers[window.index()][usize::from(state.0)].get_or_insert_with(|| {
            self.pairs.push((state, window));
            State(self.pairs.len() as u16 - 1)
        })
    }

    fn action(&mut self, action: Action, class: usize, window: Window) -> Action {
        match action {
            Action::Reject | Action::HandOver => action,
            Action::Shift(next) => Action::Shift(self.state(next, window)),
            Action::Push(next, frame) => {
                let mut frames = [&self.windows[window][..], &[frame]].concat();
                let spilled = (frames.len() > self.width).then(|| frames.remove(0));
                let window = self.windows.intern(frames);
                let next = self.state(next, window);
                spilled.map_or(Action::Shift(next), |frame| Action::Push(next, frame))
            }
            Action::Pop(row) | Action::Unwind(row) => {
                let mut frames = self.windows[window].clone();
                let Some(frame) = frames.pop() else { return action };
                let window = self.windows.intern(frames);
                match self.table.returns[usize::from(row.0)][usize::from(frame.0)] {
                    // No input has this frame on top in this state.
                    None => Action::Reject,
                    Some(back) if action == Action::Pop(row) => {
                        Action::Shift(self.state(back, window))
                    }
                    Some(back) => {
                        self.action(self.table.steps[usize::from(back.0)][class], class, window)
                    }
                }
            }
        }
    }
}
