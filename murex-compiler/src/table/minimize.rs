//! Merges the states, rows, frames and byte classes that no input tells apart.
//!
//! A hand-over goes on from the spelling of one member of a merged state. That is sound as long as
//! the members agree on all else, so a table that hands over keeps its rows and frames apart, and
//! the states that hand over too.

use super::partition::{Node, UNIQUE, coarsest_blocks, quotient};
use crate::table::{Action, State, Table};

pub fn minimize(table: Table) -> Table {
    let (states, rows) = (table.steps.len(), table.returns.len());
    let blocks = coarsest_blocks(&nodes(&table));
    let (state_of, kept_states) = quotient(&blocks[..states]);
    let (row_of, kept_rows) = quotient(&blocks[states..states + rows]);
    let (frame_of, kept_frames) = quotient(&blocks[states + rows..]);

    let mut table = table.select(&kept_states, &state_of);
    for actions in &mut table.steps {
        for action in actions {
            match action {
                Action::Push(_, frame) => frame.0 = frame_of[usize::from(frame.0)],
                Action::Pop(row) | Action::Unwind(row) => row.0 = row_of[usize::from(row.0)],
                Action::Reject | Action::HandOver | Action::Shift(_) => {}
            }
        }
    }
    let returns = |&row: &usize| kept_frames.iter().map(|&f| table.returns[row][f]).collect();
    table.returns = kept_rows.iter().map(returns).collect();
    table.frames = kept_frames.len();
    merge_columns(table)
}

/// The states, then the rows, then the frames.
fn nodes(table: &Table) -> Vec<Node> {
    let (states, rows) = (table.steps.len(), table.returns.len());
    let mut nodes = Vec::new();
    for (state, actions) in table.steps.iter().enumerate() {
        let mut colour =
            vec![0, table.records[state].accepting.into(), (state < table.closed).into()];
        let mut successors = Vec::new();
        for &action in actions {
            colour.push(action.encode()[0] as u8);
            match action {
                Action::Reject => {}
                Action::HandOver => colour[0] = UNIQUE,
                Action::Shift(next) => successors.push(next.0.into()),
                Action::Push(next, frame) => {
                    successors.extend([next.0.into(), states + rows + usize::from(frame.0)]);
                }
                Action::Pop(row) | Action::Unwind(row) => {
                    successors.push(states + usize::from(row.0))
                }
            }
        }
        nodes.push(Node { colour, successors });
    }
    let mut add = |kind: u8, entries: &mut dyn Iterator<Item = Option<State>>| {
        let mut node = Node::default();
        if table.spelling.is_some() {
            node.colour.push(UNIQUE);
        } else {
            node.colour.push(kind);
            for entry in entries {
                node.colour.push(entry.is_some().into());
                node.successors.extend(entry.map(|state| usize::from(state.0)));
            }
        }
        nodes.push(node);
    };
    table.returns.iter().for_each(|row| add(1, &mut row.iter().copied()));
    (0..table.frames).for_each(|frame| add(2, &mut table.returns.iter().map(|row| row[frame])));
    nodes
}

fn merge_columns(mut table: Table) -> Table {
    let mut kept: Vec<usize> = Vec::new();
    let mut hashes = vec![0u64; table.class_count()];
    for actions in &table.steps {
        for (hash, action) in hashes.iter_mut().zip(actions) {
            let [kind, first, _] = action.encode();
            *hash = (*hash ^ (kind as u64) << 16 ^ first as u64).wrapping_mul(0x0100_0000_01B3);
        }
    }
    let numbers: Vec<_> = (0..hashes.len())
        .map(|class| {
            let same = |&other: &usize| {
                hashes[other] == hashes[class] && table.steps.iter().all(|s| s[other] == s[class])
            };
            kept.iter().position(same).unwrap_or_else(|| {
                kept.push(class);
                kept.len() - 1
            }) as u8
        })
        .collect();
    table.classes = table.classes.map(|class| numbers[usize::from(class)]);
    for actions in &mut table.steps {
        *actions = kept.iter().map(|&class| actions[class]).collect();
    }
    table
}
