//! Makes a [`Table`] of what was explored. A step to a state that is left out is a hand-over.

use rustc_hash::FxHashMap;

use super::explore::{Exploration, START};
use super::threads::{Item, Thread, Threads};
use crate::table::{Action, Frame, Link, Row, Spelling, State, StateRecord, Table};
use crate::term::Id;

/// Keeps every closed state, and at most `open_states` others. The general engine learns open
/// states as it meets them, so more would save little but cost their whole spelling.
pub fn assemble(exploration: &Exploration, open_states: usize) -> Table {
    let Exploration { subsets, expansions, .. } = exploration;
    let threads = &subsets.threads;
    let complete = exploration.finished && !exploration.conflict;
    let open = if complete { vec![false; expansions.len()] } else { open(exploration) };

    let mut kept: Vec<_> = (0..expansions.len()).filter(|&state| !open[state]).collect();
    let closed = kept.len();
    let others = (0..expansions.len()).filter(|&s| open[s] && (s == 0 || expansions[s].is_some()));
    kept.extend(others.take(open_states.max(1)));
    let mut numbers = vec![None; expansions.len()];
    for (number, &state) in kept.iter().enumerate() {
        numbers[state] = Some(State(number as u16));
    }
    let number = |state: State| numbers[usize::from(state.0)];

    let (mut frames, mut rows) = (Renumbering::default(), Renumbering::default());
    let mut renumber = |&action: &Action| match action {
        Action::Reject | Action::HandOver => action,
        Action::Shift(next) => number(next).map_or(Action::HandOver, Action::Shift),
        Action::Push(next, frame) => number(next)
            .map_or(Action::HandOver, |next| Action::Push(next, Frame(frames.number(frame.0)))),
        Action::Pop(row) => Action::Pop(Row(rows.number(row.0))),
        Action::Unwind(row) => Action::Unwind(Row(rows.number(row.0))),
    };
    let unexpanded_start = || {
        let first = threads.pushdown.first();
        let classes = threads.pushdown.classes.iter();
        classes
            .map(|&c| if (c & first).is_empty() { Action::Reject } else { Action::HandOver })
            .collect()
    };
    let steps = (kept.iter())
        .map(|&state| match &expansions[state] {
            Some(expansion) => expansion.actions.iter().map(&mut renumber).collect(),
            None => unexpanded_start(),
        })
        .collect();

    let mut returns = vec![vec![None; frames.old.len()]; rows.old.len()];
    for (&(row, frame), outcome) in &exploration.returns {
        if let (Some(&row), Some(&frame)) = (rows.new.get(&row.0), frames.new.get(&frame.0)) {
            returns[usize::from(row)][usize::from(frame)] = outcome.ok().and_then(number);
        }
    }
    let record = |&state: &usize| StateRecord {
        accepting: subsets.states[state].iter().any(|&thread| threads.cell(thread).accepting),
        held: 0,
    };
    Table {
        classes: threads.pushdown.class_map(),
        start: number(START).expect("the start is closed, or the lowest of the open states"),
        steps,
        records: kept.iter().map(record).collect(),
        returns,
        frames: frames.old.len(),
        closed,
        spelling: (!complete).then(|| spell(exploration, &kept, closed, &frames.old)),
    }
}

#[derive(Default)]
struct Renumbering {
    new: FxHashMap<u16, u16>,
    old: Vec<u16>,
}

impl Renumbering {
    fn number(&mut self, old: u16) -> u16 {
        *self.new.entry(old).or_insert_with(|| {
            self.old.push(old);
            self.old.len() as u16 - 1
        })
    }
}

/// Which states can come to a hand-over before their call returns.
fn open(exploration: &Exploration) -> Vec<bool> {
    let states = exploration.expansions.len();
    // The nodes are the states and then the rows.
    let node = |row: Row| states + usize::from(row.0);
    let mut sources = vec![Vec::new(); states + exploration.subsets.rows.len()];
    let mut found = Vec::new();
    for (state, expansion) in exploration.expansions.iter().enumerate() {
        let Some(expansion) = expansion.as_ref().filter(|e| e.overflow.is_none()) else {
            found.push(state);
            continue;
        };
        for &action in &expansion.distinct {
            let target = match action {
                Action::Shift(next) | Action::Push(next, _) => usize::from(next.0),
                Action::Pop(row) | Action::Unwind(row) => node(row),
                Action::Reject | Action::HandOver => continue,
            };
            sources[target].push(state);
        }
    }
    let threads = &exploration.subsets.threads;
    for (&(row, _), outcome) in &exploration.returns {
        let mut members = exploration.subsets.rows[usize::from(row.0)].iter();
        match outcome {
            // Where every thread is finished the call is over, and what comes next is its caller's.
            Ok(_) if members.all(|&thread| threads.is_finished(thread)) => {}
            Ok(back) => sources[usize::from(back.0)].push(node(row)),
            Err(_) => found.push(node(row)),
        }
    }
    let mut open = vec![false; sources.len()];
    while let Some(node) = found.pop() {
        if !std::mem::replace(&mut open[node], true) {
            found.extend_from_slice(&sources[node]);
        }
    }
    open.truncate(states);
    open
}

fn spell(exploration: &Exploration, kept: &[usize], closed: usize, frames: &[u16]) -> Spelling {
    let subsets = &exploration.subsets;
    let threads = &subsets.threads;
    let mut speller = Speller { threads, numbers: vec![None; threads.len()], links: Vec::new() };
    let states: Vec<_> = kept.iter().map(|&state| speller.list(&subsets.states[state])).collect();
    let frames = frames.iter().map(|&frame| {
        subsets.frames[usize::from(frame)].iter().map(|callers| speller.list(callers)).collect()
    });
    let frames = frames.collect();
    // What is beneath such a state cannot matter to it: it neither accepts nor pops unasked.
    let resumable = |&number: &usize| {
        let mut cells = subsets.states[kept[number]].iter().map(|&thread| threads.cell(thread));
        cells.all(|cell| cell.marks == 0 && !cell.open_ended)
    };
    let resumptions = (0..closed).filter(resumable);
    let resumptions = resumptions.map(|n| (states[n].clone(), State(n as u16))).collect();
    Spelling { links: speller.links, states, frames, resumptions }
}

/// Numbers the threads in use, without their marks. A link comes after the one beneath it.
struct Speller<'a> {
    threads: &'a Threads<'a>,
    numbers: Vec<Option<u32>>,
    links: Vec<Link>,
}

impl Speller<'_> {
    fn list(&mut self, threads: &[Thread]) -> Vec<u32> {
        threads.iter().map(|&thread| self.number(thread)).collect()
    }

    fn number(&mut self, mut thread: Thread) -> u32 {
        let mut above = Vec::new();
        let mut number = loop {
            if let Some(number) = self.numbers[thread.index()] {
                break number;
            }
            let cell = self.threads.cell(thread);
            match cell.item {
                Item::Tag { tag, .. } => break self.add(thread, Link::Tag(tag)),
                Item::Mark => {}
                Item::Symbol(symbol) => above.push((thread, symbol.0)),
            }
            thread = cell.rest;
        };
        while let Some((thread, symbol)) = above.pop() {
            number = self.add(thread, Link::Symbol { symbol, rest: number });
        }
        number
    }

    fn add(&mut self, thread: Thread, link: Link) -> u32 {
        self.links.push(link);
        *self.numbers[thread.index()].insert(self.links.len() as u32 - 1)
    }
}
