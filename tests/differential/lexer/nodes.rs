//! Trees as plain values, and the place of skipped text in them.

use std::fmt;
use std::ops::Range;

use murex::Children;

#[derive(Clone, PartialEq)]
pub struct Node {
    pub name: String,
    pub range: Range<usize>,
    pub children: Vec<Node>,
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.name, self.range)?;
        if self.children.is_empty() { Ok(()) } else { write!(f, " {:?}", self.children) }
    }
}

impl Node {
    pub fn leaf(name: String, range: Range<usize>) -> Self {
        Self { name, range, children: Vec::new() }
    }
}

pub fn forest(nodes: Children) -> Vec<Node> {
    let convert = |node: murex::Node| Node {
        name: node.name().into(),
        range: node.range(),
        children: forest(node.children()),
    };
    nodes.map(convert).collect()
}

/// The outermost nodes whose names are kept, with those inside them.
pub fn keeping(forest: &[Node], is_kept: &dyn Fn(&str) -> bool) -> Vec<Node> {
    let keep = |node: &Node| match keeping(&node.children, is_kept) {
        children if is_kept(&node.name) => vec![Node { children, ..node.clone() }],
        children => children,
    };
    forest.iter().flat_map(keep).collect()
}

/// Moves each empty node that is past the `end` of its parent to that end.
pub fn confine(forest: &mut [Node], end: usize) {
    for node in forest {
        node.range = node.range.start.min(end)..node.range.end.min(end);
        confine(&mut node.children, node.range.end);
    }
}

/// Makes `skipped` a child of the innermost node that surrounds it.
pub fn adopt(forest: &mut Vec<Node>, skipped: Node) {
    let place = forest.partition_point(|node| node.range.start <= skipped.range.start);
    match forest[..place].last_mut() {
        Some(node) if node.range.end >= skipped.range.end => adopt(&mut node.children, skipped),
        _ => forest.insert(place, skipped),
    }
}
