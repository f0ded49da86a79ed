//! The readings that are alive at a fault, and the nodes that are open in them.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use hashbrown::hash_map::{Entry, HashMap};
use rustc_hash::FxBuildHasher;

use crate::engine::limits::Limits;
use crate::format::byte_set::ByteSet;
use crate::tree::assemble::{Assembler, Record};
use crate::tree::backtrack::Allowance;
use crate::tree::format::Tables;
use crate::tree::learned::{Learned, Learner};
use crate::tree::run::{Automaton, Failure, Run};
use crate::tree::tape::Trace;

/// No name.
pub const NONE: u32 = u32::MAX;
/// The bytes after which the nodes that are closed are dropped.
const BLOCK: usize = 1 << 16;

/// What can come at the fault.
#[derive(Default)]
pub struct Next {
    /// The bytes that each name could begin with, and at [`NONE`] those outside all names.
    pub begins: BTreeMap<u32, ByteSet>,
    /// The literals that could go on, and with what.
    pub continues: BTreeMap<u32, ByteSet>,
    /// For each thing that was offered, whether it can come outside all names.
    pub is_outside: Vec<bool>,
}

/// Each rule and its start, from the outermost in.
type Open = Vec<(u32, u32)>;

/// What can come after `prefix` of the texts that are `offered`, and each rule that is open in every
/// reading. The empty text is the end. Names from `rules` on are literals.
pub fn read<'a>(
    tables: &Tables,
    prefix: &[u8],
    offered: impl Iterator<Item = &'a [u8]>,
    rules: u32,
    limits: &Limits,
) -> Option<(Next, Open)> {
    let (allowance, fault) =
        (Allowance::new(limits, prefix.len()), u32::try_from(prefix.len()).ok()?);
    let mut learned = Learned::new(tables);
    learned.allow(tables, prefix.len());
    let automaton = &mut Learner { learned: &mut learned, program: &tables.program };
    let (mut run, mut decided) = (Run::default(), Assembler::default());
    decided.reset(allowance.nodes);
    for (offset, block) in (0..fault).step_by(BLOCK).zip(prefix.chunks(BLOCK)) {
        run.feed(automaton, block, offset, &mut decided).ok()?;
        if decided.records.len() > 2 * decided.open.len() {
            decided.keep_open();
        }
    }
    run.decide(automaton, &mut decided).ok()?;
    decided.keep_open();

    let (undecided, mut steps) = (&run.tape.entries[..run.tape.length], allowance.steps / 4);
    let (mut next, mut common) = (Next::default(), Common::default());
    let mut pasts = HashMap::<_, (Assembler, u32), FxBuildHasher>::default();
    let mut names = HashMap::<_, Option<Record>, FxBuildHasher>::default();
    for text in offered {
        if text.is_empty() {
            common.add(core::iter::empty());
            continue;
        }
        let mut ahead = Run {
            state: run.state,
            frames: run.frames.clone(),
            dropped: run.dropped,
            ..Run::default()
        };
        let outcome = automaton.feed(&mut ahead, text, fault);
        let threads = outcome.map_or(0, |()| automaton.learned.thread_count(&ahead));
        let (events, mut found) = (automaton.events(), Vec::new());
        let mut pending: Vec<_> = (0..threads).map(|thread| (thread, 0)).collect();
        while let Some((thread, caller)) = pending.pop() {
            let mut last = Trace { thread, ..Trace::default() };
            last.back(&ahead.tape.entries[..ahead.tape.length], events, Some(caller));
            pending.extend((caller + 1 < last.widest).then_some((thread, caller + 1)));
            // The frames that were open before could be combined in exponentially many ways.
            for guess in [0, 1, u32::MAX] {
                let key = (last.thread, last.callers.clone(), guess);
                if !pasts.contains_key(&key) {
                    let mut trace = Trace { lists: Vec::new(), widest: 0, ..last.clone() };
                    let mut past = decided.clone();
                    steps = steps.checked_sub((undecided.len() + 8 * past.open.len()) as u64)?;
                    trace.back(undecided, events, Some(guess));
                    trace.replay(events, &mut past).ok()?;
                    past.keep_open();
                    pasts.insert(key.clone(), (past, trace.widest));
                }
                let ((past, widest), key) = (&pasts[&key], (key, last.lists.clone()));
                steps = steps.checked_sub(16)?;
                found.push(*match names.entry(key) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(slot) => {
                        let mut reading = past.clone();
                        steps = steps.checked_sub(reading.open.len() as u64)?;
                        last.replay(events, &mut reading).ok()?;
                        reading.keep_open();
                        let mut nodes = reading.records.iter().copied();
                        common.add(nodes.clone().filter(|it| it.start < fault && it.rule < rules));
                        slot.insert(nodes.find(|it| it.start >= fault || it.rule >= rules))
                    }
                });
                if guess.saturating_add(1) >= *widest {
                    break;
                }
            }
        }
        // Where its thread was dropped, a text can come all the same.
        found.extend((outcome == Err(Failure::GiveUp)).then_some(None));
        next.is_outside.push(found.iter().any(Option::is_none));
        for name in found {
            let is_begun = name.is_some_and(|name| name.start < fault);
            let list = if is_begun { &mut next.continues } else { &mut next.begins };
            *list.entry(name.map_or(NONE, |name| name.rule)).or_default() |=
                ByteSet::single(text[0]);
        }
    }
    Some((next, common.open()))
}

/// What is open in every reading.
#[derive(Default)]
struct Common {
    /// The reading with the fewest open rules, and of those the one with the latest starts.
    plainest: Option<Open>,
    /// How often each rule is open in the reading that has it least often.
    counts: BTreeMap<u32, usize>,
}

impl Common {
    fn add(&mut self, nodes: impl Iterator<Item = Record>) {
        let (mut open, mut counts) = (Open::new(), BTreeMap::new());
        for Record { rule, start, .. } in nodes {
            let mut here = open.iter().rev().take_while(|outer| outer.1 == start);
            if here.all(|outer| outer.0 != rule) {
                open.push((rule, start));
                *counts.entry(rule).or_default() += 1;
            }
        }
        let cost = |open: &Open| open.iter().map(|node| (1 << 33) - u64::from(node.1)).sum::<u64>();
        if self.plainest.is_some() {
            counts
                .iter_mut()
                .for_each(|(rule, n)| *n = self.counts.get(rule).map_or(0, |m| *m.min(n)));
        }
        self.counts = counts;
        self.plainest = self.plainest.take().into_iter().chain([open]).min_by_key(cost);
    }

    fn open(mut self) -> Open {
        let mut open = self.plainest.unwrap_or_default();
        open.retain(|(rule, _)| {
            self.counts.get_mut(rule).filter(|left| **left > 0).map(|left| *left -= 1).is_some()
        });
        open
    }
}
