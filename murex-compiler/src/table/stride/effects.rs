//! What a group of bytes does to one state: a shift, or a change to the top of the stack.
//!
//! An *entry* is a number: a state to shift to or, counting on from the states, an [`Effect`].

use murex_runtime::private::Outcome;
use rustc_hash::FxHashMap;

use super::Column;
use crate::table::{Action, Frame, State, Table};

/// The entry of a state that has no wide step.
pub const NONE: u16 = u16::MAX;
/// The most outcomes in all effects together. With the length of a column, that fits an emitted entry.
const MAX_OUTCOMES: usize = 1 << 14;
/// A table with more frames, or more states, has no effects, and takes single steps at brackets.
const MAX_FRAMES: usize = 32;
const MAX_STATES: usize = 1 << 13;

/// What happens for each frame that may be on top of the stack; none where it takes single steps.
pub type Effect = Vec<Option<Outcome>>;

pub struct Effects {
    /// The states that have wide steps.
    pub states: usize,
    pub list: Vec<Effect>,
    frames: usize,
    entries: FxHashMap<Effect, u16>,
}

impl Effects {
    pub fn new(table: &Table) -> Self {
        let fits = table.frames <= MAX_FRAMES && table.closed <= MAX_STATES;
        let frames = if fits { table.frames } else { 0 };
        Self { states: table.closed, list: Vec::new(), frames, entries: FxHashMap::default() }
    }

    /// The number of entries so far.
    pub fn entries(&self) -> usize {
        self.states + self.list.len()
    }

    /// The entry for one byte.
    pub fn single(&mut self, table: &Table, state: usize, class: usize) -> u16 {
        let action = table.steps[state][class];
        let back = |row: usize, top: usize| table.returns[row][top];
        let shift = |next| Outcome { next, pops: false, pushes: [None; 2] };
        let outcome = |top| match action {
            Action::Push(next, frame) => shift(next).push(frame),
            Action::Pop(row) => shift(back(row.0.into(), top)?).pop(),
            Action::Unwind(row) => {
                match table.steps[usize::from(back(row.0.into(), top)?.0)][class] {
                    Action::Shift(next) => shift(next).pop(),
                    Action::Push(next, frame) => shift(next).pop()?.push(frame),
                    _ => None,
                }
            }
            Action::Reject | Action::HandOver | Action::Shift(_) => None,
        };
        match action {
            Action::Shift(next) if usize::from(next.0) < self.states => next.0,
            Action::Reject | Action::HandOver | Action::Shift(_) => NONE,
            _ => {
                let wide = |outcome: &Outcome| usize::from(outcome.next.0) < self.states;
                self.entry((0..self.frames).map(|top| outcome(top).filter(wide)).collect())
            }
        }
    }

    /// For each of the lowest `entries` entries, the entry for it and then the column `back`.
    pub fn then(&mut self, entries: usize, back: &Column) -> Vec<u16> {
        let mut after = vec![NONE; entries];
        back.iter().for_each(|&[from, to]| after[usize::from(from)] = to);
        for entry in self.states..entries {
            let effect = &self.list[entry - self.states];
            let next = |outcome: &Outcome| after[usize::from(outcome.next.0)];
            if effect.iter().flatten().any(|outcome| next(outcome) != NONE) {
                let outcomes = effect.iter().enumerate().map(|(top, outcome)| {
                    outcome.and_then(|outcome| self.go_on(outcome, top, next(&outcome)))
                });
                after[entry] = self.entry(outcomes.collect());
            }
        }
        after
    }

    /// `before`, which happened with `top` on the stack, and then `entry`.
    fn go_on(&self, before: Outcome, top: usize, entry: u16) -> Option<Outcome> {
        let Some(effect) = usize::from(entry).checked_sub(self.states) else {
            return Some(Outcome { next: State(entry), ..before });
        };
        let top = match before.pushes {
            [_, Some(Frame(frame))] | [Some(Frame(frame)), _] => frame.into(),
            // If `top` is gone, what is beneath is unknown. But an outcome that does not pop is the
            // same for every frame, and a second pop fails below.
            _ => top,
        };
        let more = self.list.get(effect)?[top]?;
        let outcome = Outcome { next: more.next, ..if more.pops { before.pop()? } else { before } };
        more.pushes.into_iter().flatten().try_fold(outcome, Outcome::push)
    }

    fn entry(&mut self, effect: Effect) -> u16 {
        let Some(&some) = effect.iter().flatten().next() else { return NONE };
        if !some.pops && some.pushes[0].is_none() && effect.iter().all(|&o| o == Some(some)) {
            return some.next.0;
        }
        if let Some(&known) = self.entries.get(&effect) {
            return known;
        }
        if (self.list.len() + 1) * self.frames > MAX_OUTCOMES {
            return NONE;
        }
        let entry = self.entries() as u16;
        self.list.push(effect.clone());
        self.entries.insert(effect, entry);
        entry
    }
}
