//! Gives up wide steps inside characters, where a table has no room for them in all its states.
//!
//! Each place where a name of any script can stand has dozens of states that wait for the rest of
//! a character. They are most of such a table, and most inputs seldom come to them.

use crate::table::{Action, Table};

/// A state that takes this much of printable ASCII reads free text, as in a string or a comment.
const FREE_TEXT: usize = 80;

impl Table {
    /// The same table, in which no state inside a character is closed, except `in_free_text`.
    pub fn narrowed(self, in_free_text: bool) -> Self {
        let taken = |state: usize, first: u8, last: u8| {
            let classes = &self.classes[usize::from(first)..=usize::from(last)];
            classes.iter().filter(|&&c| self.steps[state][usize::from(c)] != Action::Reject).count()
        };
        let is_whole = |state| taken(state, 0, 0x7F) + taken(state, 0xC0, 0xFF) > 0;
        let mut stays: Vec<_> = (0..self.steps.len()).map(is_whole).collect();
        let mut pending: Vec<_> = (0..self.closed).filter(|_| in_free_text).collect();
        pending.retain(|&state| taken(state, b' ', b'~') >= FREE_TEXT);
        while let Some(state) = pending.pop() {
            for action in &self.steps[state] {
                if let Action::Shift(next) = action
                    && !std::mem::replace(&mut stays[usize::from(next.0)], true)
                {
                    pending.push(next.0.into());
                }
            }
        }

        let mut order: Vec<_> = (0..self.closed).filter(|&state| stays[state]).collect();
        let closed = order.len();
        order.extend((0..self.steps.len()).filter(|&state| state >= self.closed || !stays[state]));
        let mut numbers = vec![0; order.len()];
        order.iter().enumerate().for_each(|(number, &state)| numbers[state] = number as u16);
        Self { closed, ..self.select(&order, &numbers) }
    }
}
