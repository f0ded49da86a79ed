//! Typed values from an ANTLR grammar: its `# Alternative` labels are variants, and its `x=` labels
//! are fields.
//!
//! `cargo run --example antlr -- 'let lye = 40; MIX 12 + 2 * lye, (1 + 2) * 3;'`

use std::collections::HashMap;
use std::process::ExitCode;

#[murex::grammar(include "examples/Dye.g4";)]
mod syntax {
    pub struct Script<'a>(pub Vec<Step<'a>>);

    pub enum Step<'a> {
        Let { target: &'a str, value: Amount<'a> },
        Mix { parts: Vec<Amount<'a>> },
    }

    pub enum Amount<'a> {
        Product { left: Box<Amount<'a>>, right: Box<Amount<'a>> },
        Sum { left: Box<Amount<'a>>, right: Box<Amount<'a>> },
        Group { inner: Box<Amount<'a>> },
        Grams(u64),
        Named(&'a str),
    }
}

use syntax::{Amount, Script, Step};

/// `None` if a name is unknown, or the amount too large.
fn grams(amount: &Amount, known: &HashMap<&str, u64>) -> Option<u64> {
    match amount {
        Amount::Product { left, right } => grams(left, known)?.checked_mul(grams(right, known)?),
        Amount::Sum { left, right } => grams(left, known)?.checked_add(grams(right, known)?),
        Amount::Group { inner } => grams(inner, known),
        Amount::Grams(grams) => Some(*grams),
        Amount::Named(name) => known.get(name).copied(),
    }
}

fn run(Script(steps): &Script) -> Option<()> {
    let mut known = HashMap::new();
    for step in steps {
        match step {
            Step::Let { target, value } => _ = known.insert(*target, grams(value, &known)?),
            Step::Mix { parts } => {
                let parts: Option<Vec<_>> = parts.iter().map(|part| grams(part, &known)).collect();
                println!("mixed {:?}", parts?);
            }
        }
    }
    Some(())
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for text in std::env::args_os().skip(1) {
        let message = match Script::parse_bytes(text.as_encoded_bytes()) {
            Ok(script) if run(&script).is_some() => continue,
            Ok(_) => "an amount is unknown or too large".to_owned(),
            Err(error) => error.to_string(),
        };
        eprintln!("{message}");
        status = ExitCode::FAILURE;
    }
    status
}
