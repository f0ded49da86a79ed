//! Composes the table with itself, so that one step reads two bytes.

use murex_runtime::private::tree::{Link, Lists, Packed, State, Step};
use rustc_hash::FxHashMap;

use super::events::{EventId, Events};
use super::explore::{Automaton, Move};

/// The most entries that are worked out, before equal columns are merged.
const MAX_ENTRIES: usize = 1_000_000;

pub struct Pairs {
    /// For each first class and then each second, where its column starts among the entries.
    pub columns: Vec<u32>,
    /// Each is an encoded [`Step`].
    pub entries: Lists<u32>,
}

/// `None` if the columns take more than `room` bytes.
pub fn pairs(automaton: &Automaton, events: &mut Events, room: usize) -> Option<Pairs> {
    let (classes, states) = (automaton.class_count(), automaton.moves.len());
    if classes > Step::PAIR_CLASSES || classes * classes * states > MAX_ENTRIES {
        return None;
    }
    let mut pairs =
        Pairs { columns: vec![0; Step::PAIR_CLASSES.pow(2)], entries: Lists::default() };
    let mut composed = FxHashMap::default();
    let mut column = vec![0; states];
    for first in 0..classes {
        let shifts: Vec<(usize, State, EventId)> = (automaton.moves.iter().enumerate())
            .filter_map(|(state, moves)| match moves[first] {
                Move::Shift(middle, event) => Some((state, middle, event)),
                _ => None,
            })
            .collect();
        column.fill(Step::SINGLY.encode());
        for second in 0..classes {
            for &(state, middle, early) in &shifts {
                let step = match automaton.moves[middle.0 as usize][second] {
                    Move::Shift(next, late) => {
                        let event = match late {
                            EventId::QUIET => early,
                            _ => *composed
                                .entry((early, late))
                                .or_insert_with(|| compose(events, early, late)),
                        };
                        Step { next: (Step::BYTES * next.0 as usize) as u16, event: event.0 as u16 }
                    }
                    _ => Step::SINGLY,
                };
                column[state] = step.encode();
            }
            pairs.columns[first * Step::PAIR_CLASSES + second] = pairs.entries.place(&column);
            if Step::BYTES * pairs.entries.elements().len() > room {
                return None;
            }
        }
    }
    Some(pairs)
}

/// The event of two shifts. A shift has no choice of callers.
fn compose(events: &mut Events, early: EventId, late: EventId) -> EventId {
    let mut links = Vec::new();
    for lane in 0..events.width(late) {
        let second = events.link(late, lane);
        let first = events.link(early, second.origin);
        let late_marks = events.list(second.marks).into_iter().map(Packed::late);
        let marks: Vec<_> = events.list(first.marks).into_iter().chain(late_marks).collect();
        links.push(Link { origin: first.origin, marks: events.add_list(&marks) });
    }
    events.add(&links, links.len())
}
