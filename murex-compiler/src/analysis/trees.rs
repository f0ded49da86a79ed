//! Trees as lists of nodes, from a reading's marks and from the parser.

use std::ops::Range;
use std::sync::Arc;

use murex_runtime::Tree;

use super::network::{Mark, Symbols};
use super::replay::Event;

/// A node of a tree. A tree is a list of these, each before the nodes inside it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Node {
    /// The name of its rule or label.
    pub rule: Arc<str>,
    /// Its bytes in the input.
    pub range: Range<usize>,
    /// How many nodes it is inside.
    pub depth: usize,
}

pub fn from_parser(tree: &Tree) -> Vec<Node> {
    let (mut nodes, mut open) = (Vec::new(), vec![tree.children()]);
    while let Some(siblings) = open.last_mut() {
        let Some(node) = siblings.next() else {
            open.pop();
            continue;
        };
        nodes.push(Node { rule: node.name().into(), range: node.range(), depth: open.len() - 1 });
        open.push(node.children());
    }
    nodes
}

/// How many more things are open after a mark than before it.
fn opened(mark: Mark, symbols: &Symbols) -> isize {
    match mark {
        Mark::Open(_) | Mark::Chain | Mark::Anchor => 1,
        Mark::Close => -1,
        Mark::Left { opens: list, .. } | Mark::Wrap(list) => {
            symbols.lists[list].iter().map(|&mark| opened(mark, symbols)).sum()
        }
        Mark::Right { closes, .. } => -(closes as isize),
        Mark::Leaf(_) | Mark::LeafEnd => 0,
    }
}

/// An operator whose right operand is under way.
struct Waiting {
    start: usize,
    closes: u16,
    level: u16,
    groups_right: bool,
}

/// A loop that stands for left recursion.
struct Row {
    /// The event with which the last operand begins.
    start: usize,
    depth: isize,
    waiting: Vec<Waiting>,
}

/// The events without the loops that begin with `opener`, and with their marks where a tree has
/// them. `None` if `#[nonassoc]` forbids the reading.
fn regrouped(events: &[Event], opener: Mark, symbols: &Symbols) -> Option<Vec<Event>> {
    let (mut out, mut rows, mut depth) = (Vec::new(), Vec::<Row>::new(), 0);
    let close = |out: &mut Vec<_>, count| out.extend((0..count).map(|_| Event::Mark(Mark::Close)));
    for &event in events {
        let Event::Mark(mark) = event else {
            out.push(event);
            continue;
        };
        depth += opened(mark, symbols);
        let moved = match (mark, rows.last_mut()) {
            _ if mark == opener => {
                rows.push(Row { start: out.len(), depth, waiting: Vec::new() });
                None
            }
            (Mark::Close, Some(row)) if depth < row.depth => {
                rows.pop()?.waiting.iter().for_each(|each| close(&mut out, each.closes));
                None
            }
            (Mark::Wrap(marks), Some(row)) => Some((row.start, marks)),
            (Mark::Right { closes, level, groups_right }, Some(row)) if opener == Mark::Chain => {
                let start = std::mem::replace(&mut row.start, out.len());
                row.waiting.push(Waiting { start, closes, level, groups_right });
                None
            }
            (Mark::Left { opens, level, is_exclusive }, Some(row)) if opener == Mark::Chain => {
                let ends = |last: &mut Waiting| level < last.level + u16::from(!last.groups_right);
                while let Some(last) = row.waiting.pop_if(ends) {
                    (!is_exclusive || last.level != level).then_some(())?;
                    close(&mut out, last.closes);
                    row.start = last.start;
                }
                Some((row.start, opens))
            }
            _ => {
                out.push(event);
                None
            }
        };
        if let Some((at, marks)) = moved {
            out.splice(at..at, symbols.lists[marks].iter().copied().map(Event::Mark));
        }
    }
    Some(out)
}

/// The tree of a reading whose letters have these `spans` in an input of this `length`.
pub fn from_events(
    events: &[Event],
    spans: &[Range<usize>],
    length: usize,
    symbols: &Symbols,
) -> Option<Vec<Node>> {
    let events = regrouped(&regrouped(events, Mark::Anchor, symbols)?, Mark::Chain, symbols)?;
    let (mut nodes, mut leaves, mut open) = (Vec::<Node>::new(), Vec::<Node>::new(), Vec::new());
    let (mut read, mut solid_end) = (0, 0);
    for event in events {
        let here = spans.get(read).map_or(length, |span| span.start);
        let node =
            |name, depth| Node { rule: symbols.names[name].clone(), range: here..here, depth };
        match event {
            Event::Read { is_skipped, .. } => {
                solid_end = if is_skipped { solid_end } else { spans[read].end };
                read += 1;
            }
            Event::Mark(Mark::Open(name)) => {
                nodes.push(node(name, open.len()));
                open.push(nodes.len() - 1);
            }
            Event::Mark(Mark::Close) => {
                let inside = &mut nodes[open.pop()?..];
                let end = solid_end.max(inside[0].range.start);
                inside[0].range.end = end;
                // Empty nodes that stand after skipped text move to where their parent ends.
                let late = inside.iter_mut().rev().take_while(|node| node.range.start > end);
                late.for_each(|node| node.range = end..end);
            }
            Event::Mark(Mark::Leaf(name)) => leaves.push(node(name, 0)),
            Event::Mark(Mark::LeafEnd) => leaves.last_mut()?.range.end = here,
            Event::Mark(_) | Event::Gap => {}
        }
    }
    leaves.into_iter().for_each(|leaf| adopt(&mut nodes, leaf));
    Some(nodes)
}

/// Makes a node of skipped text a child of the innermost node that surrounds it.
pub fn adopt(nodes: &mut Vec<Node>, leaf: Node) {
    let at = nodes.partition_point(|node| node.range.start <= leaf.range.start);
    let depth = nodes[..at].iter().filter(|node| node.range.end > leaf.range.start).count();
    nodes.insert(at, Node { depth, ..leaf });
}

/// The innermost node that two different trees share around all that differs, and in each tree,
/// the run of its children that differ, with what is inside them.
pub fn difference([a, b]: [&[Node]; 2]) -> (Option<usize>, [Range<usize>; 2]) {
    let head = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let tails = a[head..].iter().rev().zip(b[head..].iter().rev());
    let tail = tails.take_while(|(a, b)| a == b).count();
    let middles = [a, b].map(|nodes| &nodes[head..nodes.len() - tail]);
    let depth = middles.iter().copied().flatten().map(|node| node.depth).min().unwrap_or(0);
    let part = |nodes: &[Node]| {
        let is_inner = |at: usize| nodes.get(at).is_some_and(|node| node.depth > depth);
        let is_cut = [a, b].iter().any(|tree| tree.get(head).is_some_and(|n| n.depth > depth));
        let start = if is_cut { (0..head).rfind(|&at| !is_inner(at)).unwrap_or(0) } else { head };
        start..(nodes.len() - tail..).find(|&at| !is_inner(at)).unwrap_or(nodes.len())
    };
    (a[..head].iter().rposition(|node| node.depth < depth), [a, b].map(part))
}
