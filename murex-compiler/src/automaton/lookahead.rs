//! Readies UA(t) for the engines: drops what is idle, and works out what can come when.
//!
//! A move that pushes a symbol with an empty language goes, so that every stack leads to a sentence
//! and errors are found at the earliest byte. A **1** is never pushed, so that right recursion does
//! not grow the stack. And a symbol for the end of the input goes beneath all others.

use std::collections::VecDeque;
use std::sync::Arc;

use murex_runtime::private as format;

use crate::automaton::derive::{Automaton, Move, Symbol};
use crate::automaton::merge::{Behaviour, entering_order, renamed, representatives};
use crate::term::{ByteSet, Id};

/// The symbol beneath all others.
pub const END: Symbol = Symbol(format::Automaton::END);

/// Which symbols the engines treat as calls, by keeping what is beneath them on a real stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Calls {
    /// Those that the simplifier chose, which cut every cycle that pushes.
    Chosen,
    /// All of them, as nothing is known of the cycles.
    All,
}

#[derive(Default)]
pub struct SymbolInfo {
    pub moves: Vec<Move>,
    pub nullable: bool,
    pub call: bool,
    /// The bytes that the symbol can begin with.
    pub first: ByteSet,
    /// The bytes that can come after it is popped.
    pub follow: ByteSet,
    /// It can leave a nullable symbol in its place, and so end without a last byte to say so.
    pub open_ended: bool,
    pub rule: Option<Arc<str>>,
}

/// The pushdown automaton that both engines run.
pub struct Pushdown {
    pub symbols: Vec<SymbolInfo>,
    /// The initial stack, top before bottom; none if the language is empty.
    pub start: Option<Vec<Symbol>>,
    /// Bytes that no move tells apart.
    pub classes: Vec<ByteSet>,
}

impl Pushdown {
    pub fn new(automaton: &Automaton, calls: Calls) -> Self {
        let lower = |stack: &[Symbol]| {
            stack.iter().all(|symbol| automaton.symbols[symbol.index()].productive).then(|| {
                let pushed = stack.iter().filter(|&&symbol| !automaton.is_one(symbol));
                pushed.map(|symbol| Symbol(symbol.0 + 1)).collect::<Vec<_>>()
            })
        };
        let mut symbols = vec![SymbolInfo::default()];
        for symbol in &automaton.symbols {
            let moves = symbol.moves.iter();
            let moves = moves.filter_map(|m| Some(Move { on: m.on, stack: lower(&m.stack)? }));
            symbols.push(SymbolInfo {
                // An ε-move that pushes nothing is the pop that the symbol has anyway.
                moves: moves.filter(|m| m.on.is_some() || !m.stack.is_empty()).collect(),
                nullable: symbol.nullable,
                call: symbol.call || calls == Calls::All,
                rule: symbol.rule.map(|rule| automaton.grammar.rule(rule).name.clone()),
                ..SymbolInfo::default()
            });
        }
        let mut start = lower(&[Automaton::START]).map(|stack| [stack, vec![END]].concat());
        if calls == Calls::Chosen {
            (symbols, start) = merge(symbols, start);
        }
        let sets = symbols.iter().flat_map(|symbol| &symbol.moves).filter_map(|step| step.on);
        let mut pushdown = Self { classes: classes(sets), symbols, start };
        pushdown.find_first();
        pushdown.find_follow_and_open_ends();
        pushdown
    }

    #[inline(always)]
    pub fn symbol(&self, symbol: Symbol) -> &SymbolInfo {
        &self.symbols[symbol.index()]
    }

    /// The bytes that a sentence can begin with.
    pub fn first(&self) -> ByteSet {
        self.start.as_ref().map_or(ByteSet::EMPTY, |stack| self.symbol(stack[0]).first)
    }

    /// Each byte's index in `classes`.
    pub fn class_map(&self) -> [u8; 256] {
        class_map(&self.classes)
    }

    fn find_first(&mut self) {
        let mut first = Flow::new(self.symbols.len());
        for (index, symbol) in self.symbols.iter().enumerate() {
            for Move { on, stack } in &symbol.moves {
                if let Some(bytes) = on {
                    first.sets[index] |= *bytes;
                    continue;
                }
                for &pushed in stack {
                    first.edges[pushed.index()].push(index);
                    if !self.symbol(pushed).nullable {
                        break;
                    }
                }
            }
        }
        self.symbols.iter_mut().zip(first.solve()).for_each(|(symbol, set)| symbol.first = set);
    }

