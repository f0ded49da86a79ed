//! Merges the states, and then the byte classes, whose steps have the same events for any input.

use murex_runtime::private::tree::State;
use rustc_hash::FxHashMap;

use super::explore::{Automaton, Move};
use crate::table::partition::{Node, coarsest_blocks, quotient};

pub fn minimize(mut automaton: Automaton) -> Automaton {
    let nodes: Vec<_> = (0..automaton.moves.len()).map(|state| node(&automaton, state)).collect();
    let (numbers, kept) = quotient(&coarsest_blocks(&nodes));
    automaton.moves =
        kept.iter().map(|&state| std::mem::take(&mut automaton.moves[state])).collect();
    automaton.returns =
        kept.iter().map(|&state| std::mem::take(&mut automaton.returns[state])).collect();
    for state in 0..kept.len() {
        for (next, _) in automaton.steps_mut(state) {
            *next = State(numbers[next.0 as usize].into());
        }
    }

    let mut columns = FxHashMap::default();
    let column = |class| {
        let column: Vec<_> = automaton.moves.iter().map(|moves| moves[class]).collect();
        *columns.entry(column).or_insert(class)
    };
    let (numbers, mut kept) =
        quotient(&(0..automaton.class_count()).map(column).collect::<Vec<_>>());
    kept.push(automaton.class_count());
    automaton.classes.iter_mut().for_each(|class| *class = numbers[usize::from(*class)] as u8);
    for moves in &mut automaton.moves {
        *moves = kept.iter().map(|&class| moves[class]).collect();
    }
    automaton
}

fn node(automaton: &Automaton, state: usize) -> Node {
    let mut node = Node { colour: vec![0], successors: Vec::new() };
    let mut add = |kind: u8, next: State, numbers: [u32; 2]| {
        node.colour.push(kind);
        node.colour.extend_from_slice(numbers.map(u32::to_le_bytes).as_flattened());
        node.successors.push(next.0 as usize);
    };
    let mut kinds = Vec::new();
    for &step in &automaton.moves[state] {
        kinds.push(u8::from(step == Move::Reject) | u8::from(step == Move::Unwind) << 1);
        match step {
            Move::Reject | Move::Unwind => {}
            Move::Shift(next, event) => add(0, next, [event.0, 0]),
            Move::Push(next, event, frame) => add(1, next, [event.0, frame.0]),
        }
    }
    for (frame, &(next, event)) in &automaton.returns[state] {
        add(2, next, [event.0, frame.0]);
    }
    node.colour.append(&mut kinds);
    node
}
