//! What each rule of a program can do before it reads anything: the calls that it makes, and how it
//! matches the empty word.

use std::collections::BTreeSet;

use murex_runtime::private::tree::{Item, ItemId, Mark, Packed};
use rustc_hash::{FxHashMap, FxHashSet};

use super::program::Program;
use crate::term::components::components;
use crate::term::{Id, RuleId};

/// One way for a rule to end: its entry, and the number of its [`Item::Return`].
pub type Ending = (ItemId, u32);

/// A part of a path that reads nothing.
#[derive(Clone, Copy)]
pub enum Piece {
    Mark(Packed),
    /// A call that matches the empty word.
    Empty(Ending),
}

/// The latest turn of a repetition, on a path that reads nothing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Turn {
    /// It began before the path, if there is one, and may end.
    Old,
    Empty,
}

/// A call that can be the first thing in a rule, and the first path to it.
pub struct LeftCall {
    pub callee: ItemId,
    pub next: ItemId,
    pub path: PathId,
}

/// The last piece of a path, unless it has none.
#[derive(Clone, Copy)]
pub struct PathId(Option<usize>);

#[derive(Default)]
pub struct LeftCalls {
    /// The sets of entries that can all begin with one another.
    pub cycles: Vec<Vec<ItemId>>,
    /// For each entry.
    pub calls: FxHashMap<ItemId, Vec<LeftCall>>,
    /// For each entry, one path for each way in which it can return without reading.
    empty: FxHashMap<ItemId, Vec<(u32, PathId)>>,
    /// Each piece, and the path before it.
    pieces: Vec<(Piece, PathId)>,
}

impl LeftCalls {
    pub fn of(program: &Program) -> Self {
        let entry =
            |item: &Item| if let Item::Call { entry, .. } = item { Some(*entry) } else { None };
        let entries: BTreeSet<_> = program.items.iter().filter_map(entry).collect();
        let mut all = Self::default();
        all.solve(program, entries.clone());

        // Once more with the callees first, so that outside a cycle an empty match is the first one.
        let node = |item: ItemId| RuleId::new(item.0 as usize);
        let item = |node: RuleId| ItemId(node.index() as u32);
        let callees =
            |entry| all.calls[&item(entry)].iter().map(|call| node(call.callee)).collect();
        let entries: Vec<_> = entries.into_iter().map(node).collect();
        let mut found = Self::default();
        for component in components(program.items.len(), &entries, callees) {
            let entries = component.rules.iter().copied().map(item);
            found.solve(program, entries.clone().collect());
            found.cycles.extend(component.cyclic.then(|| entries.collect()));
        }
        found
    }

    /// Works in rounds, so that an empty match is one of the shallowest, whatever the items' order.
    fn solve(&mut self, program: &Program, mut round: BTreeSet<ItemId>) {
        let mut callers = FxHashMap::<_, FxHashSet<_>>::default();
        while !round.is_empty() {
            let mut endings = Vec::new();
            for &entry in &round {
                let calls = self.walk(program, entry, &mut endings);
                for call in &calls {
                    callers.entry(call.callee).or_default().insert(entry);
                }
                self.calls.insert(entry, calls);
            }
            round.clear();
            for ((entry, way), path) in endings {
                if self.empty_ways(entry).all(|known| known != way) {
                    self.empty.entry(entry).or_default().push((way, path));
                    round.extend(callers.get(&entry).into_iter().flatten());
                }
            }
        }
    }

    /// Also finds the empty matches of what is left of a rule at `item`.
    pub fn add_rest(&mut self, program: &Program, item: ItemId) {
        let mut endings = Vec::new();
        self.walk(program, item, &mut endings);
        let ways = endings.into_iter().map(|((_, way), path)| (way, path));
        self.empty.entry(item).or_insert_with(|| ways.collect());
    }

    pub fn empty_ways(&self, entry: ItemId) -> impl Iterator<Item = u32> {
        self.empty.get(&entry).into_iter().flatten().map(|&(way, _)| way)
    }

    pub fn empty_path(&self, (entry, way): Ending) -> PathId {
        let found = self.empty[&entry].iter().find(|&&(known, _)| known == way);
        found.expect("a path has just the empty matches that are known").1
    }

    /// From the last to the first.
    pub fn pieces(&self, path: PathId) -> impl Iterator<Item = Piece> {
        let piece = |PathId(last)| last.map(|last: usize| self.pieces[last]);
        std::iter::successors(piece(path), move |&(_, before)| piece(before)).map(|(each, _)| each)
    }

    fn walk(
        &mut self,
        program: &Program,
        entry: ItemId,
        endings: &mut Vec<(Ending, PathId)>,
    ) -> Vec<LeftCall> {
        let (mut calls, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![((entry, Turn::Old), PathId(None))];
        while let Some(((item, turn), path)) = pending.pop() {
            if !seen.insert((item, turn)) {
                continue;
            }
            match program.item(item) {
                Item::Choose { .. } => {
                    pending.extend(
                        program.successors(item).into_iter().rev().map(|to| ((to, turn), path)),
                    );
                }
                Item::Mark(mark, next) => pending.push(match mark.mark() {
                    // Skipped text that is empty moves nothing.
                    Mark::SkipStart | Mark::SkipEnd | Mark::Nothing => ((next, turn), path),
                    _ => ((next, turn), self.extend(path, Piece::Mark(mark))),
                }),
                Item::BeginTurn(next) => pending.push(((next, Turn::Empty), path)),
                Item::EndTurn(_) if turn == Turn::Empty => {}
                Item::EndTurn(next) | Item::Join(next) => pending.push(((next, turn), path)),
                Item::Call { entry: callee, next, .. } => {
                    calls.push(LeftCall { callee, next, path });
                    for way in self.empty_ways(callee).collect::<Vec<_>>().into_iter().rev() {
                        let path = self.extend(path, Piece::Empty((callee, way)));
                        pending.extend(program.after(next, way).map(|next| ((next, turn), path)));
                    }
                }
                Item::Return(way) => endings.push(((entry, way), path)),
                Item::Byte(_) | Item::Exits { .. } | Item::Accept => {}
            }
        }
        calls
    }

    fn extend(&mut self, path: PathId, piece: Piece) -> PathId {
        self.pieces.push((piece, path));
        PathId(Some(self.pieces.len() - 1))
    }
}
