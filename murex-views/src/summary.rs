//! What the compiler made of a grammar: its engine, why that one, and the size of its tables.

use murex_compiler::build::{Build, Obstacle};
use murex_compiler::build_tree::{self, Cost};
use murex_compiler::{Alphabet, Compiled};

use crate::{escape, rules};

/// One fact about a compiled grammar.
pub struct Row {
    /// A word for what it is about.
    pub heading: &'static str,
    /// The fact, on one line.
    pub text: String,
}

/// The facts, with the engine first.
pub fn rows(compiled: &Compiled) -> Vec<Row> {
    let Build { sizes, obstacle, .. } = compiled.build();
    let mut rows = Vec::new();
    let mut row = |heading, text: &str| rows.push(Row { heading, text: text.into() });
    match obstacle {
        None => row("engine", "deterministic: every input takes linear time to check"),
        Some(obstacle) => {
            row("engine", "not deterministic: exact answers, in cubic time at worst");
            row("why", &reason(obstacle));
        }
    }
    let parsed = compiled.parsed();
    row("trees", &tree_cost(&build_tree::cost(parsed.for_trees())));
    if let Some(lexer) = &parsed.lexer {
        let mut facts = vec![
            counted(lexer.kinds.meanings.len(), "kind of token", "kinds of token"),
            counted(lexer.dfa.states.len(), "state", "states"),
            counted(lexer.lexicon.modes.len(), "mode", "modes"),
        ];
        let nested = lexer.dfa.nested.len();
        facts.extend((nested > 0).then(|| counted(nested, "token that nests", "tokens that nest")));
        row("lexer", &format!("{}; the rows below count its codes as bytes", facts.join(", ")));
    } else if obstacle.is_some() && parsed.written.skipped().is_some() {
        row(
            "hint",
            "with `#![lexer]`, tokens are cut first, and the tables are far smaller and faster",
        );
    }
    let symbols = counted(sizes.symbols, "stack symbol", "stack symbols");
    row("automaton", &format!("{symbols}, {}", counted(sizes.moves, "move", "moves")));
    let table = [
        counted(sizes.states, "state", "states"),
        counted(sizes.frames, "frame", "frames"),
        counted(sizes.classes, "byte class", "byte classes"),
    ];
    row("table", &table.join(", "));
    row("stride", &format!("{} a step", counted(sizes.stride as usize, "byte", "bytes")));
    row("size", &counted(sizes.bytes, "byte", "bytes"));
    parsed.notations.iter().for_each(|source| row("notation", &rules::read_as(source)));
    for (source, alphabet) in &compiled.parsed().alphabets {
        let unit = match alphabet {
            Alphabet::Bytes => "bytes",
            Alphabet::Unicode => "code points, matched as UTF-8",
        };
        row("ABNF", &format!("{} is read as {unit}", escape::line(source.as_bytes())));
    }
    rows
}

/// Whether the grammar would pass `#![deterministic]`.
pub fn is_deterministic(compiled: &Compiled) -> bool {
    compiled.build().obstacle.is_none()
}

/// Whether some ABNF source was read as bytes.
pub fn reads_bytes(compiled: &Compiled) -> bool {
    compiled.parsed().alphabets.iter().any(|(_, alphabet)| *alphabet == Alphabet::Bytes)
}

fn tree_cost(cost: &Cost) -> String {
    match cost {
        Cost::Linear => "a parse takes linear time".into(),
        Cost::Unbounded(rule) => {
            let rule = rule.as_ref().map(|rule| format!("`{}`", escape::line(rule.as_bytes())));
            let rule = rule.unwrap_or_else(|| "a rule".into());
            format!("readings of {rule} can pile up: a parse may search, in cubic time at worst")
        }
        Cost::Unknown => "too many states to tell: a parse takes cubic time at worst".into(),
    }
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
