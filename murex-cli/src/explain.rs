//! `murex explain`: what the compiler made of a grammar, or the paper's table for it.

use std::io::{self, Write};

use murex_compiler::build::{Build, Obstacle};
use murex_compiler::derive::{self, Automaton, Symbol};
use murex_compiler::term::Id;
use murex_compiler::{Alphabet, Compiled};

use crate::console::Console;
use crate::failure::Failure;
use crate::notation::{Notation, subscript};
use crate::{args, escape, grammar};

/// A symbol with more characters than this is spelled once, and has a number in the transitions.
const LONG_SYMBOL: usize = 60;

/// The most characters of Δ(t) on one line.
const LINE: usize = 80;

pub fn run(args: &args::Explain, console: &mut Console) -> Result<(), Failure> {
    if args.table {
        let automaton = derive::as_written(&grammar::parse(&args.grammar, console)?)?;
        Ok(table(&automaton, console)?)
    } else {
        Ok(summary(&grammar::compile(&args.grammar, console)?, console)?)
    }
}

fn summary(compiled: &Compiled, out: &mut impl Write) -> io::Result<()> {
    let Build { sizes, obstacle, .. } = compiled.build();
    let mut row = |heading: &str, text: &str| writeln!(out, "{heading:<11}{text}");
    match obstacle {
        None => row("engine:", "deterministic: every input takes linear time")?,
        Some(obstacle) => {
            row("engine:", "not deterministic: exact answers, in cubic time at worst")?;
            row("why:", &reason(obstacle))?;
        }
    }
    let symbols = counted(sizes.symbols, "stack symbol", "stack symbols");
    row("automaton:", &format!("{symbols}, {}", counted(sizes.moves, "move", "moves")))?;
    let table = [
        counted(sizes.states, "state", "states"),
        counted(sizes.frames, "frame", "frames"),
        counted(sizes.classes, "byte class", "byte classes"),
    ];
    row("table:", &table.join(", "))?;
    row("stride:", &format!("{} a step", counted(sizes.stride as usize, "byte", "bytes")))?;
    row("size:", &counted(sizes.bytes, "byte", "bytes"))?;
    for (source, alphabet) in &compiled.parsed().alphabets {
        let unit = match alphabet {
            Alphabet::Bytes => "bytes",
            Alphabet::Unicode => "code points, matched as UTF-8",
        };
        row("ABNF:", &format!("{} is read as {unit}", escape::line(source.as_bytes())))?;
    }
    Ok(())
}

fn reason(obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::Budget => "the size budget of the deterministic table ran out".into(),
        Obstacle::Conflict { rules, input } => {
            let rules: Vec<_> = rules.iter().map(|rule| format!("`{rule}`")).collect();
            let rules = if rules.is_empty() { "the start".into() } else { rules.join(", ") };
            format!("a conflict: on {}, one stack cannot follow {rules}", escape::literal(input))
        }
    }
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

fn table(automaton: &Automaton, out: &mut impl Write) -> io::Result<()> {
    let notation = Notation::new(automaton);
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
