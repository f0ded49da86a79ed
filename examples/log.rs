//! Prints the JSON objects in a log on standard input, however they nest and whatever is around.
//!
//! `echo 'sent {"to": {"id": 7}} after {3} tries' | cargo run --example log`

use std::io::{self, Read, Write};

use murex::{Recognizer, murex};

static OBJECT: Recognizer = murex! {
    include "examples/json.murex";
    object
};

fn main() -> io::Result<()> {
    let mut log = Vec::new();
    io::stdin().read_to_end(&mut log)?;
    let mut out = io::stdout().lock();
    for found in OBJECT.find_iter(&log) {
        out.write_all(&log[found])?;
        out.write_all(b"\n")?;
    }
    Ok(())
}
