//! Cuts the stacks of a state's threads, and puts them together again.

use alloc::vec::Vec;

use super::stacks::Stack;
use super::{Caller, Frame, Lists, Outcome, State, Thread, Threads};
use crate::tree::format::{Choice, Link, MarkList};

/// The survivors of a step, in two parts.
#[derive(Default)]
pub struct Cut {
    callers: Vec<Caller>,
    pub(super) groups: Lists<Thread>,
    /// For each group, where the threads of each of its callers begin among the survivors.
    starts: Vec<Vec<usize>>,
}

impl Threads {
    /// Each survivor's stack is cut above its `lower` part.
    pub(super) fn cut(&mut self, lower: &[Stack]) -> Cut {
        let (mut cut, mut upper, mut start) = (Cut::default(), Vec::new(), 0);
        for run in lower.chunk_by(|a, b| a == b) {
            upper.clear();
            for thread in &self.survivors[start..start + run.len()] {
                let stack =
                    self.stacks.rebase(thread.stack, run[0], Stack::bottom(0), &mut self.work);
                upper.push(Thread { stack, ..*thread });
            }
            let group = cut.groups.intern(&upper);
            cut.starts.resize(cut.groups.count(), Vec::new());
            cut.starts[group as usize].push(start);
            cut.callers.push(Caller { stack: run[0], group });
            start += run.len();
        }
        cut
    }

    pub(super) fn push(&mut self, Cut { callers, groups, starts }: Cut) -> Outcome {
        self.survivors.clear();
        let links = core::mem::take(&mut self.links);
        let (count, mut by_caller) = (groups.elements().len(), Vec::new());
        for (group, starts) in (0..).zip(&starts) {
            let (old, new) = (Stack::bottom(0), Stack::bottom(group));
            for (index, thread) in groups.get(group).iter().enumerate() {
                let stack = self.stacks.rebase(thread.stack, old, new, &mut self.work);
                self.survivors.push(Thread { stack, ..*thread });
                if let [start] = starts[..] {
                    self.links.push(links[start + index]);
                } else {
                    let origin = (count + by_caller.len()) as u32;
                    let marks = MarkList::of(Choice::Among(starts.len() as u32));
                    self.links.push(Link { origin, marks });
                    by_caller.extend(starts.iter().map(|start| links[start + index]));
                }
            }
        }
        self.links.append(&mut by_caller);
        Outcome::Push(self.state(), Frame(self.frames.intern(&callers)))
    }

    /// The state that `state` over `frame` stands for. If threads were `dropped` over the frame, a
    /// group's second caller may come after one of them, and is dropped with all that follow.
    pub fn unwind(&mut self, state: State, frame: Frame, dropped: bool) -> State {
        self.begin();
        let (threads, callers) =
            (self.states.get(state.0).to_vec(), self.frames.get(frame.0).to_vec());
        let groups = callers.iter().map(|caller| caller.group as usize + 1).max().unwrap_or(0);
        let (mut sizes, mut ranks) = (alloc::vec![0; groups], alloc::vec![0; groups]);
        callers.iter().for_each(|caller| sizes[caller.group as usize] += 1);
        for Caller { stack: new, group } in callers {
            let rank = &mut ranks[group as usize];
            if dropped && *rank > 0 || self.survivors.len() >= self.max_threads {
                self.drops += 1;
                break;
            }
            let choice = (sizes[group as usize] > 1).then_some(Choice::Made(*rank));
            let marks = choice.map_or(MarkList::EMPTY, MarkList::of);
            *rank += 1;
            self.work += threads.len() / 8;
            for (origin, thread) in (0..).zip(&threads) {
                if self.stacks.group(thread.stack) == group {
                    let old = Stack::bottom(group);
                    let stack = self.stacks.rebase(thread.stack, old, new, &mut self.work);
                    self.survive(Thread { stack, ..*thread }, origin, |_| marks);
                }
            }
        }
        self.state()
    }
}
