//! Explains a conflict: a short input that reaches it, and the rules whose calls pile up there.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Obstacle;
use super::explore::{Exploration, START};
use super::threads::{Item, Thread};
use crate::table::{Action, Frame, State};

/// The most bytes that one search tries, in all configurations together.
const MAX_STEPS: usize = 200_000;

/// A search that tells stacks apart by few frames gets far, and one that uses more misses less.
pub fn find(exploration: &mut Exploration) -> Option<Obstacle> {
    [1, 2, 4].into_iter().find_map(|frames| search(exploration, frames))
}

/// Runs the table breadth first, on real stacks, until it has to hand over. Stacks that agree on
/// their top `frames` count as one.
fn search(exploration: &mut Exploration, frames: usize) -> Option<Obstacle> {
    let classes = &exploration.subsets.threads.pushdown.classes;
    let readable =
        |byte: &u8| (!byte.is_ascii_alphanumeric(), !byte.is_ascii_graphic(), *byte != b' ');
    let samples: Vec<_> = classes.iter().filter_map(|c| c.iter().min_by_key(readable)).collect();

    let mut seen = FxHashSet::default();
    let mut queue = VecDeque::from([(START, Vec::new(), Vec::new())]);
    while let Some((state, stack, input)) =
        queue.pop_front().filter(|_| seen.len() * samples.len() < MAX_STEPS)
    {
        for (class, &byte) in samples.iter().enumerate() {
            let input = || [&input[..], &[byte]].concat();
            match step(exploration, state, &stack, class) {
                Some(Ok((state, stack))) => {
                    let top = stack[stack.len().saturating_sub(frames)..].to_vec();
                    if seen.insert((state, top)) {
                        queue.push_back((state, stack, input()));
                    }
                }
                Some(Err(thread)) => {
                    let rules = rules(exploration, thread);
                    return Some(Obstacle::Conflict { rules, input: input() });
                }
                None => {}
            }
        }
    }
    None
}

/// The next configuration or a thread in conflict; none for a rejection or for what is unexplored.
fn step(
    exploration: &Exploration,
    mut state: State,
    mut stack: &[Frame],
    class: usize,
) -> Option<Result<(State, Vec<Frame>), Thread>> {
    loop {
        let expansion = exploration.expansions[usize::from(state.0)].as_ref()?;
        let action = expansion.actions[class];
        let row = match action {
            Action::Reject => return None,
            Action::HandOver => return expansion.overflow.map(Err),
            Action::Shift(next) => return Some(Ok((next, stack.to_vec()))),
            Action::Push(next, frame) => return Some(Ok((next, [stack, &[frame]].concat()))),
            Action::Pop(row) | Action::Unwind(row) => row,
        };
        match *exploration.returns.get(&(row, *stack.split_off_last()?))? {
            Ok(next) if action == Action::Unwind(row) => state = next,
            outcome => return Some(outcome.map(|next| (next, stack.to_vec()))),
        }
    }
}

/// The rules of the thread's symbols, from the outside in.
fn rules(exploration: &mut Exploration, thread: Thread) -> Vec<Arc<str>> {
    let threads = &mut exploration.subsets.threads;
    let mut seen = FxHashSet::default();
    let names = threads.items(thread).0.into_iter().rev().filter_map(|item| match item {
        Item::Symbol(symbol) => threads.pushdown.symbol(symbol).rule.clone(),
        Item::Tag { .. } | Item::Mark => None,
    });
    names.filter(|name| seen.insert(name.clone())).take(8).collect()
}
