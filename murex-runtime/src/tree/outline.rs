//! Trees and nodes as text.

use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::node::{Children, Named, Node, Tree};

/// Past this depth a line is indented no further and states its depth, or an outline's size would
/// be quadratic.
const DEEPEST_INDENT: usize = 64;

/// Writes `name 0..3` for each node, and for one without children its text: a line each with `#`,
/// and otherwise with children in brackets.
fn outline(nodes: Children, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Children { tree, rest } = nodes;
    // For each node that is open, the index after it.
    let mut open = Vec::new();
    let mut separator = "";
    for index in rest {
        let node = Node { tree, index };
        f.write_str(separator)?;
        if f.alternate() {
            write!(f, "{:1$}", "", 2 * open.len().min(DEEPEST_INDENT))?;
            if open.len() > DEEPEST_INDENT {
                write!(f, "({}) ", open.len())?;
            }
        }
        write!(f, "{} {:?}", node.name(), node.range())?;
        if node.record().size > 0 {
            open.push(node.after());
            separator = if f.alternate() { "\n" } else { " [" };
            continue;
        }
        match str::from_utf8(node.as_bytes()) {
            Ok(text) => write!(f, " {text:?}")?,
            Err(_) => write!(f, " b\"{}\"", node.as_bytes().escape_ascii())?,
        }
        while open.pop_if(|after| *after == index + 1).is_some() {
            f.write_str(if f.alternate() { "" } else { "]" })?;
        }
        separator = if f.alternate() { "\n" } else { ", " };
    }
    Ok(())
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() { outline(self.children(), f) } else { self.children().fmt(f) }
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        outline(Children { tree: self.tree, rest: self.index..self.after() }, f)
    }
}

/// The node's text. Each run of bytes that are not UTF-8 becomes U+FFFD.
impl fmt::Display for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&alloc::string::String::from_utf8_lossy(self.as_bytes()))
    }
}

impl fmt::Debug for Children<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('[')?;
        outline(self.clone(), f)?;
        f.write_char(']')
    }
}

impl fmt::Debug for Named<'_, '_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
