//! Validates JSON files, or standard input. Exits with 1 if one is invalid, 2 if one is unreadable.
//!
//! `echo '{"a": [1, 2]}' | cargo run --example json`

use std::io::{self, Read};
use std::path::PathBuf;
use std::process::ExitCode;

use murex::{Recognizer, murex};

static JSON: Recognizer = murex! { #![deterministic] include "examples/json.murex"; json };

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        let mut text = Vec::new();
        let read = io::stdin().read_to_end(&mut text);
        return report("standard input", read.map(|_| text)).into();
    }
    let statuses = paths.iter().map(|path| report(&path.to_string_lossy(), std::fs::read(path)));
    statuses.max().unwrap_or(0).into()
}

fn report(name: &str, text: io::Result<Vec<u8>>) -> u8 {
    match text.map(|text| JSON.validate(text)) {
        Ok(Ok(())) => {
            println!("{name}: valid");
            0
        }
        Ok(Err(error)) => {
            println!("{name}: {error}");
            1
        }
        Err(error) => {
            eprintln!("{name}: {error}");
            2
        }
    }
}
