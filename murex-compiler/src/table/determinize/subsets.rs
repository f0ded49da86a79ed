//! The subset construction's single steps: what a set of threads does on a byte or with a frame.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::threads::{Label, Thread, Threads};
use crate::automaton::lookahead::Pushdown;
use crate::id::Id;
use crate::table::{Action, Frame, Row, State};

/// A set of threads, in ascending order.
pub type Subset = Vec<Thread>;

/// A state's action for each byte class, and the threads that made any of them a hand-over.
pub struct Expansion {
    pub actions: Vec<Action>,
    /// The same actions without repeats, rejections and hand-overs.
    pub distinct: Vec<Action>,
    pub overflow: Option<Thread>,
}

/// Numbers sets of threads as states, frames and rows.
pub struct Subsets<'a> {
    pub threads: Threads<'a>,
    pub states: Vec<Subset>,
    /// For each frame, the threads beneath each tag.
    pub frames: Vec<Vec<Subset>>,
    /// The sets that pop a frame. Some of their threads are finished.
    pub rows: Vec<Subset>,
    /// What it takes to get to each set that a byte has led to.
    arrivals: FxHashMap<Subset, Action>,
    state_ids: FxHashMap<Subset, State>,
    row_ids: FxHashMap<Subset, Row>,
    /// A byte of each class, and the classes in each label.
    samples: Vec<u8>,
    label_classes: Vec<Vec<usize>>,
    /// For each thread, the last expansion that came by.
    visits: Vec<usize>,
}

impl<'a> Subsets<'a> {
    pub fn new(pushdown: &'a Pushdown, max_marks: u32) -> Self {
        Self {
            threads: Threads::new(pushdown, max_marks),
            states: Vec::new(),
            frames: Vec::new(),
            rows: Vec::new(),
            arrivals: FxHashMap::default(),
            state_ids: FxHashMap::default(),
            row_ids: FxHashMap::default(),
            samples: pushdown.classes.iter().filter_map(|class| class.iter().next()).collect(),
            label_classes: Vec::new(),
            visits: Vec::new(),
        }
    }

    pub fn state(&mut self, threads: Subset) -> State {
        let threads = self.canonical(threads);
        *self.state_ids.entry(threads).or_insert_with_key(|threads| {
            self.states.push(threads.clone());
            State(self.states.len() as u16 - 1)
        })
    }

    fn row(&mut self, threads: Subset) -> Row {
        let threads = self.canonical(threads);
        *self.row_ids.entry(threads).or_insert_with_key(|threads| {
            self.rows.push(threads.clone());
            Row(self.rows.len() as u16 - 1)
        })
    }

    fn canonical(&mut self, mut threads: Subset) -> Subset {
        self.threads.work += 8 + 2 * threads.len();
        if threads.len() > 1 {
            threads.sort_unstable();
            threads.dedup();
        }
        threads
    }

    /// Derives every thread of `state`, or gives up once the work has passed `budget`.
    pub fn expand(&mut self, state: State, budget: usize) -> Option<Expansion> {
        let stamp = usize::from(state.0) + 1;
        let mut pending = self.states[usize::from(state.0)].clone();
        let mut reactions: Vec<Reaction> = Vec::new();
        let mut slots: Vec<Option<usize>> = Vec::new();
        let mut overflow = None;
        while let Some(thread) = pending.pop() {
            if self.visits.len() <= thread.index() {
                self.visits.resize(self.threads.len(), 0);
            }
            if std::mem::replace(&mut self.visits[thread.index()], stamp) == stamp {
                continue;
            }
            let options = self.threads.options(thread);
            self.threads.work += 2 + options.moves.len();
            if self.threads.work > budget {
                return None;
            }
            pending.extend_from_slice(&options.spontaneous);
            if slots.len() < self.threads.labels.len() {
                slots.resize(self.threads.labels.len(), None);
            }
            let mut slot = |reactions: &mut Vec<Reaction>, label: Label| {
                *slots[label.index()].get_or_insert_with(|| {
                    reactions.push(Reaction::new(label));
                    reactions.len() - 1
                })
            };
            for &(label, next) in &options.moves {
                let slot = slot(&mut reactions, label);
                reactions[slot].moved.push(next);
            }
            if let Some((label, tag)) = options.finish {
                let slot = slot(&mut reactions, label);
                reactions[slot].finished.push(tag);
            }
            if let Some(label) = options.overflow {
                let slot = slot(&mut reactions, label);
                reactions[slot].overflows = true;
                overflow = Some(thread);
            }
        }

        let (parts, part_of) = self.partition(&reactions);
        let mut distinct = Vec::new();
        let outcomes: Vec<_> = (parts.into_iter())
            .map(|(byte, members)| {
                let action = self.action(state, byte, members.iter().map(|&slot| &reactions[slot]));
                if !matches!(action, Action::Reject | Action::HandOver) {
                    distinct.push(action);
                }
                action
            })
            .collect();
        let overflow = overflow.filter(|_| outcomes.contains(&Action::HandOver));
        Some(Expansion {
            actions: part_of.iter().map(|&p| outcomes[p]).collect(),
            distinct,
            overflow,
        })
    }

