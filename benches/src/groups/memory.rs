//! The heap that a stream needs as it grows longer, and that a hostile input can claim.

use std::iter::{once, repeat_n};
use std::time::Instant;

use anyhow::{Result, bail};
use murex::{Error, ErrorKind, Recognizer};
use murex_compiler::build::Config;
use murex_inputs::{json, palindrome};

use super::{CHUNK, MB, with_cold_cache};
use crate::grammars::{JSON, PALINDROME, PALINDROME_LINES};
use crate::heap;
use crate::options::Options;
use crate::source::Source;
use crate::table::{Table, size, time};

/// A stream of any length: `middle` is repeated between `start` and `end`.
struct Endless {
    start: &'static str,
    middle: String,
    end: &'static str,
}

pub fn run(options: &Options) -> Result<()> {
    let array = Endless { start: "[", middle: json::mixed(MB) + ",", end: "0]" };
    let lines = Endless { start: "", middle: palindrome::lines(5000), end: "" };
    let general_json = Source::own("json").compile(&Config::general_only())?.recognizer();

    let mut table = Table::new("", &["input", "outcome", "time", "peak heap", "allocations"]);
    for (name, recognizer, stream, lengths) in [
        ("JSON stream", JSON, &array, [10 * MB, 1000 * MB]),
        ("JSON stream, general engine only", general_json, &array, [2 * MB, 20 * MB]),
        ("stream of short palindromes", PALINDROME_LINES, &lines, [2 * MB, 20 * MB]),
    ] {
        for length in lengths.into_iter().filter(|_| options.selects(name)) {
            let copies = length.div_ceil(stream.middle.len());
            let fed = copies * stream.middle.len();
            table.row(name, watch(fed, || stream.feed(recognizer, copies))?);
        }
    }
    let name = "all `a` as a palindrome, default limits";
    if options.selects(name) {
        let input = "a".repeat(MB);
        table.row(name, watch(MB, || PALINDROME.validate(&input))?);
    }
    table.print("Memory");
    Ok(())
}

impl Endless {
    fn feed(&self, recognizer: Recognizer, copies: usize) -> Result<(), Error> {
        let mut stream = recognizer.stream();
        let middle = repeat_n(self.middle.as_str(), copies);
        for piece in once(self.start).chain(middle).chain(once(self.end)) {
            piece.as_bytes().chunks(CHUNK).try_for_each(|chunk| stream.feed(chunk))?;
        }
        stream.finish()
    }
}

/// A row for validating one sentence.
fn watch(
    length: usize,
    validate: impl FnOnce() -> Result<(), Error> + Send,
) -> Result<[String; 5]> {
    let start = Instant::now();
    let (outcome, usage) = with_cold_cache(|| heap::watch(validate));
    let elapsed = start.elapsed();
    let outcome = match outcome {
        Ok(()) => "accepted".to_owned(),
        Err(error) if error.kind() == ErrorKind::LimitExceeded => {
            format!("limit at byte {}", error.offset())
        }
        Err(error) => bail!("murex rejects a sentence: {error}"),
    };
    let allocations = usage.allocations.to_string();
    Ok([size(length), outcome, time(elapsed), size(usage.peak_bytes), allocations])
}
