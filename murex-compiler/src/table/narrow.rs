//! Gives up wide steps inside characters, where a table has no room for them in all its states.
//!
//! Each place where a name of any script can stand has dozens of states that wait for the rest of
//! a character. They are most of such a table, and most inputs seldom come to them.

use crate::table::{Action, Table};
use crate::term::ByteSet;

/// A state that takes this much of printable ASCII reads free text, as in a string or a comment.
const FREE_TEXT: usize = 80;

/// The characters that keep their wide steps. Each level has those of the ones above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Characters {
    Ascii,
    InFreeText,
    OfTwoBytes,
    All,
}

impl Table {
    /// For each state, whether it is closed and inside no character but the `kept`.
    pub fn within(&self, kept: Characters) -> Vec<bool> {
        let sets = self.class_sets();
        let classes_of = |first, last| {
            let range = ByteSet::range(first, last);
            let counts = sets.iter().map(|&set| (set & range).len());
            counts.enumerate().filter(|&(_, count)| count > 0).collect::<Vec<_>>()
        };
        let taken = |state: usize, classes: &[(usize, usize)]| -> usize {
            let actions = &self.steps[state];
            classes.iter().filter(|pair| actions[pair.0] != Action::Reject).map(|pair| pair.1).sum()
        };
        let [ascii, printable, leading, leading_two] =
            [(0, 0x7F), (b' ', b'~'), (0xC0, 0xFF), (0xC0, 0xDF)].map(|(a, b)| classes_of(a, b));
        let is_inside = |state| {
            taken(state, &ascii) + taken(state, &leading) == 0
                && self.steps[state].iter().any(|&action| action != Action::Reject)
        };
        let mut stays: Vec<_> = (0..self.steps.len())
            .map(|state| kept == Characters::All || !is_inside(state))
            .collect();

        let mut pending: Vec<_> = (0..self.closed).collect();
        pending.retain(|&state| kept > Characters::Ascii && taken(state, &printable) >= FREE_TEXT);
        while let Some(state) = pending.pop() {
            for action in &self.steps[state] {
                if let Action::Shift(next) = action
                    && !std::mem::replace(&mut stays[usize::from(next.0)], true)
                {
                    pending.push(next.0.into());
                }
            }
        }
        for actions in self.steps[..self.closed].iter().filter(|_| kept == Characters::OfTwoBytes) {
            for &(class, _) in &leading_two {
                if let Action::Shift(next) = actions[class] {
                    stays[usize::from(next.0)] = true;
                }
            }
        }
        stays[self.closed..].fill(false);
        stays
    }

    /// The same table, in which those states alone are closed that it is said of.
    pub fn narrowed(self, is_closed: &[bool]) -> Self {
        let mut order: Vec<_> = (0..self.steps.len()).collect();
        order.sort_by_key(|&state| !is_closed[state]);
        let closed = order.partition_point(|&state| is_closed[state]);
        Self { closed, ..self.reordered(&order) }
    }
}
