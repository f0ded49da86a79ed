//! Finds the nodes of a graph that no path tells apart.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

/// Two nodes are equivalent if their colours are equal and their successors are equivalent.
#[derive(Default)]
pub struct Node {
    pub colour: Vec<u8>,
    pub successors: Vec<usize>,
}

/// A colour that begins with this is equal to no other.
pub const UNIQUE: u8 = u8::MAX;

/// Each node's block of equivalent nodes. A round looks at just those nodes whose successors moved
/// in the last one, so a chain of a thousand states does not cost a thousand full rounds.
pub fn coarsest_blocks(nodes: &[Node]) -> Vec<usize> {
    let mut colours = FxHashMap::default();
    let mut sizes: Vec<usize> = Vec::new();
    let mut blocks = Vec::new();
    let mut predecessors = vec![Vec::new(); nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        let block = match node.colour[0] {
            UNIQUE => sizes.len(),
            _ => *colours.entry(&node.colour).or_insert(sizes.len()),
        };
        sizes.resize(sizes.len().max(block + 1), 0);
        sizes[block] += 1;
        blocks.push(block);
        let mut last = usize::MAX;
        for &successor in &node.successors {
            if std::mem::replace(&mut last, successor) != successor {
                predecessors[successor].push(index);
            }
        }
    }

    let mut dirty: Vec<_> = (0..nodes.len()).collect();
    let mut is_dirty = vec![true; nodes.len()];
    while !dirty.is_empty() {
        let mut groups: BTreeMap<usize, FxHashMap<Vec<usize>, Vec<usize>>> = BTreeMap::new();
        for node in dirty.drain(..) {
            is_dirty[node] = false;
            if sizes[blocks[node]] > 1 {
                let signature = nodes[node].successors.iter().map(|&next| blocks[next]).collect();
                groups.entry(blocks[node]).or_default().entry(signature).or_default().push(node);
            }
        }
        for (block, groups) in groups {
            let mut groups: Vec<_> = groups.into_values().collect();
            // Nodes that were not looked at keep the block. If there are none, the most do.
            if groups.iter().map(Vec::len).sum::<usize>() == sizes[block] {
                groups.sort_by_key(Vec::len);
                groups.pop();
            }
            for group in groups {
                sizes[block] -= group.len();
                for &node in &group {
                    blocks[node] = sizes.len();
                    for &predecessor in &predecessors[node] {
                        if !std::mem::replace(&mut is_dirty[predecessor], true) {
                            dirty.push(predecessor);
                        }
                    }
                }
                sizes.push(group.len());
            }
        }
    }
    blocks
}

/// Numbers blocks in the order of their lowest members. Gives each node's number, and those members.
pub fn quotient(blocks: &[usize]) -> (Vec<u16>, Vec<usize>) {
    let mut numbers = FxHashMap::default();
    let mut lowest = Vec::new();
    let number = |(node, block)| {
        *numbers.entry(block).or_insert_with(|| {
            lowest.push(node);
            lowest.len() as u16 - 1
        })
    };
    (blocks.iter().enumerate().map(number).collect(), lowest)
}
