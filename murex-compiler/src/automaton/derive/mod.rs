//! The paper's construction: Δ(t), and the pushdown automaton UA(t) over it.
//!
//! Peter Thiemann, *Partial Derivatives for Context-Free Languages*, arXiv 1610.06832. Figure 2,
//! nullability, is [`Facts`](crate::term::Facts), and figure 3 is in `derivative.rs`. As the paper
//! allows, `1·r` and `r` are one symbol.

mod derivative;
#[cfg(test)]
mod tests;
mod vectors;

use std::fmt;

use rustc_hash::FxHashSet;

pub(super) use self::derivative::merged;
use self::derivative::{Deriver, MAX_STEPS};
use self::vectors::{Vector, Vectors};
use crate::id::{Id, id};
use crate::term::{ByteSet, Grammar, RuleId, TermId};

/// The most symbols in Δ(t).
const MAX_SYMBOLS: usize = 200_000;

id!(
    /// An element of Δ(t): a stack symbol.
    pub Symbol
);

/// A transition that replaces the top of the stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move<S = Symbol> {
    /// The bytes of which it reads one, or none for an ε-move.
    pub on: Option<ByteSet>,
    /// What takes the symbol's place, top before bottom.
    pub stack: Vec<S>,
}

/// A symbol's part of the transition relation δ.
#[derive(Debug)]
pub struct Transitions {
    /// The moves by ∂ₐ and by ∂ε.
    pub moves: Vec<Move>,
    /// The third kind of move: the symbol may be popped.
    pub nullable: bool,
    /// The symbol's language is not empty.
    pub productive: bool,
    /// The symbol is the body of a call.
    pub call: bool,
    /// The rule that the symbol comes from, unless that is the start expression.
    pub rule: Option<RuleId>,
    vector: Vector,
}

/// UA(t). It has one state, starts with [`Automaton::START`] and accepts by empty stack.
#[derive(Debug)]
pub struct Automaton {
    /// The grammar that the symbols' factors belong to.
    pub grammar: Grammar,
    /// Δ(t) with δ, in the order of discovery.
    pub symbols: Vec<Transitions>,
    vectors: Vectors,
}

impl Automaton {
    /// `Z₀ = 1·t`
    pub const START: Symbol = Symbol(0);

    /// The terms whose product the symbol is. **1** has none.
    pub fn factors(&self, symbol: Symbol) -> impl Iterator<Item = TermId> {
        self.vectors.factors(self.symbols[symbol.index()].vector)
    }

    /// Whether the symbol is **1**.
    pub fn is_one(&self, symbol: Symbol) -> bool {
        self.symbols[symbol.index()].vector == Vector::ONE
    }
}

/// The limit on the table's size that a grammar passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    Symbols,
    Steps,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the grammar passes the limit on table size: ")?;
        match self {
            Self::Symbols => write!(f, "it needs more than {MAX_SYMBOLS} stack symbols"),
            Self::Steps => write!(f, "its table takes more than {MAX_STEPS} steps to derive"),
        }
    }
}

impl std::error::Error for TooLarge {}

/// The automaton of the expression as written. It is the paper's to the letter, unless some rule
/// can begin in more than 64 ways or a chain of rules is that long.
pub fn as_written(grammar: &Grammar) -> Result<Automaton, TooLarge> {
    automaton(grammar.clone(), &FxHashSet::default(), 64)
}

/// The automaton in which `calls`, and rules that can begin in many ways, are entered by ε-moves.
pub fn with_calls(grammar: Grammar, calls: &FxHashSet<RuleId>) -> Result<Automaton, TooLarge> {
    automaton(grammar, calls, 6)
}

/// Δ(t) is the least set that holds `1·t` and every symbol in a derivative of one of its own.
fn automaton(
    grammar: Grammar,
    calls: &FxHashSet<RuleId>,
    max_copied: usize,
) -> Result<Automaton, TooLarge> {
    let mut deriver = Deriver::new(grammar, calls, max_copied)?;
    let mut calls: Vec<_> = calls.iter().copied().collect();
    calls.sort_unstable();
    let bodies: FxHashSet<_> = calls.into_iter().map(|call| deriver.body(call)).collect();

    let mut delta = vec![deriver.start()];
    let mut numbers = vec![None; deriver.vectors.len()];
    numbers[delta[0].index()] = Some(Automaton::START);
    let mut symbols = Vec::new();
    while let Some(&vector) = delta.get(symbols.len()) {
        if delta.len() > MAX_SYMBOLS {
            return Err(TooLarge::Symbols);
        }
        let derivatives = deriver.derivatives(vector)?;
        numbers.resize(deriver.vectors.len(), None);
        let mut number = |vector: &Vector| {
            *numbers[vector.index()].get_or_insert_with(|| {
                delta.push(*vector);
                Symbol::new(delta.len() - 1)
            })
        };
        let moves = derivatives.iter().map(|found| Move {
            on: found.on,
            stack: found.stack.iter().map(&mut number).collect(),
        });
        let cell = deriver.vectors.cell(vector);
        symbols.push(Transitions {
            moves: moves.collect(),
            nullable: cell.nullable,
            productive: cell.productive,
            call: bodies.contains(&vector),
            rule: cell.rule,
            vector,
        });
    }
    Ok(Automaton { grammar: deriver.grammar, symbols, vectors: deriver.vectors })
}