    fn find_follow_and_open_ends(&mut self) {
        let mut follow = Flow::new(self.symbols.len());
        let mut open_ended = Flow::new(self.symbols.len());
        for (index, symbol) in self.symbols.iter().enumerate() {
            if symbol.nullable {
                open_ended.sets[index] = ByteSet::ALL;
            }
            for Move { stack, .. } in &symbol.moves {
                if let Some(bottom) = stack.last() {
                    open_ended.edges[bottom.index()].push(index);
                }
                let (mut beneath, mut transparent) = (ByteSet::EMPTY, true);
                for &pushed in stack.iter().rev() {
                    follow.sets[pushed.index()] |= beneath;
                    if transparent {
                        follow.edges[index].push(pushed.index());
                    }
                    let SymbolInfo { first, nullable, .. } = *self.symbol(pushed);
                    beneath = if nullable { beneath | first } else { first };
                    transparent &= nullable;
                }
            }
        }
        let solved = follow.solve().into_iter().zip(open_ended.solve());
        for (symbol, (follow, open_ended)) in self.symbols.iter_mut().zip(solved) {
            (symbol.follow, symbol.open_ended) = (follow, !open_ended.is_empty());
        }
    }
}

/// The same automaton, with one symbol for those that do the same.
fn merge(
    mut symbols: Vec<SymbolInfo>,
    start: Option<Vec<Symbol>>,
) -> (Vec<SymbolInfo>, Option<Vec<Symbol>>) {
    let behaviours: Vec<_> = (symbols.iter())
        .map(|info| Behaviour { moves: &info.moves, nullable: info.nullable, call: info.call })
        .collect();
    let (chosen, mut numbers) = (representatives(&behaviours), vec![END; symbols.len()]);
    let kept = entering_order(&behaviours, &chosen);
    kept.iter().enumerate().for_each(|(new, &old)| numbers[old] = Symbol::new(new));
    let name = |symbol: Symbol| numbers[chosen[symbol.index()].index()];
    let copy = |&old: &usize| {
        let info = std::mem::take(&mut symbols[old]);
        SymbolInfo { moves: renamed(&info.moves, name), ..info }
    };
    (kept.iter().map(copy).collect(), start.map(|stack| stack.into_iter().map(name).collect()))
}

/// The least sets in which each edge leads to a superset.
struct Flow {
    sets: Vec<ByteSet>,
    edges: Vec<Vec<usize>>,
}

impl Flow {
    fn new(count: usize) -> Self {
        Self { sets: vec![ByteSet::EMPTY; count], edges: vec![Vec::new(); count] }
    }

    fn solve(mut self) -> Vec<ByteSet> {
        let mut queued = vec![true; self.sets.len()];
        let mut queue: VecDeque<_> = (0..self.sets.len()).collect();
        while let Some(from) = queue.pop_front() {
            queued[from] = false;
            let set = self.sets[from];
            for &to in &self.edges[from] {
                if !(set - self.sets[to]).is_empty() {
                    self.sets[to] |= set;
                    if !std::mem::replace(&mut queued[to], true) {
                        queue.push_front(to);
                    }
                }
            }
        }
        self.sets
    }
}

/// Each byte's index in `classes`.
pub fn class_map(classes: &[ByteSet]) -> [u8; 256] {
    let mut map = [0; 256];
    for (index, class) in classes.iter().enumerate() {
        class.iter().for_each(|byte| map[usize::from(byte)] = index as u8);
    }
    map
}

/// The largest sets of bytes that none of `sets` cuts, by their least members.
pub fn classes(sets: impl Iterator<Item = ByteSet>) -> Vec<ByteSet> {
    let mut classes = vec![ByteSet::ALL];
    for set in sets.collect::<rustc_hash::FxHashSet<_>>() {
        for index in 0..classes.len() {
            let (inside, outside) = (classes[index] & set, classes[index] - set);
            if !inside.is_empty() && !outside.is_empty() {
                classes[index] = inside;
                classes.push(outside);
            }
        }
    }
    classes.sort_unstable_by_key(|class| class.iter().next());
    classes
}
