//! Trees and matches as a flat list, since a tree can be deeper than anything may recurse.

use murex_runtime::Tree;
use serde::Serialize;
use tsify::Tsify;

use crate::positions::{Encoded, Span};

/// A page takes in so many without a pause.
const MOST_ROWS: usize = 50_000;

#[derive(Default, Serialize, Tsify)]
pub struct Rows {
    /// In document order.
    rows: Vec<Row>,
    /// There were more.
    clipped: bool,
    /// A limit has left some sentence without its tree.
    limited: bool,
}

#[derive(Serialize, Tsify)]
pub struct Row {
    /// Absent for a match of a search.
    rule: Option<String>,
    depth: u32,
    from: u32,
    to: u32,
}

impl Rows {
    /// Whether there was room.
    fn add(&mut self, rule: Option<&str>, depth: u32, Span { from, to }: Span) -> bool {
        self.clipped = self.rows.len() == MOST_ROWS;
        if !self.clipped {
            self.rows.push(Row { rule: rule.map(String::from), depth, from, to });
        }
        !self.clipped
    }

    /// Whether there was room.
    pub fn add_match(&mut self, span: Span) -> bool {
        self.add(None, 0, span)
    }

    /// Adds the nodes of a sentence, the outermost at `depth`.
    pub fn add_tree(&mut self, tree: Option<Tree>, depth: u32, input: &Encoded) {
        self.limited |= tree.is_none();
        let mut open: Vec<_> = tree.iter().map(Tree::children).collect();
        while let Some(siblings) = open.last_mut() {
            let Some(node) = siblings.next() else {
                open.pop();
                continue;
            };
            if !self.add(Some(node.name()), depth + open.len() as u32 - 1, input.span(node.range()))
            {
                return;
            }
            open.push(node.children());
        }
    }
}
