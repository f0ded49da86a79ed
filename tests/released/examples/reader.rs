//! Validates JSON of any size from a file or standard input, without holding it in memory.
//!
//! `cargo run --release --example reader -- huge.json`

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::process::ExitCode;

use murex::{Recognizer, murex};

static JSON: Recognizer = murex! { include "examples/json.murex"; json };

fn validate(reader: impl Read) -> io::Result<u64> {
    let mut stream = JSON.stream();
    let length = io::copy(&mut BufReader::with_capacity(1 << 16, reader), &mut stream)?;
    stream.finish().map_err(io::Error::other)?;
    Ok(length)
}

fn main() -> ExitCode {
    let outcome = match std::env::args_os().nth(1) {
        Some(path) => File::open(path).and_then(validate),
        None => validate(io::stdin()),
    };
    match outcome {
        Ok(length) => {
            println!("{length} bytes of valid JSON");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
