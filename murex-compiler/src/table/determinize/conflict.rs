//! Explains a conflict: a short input that reaches it, and the rules whose calls pile up there.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Obstacle;
use super::explore::{Exploration, START};
use super::threads::{Item, Thread};
use crate::table::{Action, Frame, State};

/// The most steps that one search tries.
const MAX_STEPS: usize = 150_000;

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

    let (mut seen, mut steps) = (FxHashSet::default(), 0);
    let mut choices = vec![None; exploration.expansions.len()];
    let mut queue = VecDeque::from([(START, Vec::new(), Vec::new())]);
    while let Some((state, stack, input)) = queue.pop_front().filter(|_| steps < MAX_STEPS) {
        let choices =
            choices[usize::from(state.0)].get_or_insert_with(|| worth_trying(exploration, state));
        steps += choices.len();
        for &class in &*choices {
            let byte = samples[class];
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

/// A class for each thing that `state` can do. After unwinding, the class matters again.
fn worth_trying(exploration: &Exploration, state: State) -> Vec<usize> {
    let actions = exploration.expansions[usize::from(state.0)].iter().flat_map(|e| &e.actions);
    let mut seen = FxHashSet::from_iter([Action::Reject]);
    let novel =
        actions.enumerate().filter(|(_, a)| matches!(a, Action::Unwind(_)) || seen.insert(**a));
    novel.map(|(class, _)| class).collect()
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

/// The rules on either side of each of the thread's calls, from the outside in.
fn rules(exploration: &mut Exploration, thread: Thread) -> Vec<Arc<str>> {
    let threads = &mut exploration.subsets.threads;
    let items = threads.items(thread).0;
    let calls = items.split(|&item| item == Item::Mark).rev();
    let ends = calls.flat_map(|call| [call.last(), call.first()]).flatten();
    let names = ends.filter_map(|item| match *item {
        Item::Symbol(symbol) => threads.pushdown.symbol(symbol).rule.clone(),
        Item::Tag { .. } | Item::Mark => None,
    });
    let mut seen = FxHashSet::default();
    names.filter(|name| seen.insert(name.clone())).collect()
}
