//! The deterministic table, or the paper's automaton, in Graphviz's language.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::io::{self, Write};

use murex_compiler::Compiled;
use murex_compiler::derive::{Automaton, Symbol};
use murex_compiler::table::{Action, Row, State, Table};
use murex_compiler::term::{ByteSet, Id};

use crate::escape;
use crate::paper::Paper;
use crate::paper::notation::{self, Notation};
use crate::terminals::Codes;

/// The most characters of a symbol in a label.
const SYMBOL: usize = 60;
/// The most frames or pushed symbols in a label.
const LISTED: usize = 8;
/// The bytes and ranges on one line of a label.
const PER_LINE: usize = 4;

const HEADER: &str = r#"digraph murex {
  rankdir=LR;
  node [fontname="monospace"];
  edge [fontname="monospace"];
  start [shape=point];"#;

/// Writes the minimized deterministic table.
pub fn table(compiled: &Compiled, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{HEADER}")?;
    deterministic(&compiled.build().table, Codes::of(compiled.parsed()).as_ref(), out)?;
    writeln!(out, "}}")
}

/// Writes the automaton of the grammar as written.
pub fn paper(paper: &Paper, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{HEADER}")?;
    as_written(paper, out)?;
    writeln!(out, "}}")
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    State(State),
    /// Where a pop can lead to several states, by the frame.
    Junction(Row),
    General,
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::State(state) => write!(f, "{}", state.0),
            Self::Junction(row) => write!(f, "pop{}", row.0),
            Self::General => f.write_str("general"),
        }
    }
}

fn deterministic(table: &Table, codes: Option<&Codes>, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "  node [shape=circle];")?;
    if table.spelling.is_some() {
        writeln!(out, "  {} [shape=box, label=\"general engine\"];", Node::General)?;
    }
    for (state, _) in table.records.iter().enumerate().filter(|(_, record)| record.accepting) {
        writeln!(out, "  {state} [shape=doublecircle];")?;
    }
    writeln!(out, "  start -> {};", table.start.0)?;

    let returns: Vec<_> = table.returns.iter().map(|row| returns(table, row)).collect();
    let mut junctions = BTreeSet::new();
    for (state, actions) in table.steps.iter().enumerate() {
        for (action, bytes) in grouped(table, actions) {
            let items = match codes {
                Some(codes) => codes.items(bytes),
                None => notation::items(bytes, |byte| escape::literal(&[byte])),
            };
            let lines: Vec<_> = items.chunks(PER_LINE).map(|line| line.join(" ")).collect();
            let bytes = lines.join("\n");
            let (target, label) = match action {
                Action::Reject => continue,
                Action::HandOver => (Node::General, bytes),
                Action::Shift(next) => (Node::State(next), bytes),
                Action::Push(next, frame) => {
                    (Node::State(next), format!("{bytes}\npush F{}", frame.0))
                }
                Action::Pop(row) | Action::Unwind(row) => match &returns[usize::from(row.0)][..] {
                    [(target, pop)] => (*target, format!("{bytes}\n{pop}")),
                    _ => {
                        junctions.insert(row);
                        (Node::Junction(row), bytes)
                    }
                },
            };
            edge(out, state, target, &label, !matches!(action, Action::Unwind(_)))?;
        }
    }
    for row in junctions {
        writeln!(out, "  {} [shape=point];", Node::Junction(row))?;
        for (target, pop) in &returns[usize::from(row.0)] {
            edge(out, Node::Junction(row), target, pop, false)?;
        }
    }
    Ok(())
}

/// Each action of a state with all its bytes, in the order of those.
fn grouped(table: &Table, actions: &[Action]) -> Vec<(Action, ByteSet)> {
    let mut groups: Vec<(Action, ByteSet)> = Vec::new();
    for (byte, &class) in (0..=u8::MAX).zip(&table.classes) {
        let (action, byte) = (actions[usize::from(class)], ByteSet::single(byte));
        match groups.iter_mut().find(|(known, _)| *known == action) {
            Some((_, bytes)) => *bytes |= byte,
            None => groups.push((action, byte)),
        }
    }
    groups
}

/// Where a row leads, each with a label that names the frames.
fn returns(table: &Table, row: &[Option<State>]) -> Vec<(Node, String)> {
    let otherwise = table.spelling.is_some().then_some(Node::General);
    let mut frames = BTreeMap::<_, Vec<_>>::new();
    for (frame, back) in row.iter().enumerate() {
        if let Some(target) = back.map(Node::State).or(otherwise) {
            frames.entry(target).or_default().push(frame);
        }
    }
    let label = |frames: Vec<usize>| listed(frames.iter().map(|frame| format!("F{frame}")), " or ");
    frames.into_iter().map(|(target, frames)| (target, format!("pop {}", label(frames)))).collect()
}

/// UA(t) has one state, so the nodes are its stack symbols and an edge leads to the new top.
fn as_written(Paper(automaton, codes): &Paper, out: &mut impl Write) -> io::Result<()> {
    let notation = Notation::new(automaton, codes.as_ref());
    let name = |index| {
        let name = notation.symbol(Symbol::new(index));
        name.char_indices().nth(SYMBOL).map(|(cut, _)| format!("{}…", &name[..cut])).unwrap_or(name)
    };
    let names: Vec<_> = (0..automaton.symbols.len()).map(name).collect();
    writeln!(out, "  node [shape=box, style=rounded];")?;
    writeln!(out, "  start -> {};", Automaton::START.index())?;
    for (index, symbol) in automaton.symbols.iter().enumerate() {
        let border = if symbol.nullable { ", peripheries=2" } else { "" };
        writeln!(out, "  {index} [label={}{border}];", quoted(&names[index]))?;
        for step in &symbol.moves {
            let (top, beneath) = step.stack.split_first().expect("a derivative is never empty");
            let mut label = step.on.map_or("ε".into(), |set| notation.terminals(set));
            if !beneath.is_empty() {
                let beneath = listed(beneath.iter().map(|s| names[s.index()].clone()), ", ");
                label = format!("{label}\npush [{beneath}]").into();
            }
            edge(out, index, top.index(), &label, step.on.is_some())?;
        }
    }
    Ok(())
}

fn listed(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut shown: Vec<_> = items.by_ref().take(LISTED).collect();
    shown.extend(items.next().map(|_| "…".into()));
    shown.join(separator)
}

/// An edge that takes no byte is dashed.
fn edge(
    out: &mut impl Write,
    from: impl fmt::Display,
    to: impl fmt::Display,
    label: &str,
    takes_byte: bool,
) -> io::Result<()> {
    let style = if takes_byte { "" } else { ", style=dashed" };
    writeln!(out, "  {from} -> {to} [label={}{style}];", quoted(label))
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn quoted(label: &str) -> String {
    let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", label.replace('\n', "\\n"))
}
