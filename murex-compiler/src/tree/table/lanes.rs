//! Replaces threads by *lanes*: sets of a state's threads that can win, and always have the same
//! marks behind them. The way back needs to know no more than the lane.

use std::collections::BTreeSet;

use murex_runtime::private::tree::{Choice, Link, MarkList};
use rustc_hash::FxHashMap;

use super::events::{EventId, Events};
use super::explore::{Automaton, Move};

/// A step into a state: the state before, and the event.
type Source = (usize, EventId);

/// Each thread's lane, if it can win. Lanes are numbered in the order of their first threads.
type Lanes = Vec<Option<u32>>;

/// `threads` has the number of threads in each state.
pub fn merge(mut automaton: Automaton, events: &Events, threads: &[usize]) -> (Automaton, Events) {
    let mut sources = vec![BTreeSet::new(); threads.len()];
    let mut targets = vec![BTreeSet::new(); threads.len()];
    for (state, targets) in targets.iter_mut().enumerate() {
        for (next, event) in automaton.steps_mut(state) {
            sources[next.0 as usize].insert((state, *event));
            targets.insert(next.0 as usize);
        }
    }
    let mut lanes = winners(&automaton, events, threads, &sources);

    let mut pending: BTreeSet<_> = (0..threads.len()).collect();
    while let Some(state) = pending.pop_first() {
        let split = refine(&lanes, state, &sources[state], events);
        if split != lanes[state] {
            lanes[state] = split;
            pending.extend(&targets[state]);
        }
    }

    let mut merged = Events::new(events.marks.clone());
    let mut known = FxHashMap::default();
    for state in 0..threads.len() {
        for (next, event) in automaton.steps_mut(state) {
            *event = *known.entry((state, *next, *event)).or_insert_with(|| {
                rewrite(&lanes, (state, *event), &lanes[next.0 as usize], events, &mut merged)
            });
        }
    }
    (automaton, merged)
}

/// One lane in each state, of the threads from which the thread that accepts can descend.
fn winners(
    automaton: &Automaton,
    events: &Events,
    threads: &[usize],
    sources: &[BTreeSet<Source>],
) -> Vec<Lanes> {
    let mut lanes: Vec<Lanes> = threads.iter().map(|&count| vec![None; count]).collect();
    let accepted = automaton.moves.iter().filter_map(|moves| match moves.last() {
        Some(Move::Shift(state, _)) => Some((state.0 as usize, 0)),
        _ => None,
    });
    let mut pending: Vec<(usize, u32)> = accepted.collect();
    while let Some((state, thread)) = pending.pop() {
        if lanes[state][thread as usize].replace(0).is_none() {
            for &(before, event) in &sources[state] {
                pending.extend(
                    events.links_of(event, thread).iter().map(|link| (before, link.origin)),
                );
            }
        }
    }
    lanes
}

/// Where `thread` comes from by way of `source`, in lanes.
fn past(lanes: &[Lanes], (before, event): Source, thread: u32, events: &Events) -> Vec<Link> {
    let mut links = events.links_of(event, thread);
    for link in &mut links {
        link.origin = lanes[before][link.origin as usize].expect("a winner descends from winners");
    }
    links
}

/// The lanes of `state`, split wherever a source tells their threads apart.
fn refine(lanes: &[Lanes], state: usize, sources: &BTreeSet<Source>, events: &Events) -> Lanes {
    if lanes[state].iter().flatten().count() < 2 {
        return lanes[state].clone();
    }
    let mut numbers = FxHashMap::default();
    let renumber = |(thread, lane): (u32, &Option<u32>)| {
        let lane = (*lane)?;
        let pasts: Vec<_> =
            sources.iter().map(|&source| past(lanes, source, thread, events)).collect();
        let fresh = numbers.len() as u32;
        Some(*numbers.entry((lane, pasts)).or_insert(fresh))
    };
    (0..).zip(&lanes[state]).map(renumber).collect()
}

/// The event of `source` with a link for each of the lanes `after` it.
fn rewrite(
    lanes: &[Lanes],
    source: Source,
    after: &Lanes,
    old: &Events,
    new: &mut Events,
) -> EventId {
    let width = after.iter().flatten().max().map_or(0, |&last| last as usize + 1);
    let (mut links, mut by_caller) = (Vec::new(), Vec::new());
    for (thread, &lane) in (0..).zip(after) {
        if lane == Some(links.len() as u32) {
            match past(lanes, source, thread, old)[..] {
                [link] => links.push(link),
                ref several => {
                    let origin = (width + by_caller.len()) as u32;
                    let marks = MarkList::of(Choice::Among(several.len() as u32));
                    links.push(Link { origin, marks });
                    by_caller.extend_from_slice(several);
                }
            }
        }
    }
    links.append(&mut by_caller);
    new.add(&links, width)
}
