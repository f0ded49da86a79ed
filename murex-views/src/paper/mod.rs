//! The automaton of a grammar as written, in the notation of the paper.

pub(crate) mod notation;

use std::io::{self, Write};

#[doc(inline)]
pub use murex_compiler::build::TooLarge;
use murex_compiler::derive::{self, Automaton, Symbol};
use murex_compiler::term::Id;

use self::notation::{Notation, subscript};
use crate::Grammar;
use crate::terminals::Codes;

/// A symbol with more characters than this is spelled once, and has a number in the transitions.
const LONG_SYMBOL: usize = 60;

/// The most characters of Δ(t) on one line.
const LINE: usize = 80;

/// The partial derivatives Δ(t) of a grammar, and the moves between them.
pub struct Paper(pub(crate) Automaton, pub(crate) Option<Codes>);

impl Paper {
    /// Derives the grammar without simplifying it.
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        derive::as_written(grammar.terms())
            .map(|automaton| Self(automaton, Codes::of(grammar.parsed())))
    }

    /// Writes the definitions, Δ(t) and every transition.
    pub fn table(&self, out: &mut impl Write) -> io::Result<()> {
        let automaton = &self.0;
        let notation = Notation::new(automaton, self.1.as_ref());
        for (name, definition) in notation.definitions() {
            writeln!(out, "{name} = {definition}")?;
        }
        let mut names = Vec::new();
        for index in 0..automaton.symbols.len() {
            let mut name = notation.symbol(Symbol::new(index));
            if name.chars().count() > LONG_SYMBOL {
                let number = format!("s{}", subscript(index));
                writeln!(out, "{number} = {name}")?;
                name = number;
            }
            names.push(name);
        }

        let whole = &notation.whole;
        match names.join(", ") {
            line if line.chars().count() <= LINE => writeln!(out, "\nΔ({whole}) = {{{line}}}\n")?,
            _ => writeln!(out, "\nΔ({whole}) = {{\n  {}\n}}\n", names.join(",\n  "))?,
        }

        for (symbol, name) in automaton.symbols.iter().zip(&names) {
            for step in &symbol.moves {
                let on = step.on.map_or("ε".into(), |set| notation.terminals(set));
                let stack: Vec<_> = step.stack.iter().map(|s| names[s.index()].as_str()).collect();
                writeln!(out, "{name} –{on}→ [{}]", stack.join(", "))?;
            }
            if symbol.nullable {
                writeln!(out, "{name} –ε→ []  (pop)")?;
            }
        }
        Ok(())
    }
}