    /// Groups the byte classes that are in the same labels. Gives a byte of each group with the
    /// indices of its `reactions`, and each class's group.
    fn partition(&mut self, reactions: &[Reaction]) -> (Vec<(u8, Vec<usize>)>, Vec<usize>) {
        for label in &self.threads.labels.values()[self.label_classes.len()..] {
            let classes = (0..self.samples.len()).filter(|&c| label.contains(self.samples[c]));
            self.label_classes.push(classes.collect());
        }
        // A tree in which the path to a class's node lists its reactions.
        struct Node {
            parent: usize,
            slot: usize,
            /// The child for the latest reaction that has one, and that reaction.
            child: (usize, usize),
            part: usize,
        }
        const NONE: usize = usize::MAX;
        let mut nodes = vec![Node { parent: NONE, slot: NONE, child: (NONE, NONE), part: NONE }];
        let mut part_of = vec![0; self.samples.len()];
        for (slot, reaction) in reactions.iter().enumerate() {
            let classes = &self.label_classes[reaction.label.index()];
            self.threads.work += 2 + classes.len() / 2;
            for &class in classes {
                let parent = part_of[class];
                if nodes[parent].child.1 != slot {
                    nodes[parent].child = (nodes.len(), slot);
                    nodes.push(Node { parent, slot, child: (NONE, NONE), part: NONE });
                }
                part_of[class] = nodes[parent].child.0;
            }
        }
        let mut parts = Vec::new();
        self.threads.work += part_of.len();
        for (entry, &byte) in part_of.iter_mut().zip(&self.samples) {
            if nodes[*entry].part == NONE {
                nodes[*entry].part = parts.len();
                let (mut node, mut slots) = (&nodes[*entry], Vec::new());
                while node.parent != NONE {
                    slots.push(node.slot);
                    node = &nodes[node.parent];
                }
                parts.push((byte, slots));
            }
            *entry = nodes[*entry].part;
        }
        (parts, part_of)
    }

    fn action<'e>(
        &mut self,
        state: State,
        byte: u8,
        reactions: impl Iterator<Item = &'e Reaction>,
    ) -> Action {
        let (mut moved, mut finished) = (Vec::new(), Vec::new());
        for reaction in reactions {
            if reaction.overflows {
                return Action::HandOver;
            }
            moved.extend_from_slice(&reaction.moved);
            finished.extend_from_slice(&reaction.finished);
        }
        if !finished.is_empty() {
            // The byte may belong beneath. Threads that can take it themselves go along.
            let threads = &self.states[usize::from(state.0)];
            self.threads.work += threads.len();
            finished.extend(threads.iter().filter(|&&t| self.threads.cell(t).first.contains(byte)));
            return Action::Unwind(self.row(finished));
        }
        if moved.is_empty() {
            return Action::Reject;
        }
        let moved = self.canonical(moved);
        if let Some(&known) = self.arrivals.get(&moved) {
            return known;
        }
        let action = if moved.iter().any(|&thread| self.threads.is_finished(thread)) {
            Action::Pop(self.row(moved.clone()))
        } else if moved.iter().all(|&thread| self.threads.cell(thread).marks > 0) {
            self.push(&moved)
        } else {
            Action::Shift(self.state(moved.clone()))
        };
        self.arrivals.insert(moved, action);
        action
    }

    /// Every thread is inside a call. The calls stay, and their callers become a frame in which
    /// calls with the same callers share a tag. The frame is new even if an equal one exists, so
    /// that it tells exactly which states can return through it.
    fn push(&mut self, threads: &[Thread]) -> Action {
        let mut callers: BTreeMap<_, Subset> = BTreeMap::new();
        for &thread in threads {
            let (top, caller) = self.threads.cut(thread);
            self.threads.work += 8;
            callers.entry(top).or_default().push(caller);
        }
        let (mut tags, mut tops) = (Vec::new(), Vec::new());
        for (top, callers) in callers {
            let callers = self.canonical(callers);
            let open_ended =
                top.last().is_some_and(|&s| self.threads.pushdown.symbol(s).open_ended);
            let accepting = open_ended && callers.iter().any(|&c| self.threads.cell(c).accepting);
            let tag = tags.iter().position(|known| *known == callers).unwrap_or(tags.len());
            self.threads.work += tag;
            if tag == tags.len() {
                tags.push(callers);
            }
            let tag = self.threads.tag(tag as u32, accepting);
            tops.push(self.threads.push(&top, tag));
        }
        self.frames.push(tags);
        Action::Push(self.state(tops), Frame(self.frames.len() as u16 - 1))
    }

    /// The state of a row's threads with the frame appended, or a thread that has grown too deep.
    pub fn after_pop(&mut self, row: Row, frame: Frame) -> Result<State, Thread> {
        let mut merged = Vec::new();
        for &thread in &self.rows[usize::from(row.0)] {
            let (items, tag) = self.threads.items(thread);
            for &caller in &self.frames[usize::from(frame.0)][tag as usize] {
                let thread = self.threads.append(&items, caller);
                if self.threads.cell(thread).marks > self.threads.max_marks {
                    return Err(thread);
                }
                merged.push(thread);
            }
        }
        Ok(self.state(merged))
    }
}

/// What the bytes of one label do to a state.
struct Reaction {
    label: Label,
    moved: Vec<Thread>,
    /// The tags of threads that may finish before the byte.
    finished: Vec<Thread>,
    overflows: bool,
}

impl Reaction {
    fn new(label: Label) -> Self {
        Self { label, moved: Vec::new(), finished: Vec::new(), overflows: false }
    }
}
