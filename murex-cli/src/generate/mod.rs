//! `murex generate`: random sentences, on standard output or in files.

mod dice;
mod routes;
mod walk;

use std::fs;
use std::io::Write;
use std::path::Path;

use annotate_snippets::Level;
use murex_compiler::term::shortest::Shortest;
use serde::Serialize;

use self::walk::Generator;
use crate::console::{Console, Status};
use crate::failure::Failure;
use crate::{args, grammar};

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Record {
    Text(String),
    Hex(String),
}

impl From<Vec<u8>> for Record {
    fn from(sentence: Vec<u8>) -> Self {
        match String::from_utf8(sentence) {
            Ok(text) => Self::Text(text),
            Err(error) => Self::Hex(error.as_bytes().iter().map(|b| format!("{b:02x}")).collect()),
        }
    }
}

pub fn run(args: &args::Generate, console: &mut Console) -> Result<(), Failure> {
    let grammar = grammar::parse(&args.grammar, console)?;
    let shortest = Shortest::of(&grammar);
    let length = shortest.length(grammar.start);
    if length.is_none_or(|length| length > args.max_length) {
        return nothing_fits(length, args.max_length, console);
    }

    let mut generator = Generator::new(&grammar, &shortest, args.max_length, args.seed);
    let mut sentences = (0..args.count).map(|_| generator.sentence());
    match &args.out {
        Some(folder) => save(sentences, args.count, folder),
        None if args.json => Ok(sentences.try_for_each(|s| console.json(&Record::from(s)))?),
        None => print(sentences, console),
    }
}

fn nothing_fits(shortest: Option<u64>, most: u64, console: &mut Console) -> Result<(), Failure> {
    console.record(Status::No);
    let Some(length) = shortest else {
        return Ok(console.say(Level::ERROR, "the grammar has no sentence at all", None)?);
    };
    let bound = if length == u64::MAX { "at least " } else { "" };
    let title = format!("no sentence fits a length of {most}: the shortest has {bound}{length}");
    Ok(console.say(
        Level::ERROR,
        &title,
        (length <= args::LONGEST_SENTENCE).then_some("raise `--max-length`"),
    )?)
}

fn print(sentences: impl Iterator<Item = Vec<u8>>, console: &mut Console) -> Result<(), Failure> {
    let mut ambiguous = false;
    for sentence in sentences {
        ambiguous |= sentence.contains(&b'\n') || sentence.ends_with(b"\r");
        console.data(&sentence)?;
        console.write_all(b"\n")?;
    }
    if ambiguous {
        let title = "a sentence holds a line ending, so the lines are not the sentences";
        console.say(Level::WARNING, title, Some("use `--json` or `--out` to keep them apart"))?;
    }
    Ok(())
}

fn save(
    sentences: impl Iterator<Item = Vec<u8>>,
    count: u64,
    folder: &Path,
) -> Result<(), Failure> {
    fs::create_dir_all(folder).map_err(|cause| Failure::Write { path: folder.into(), cause })?;
    // Padded, so that the names sort as the numbers do.
    let width = count.to_string().len();
    for (number, sentence) in (1u64..).zip(sentences) {
        let path = folder.join(format!("sentence-{number:0width$}"));
        fs::write(&path, sentence).map_err(|cause| Failure::Write { path, cause })?;
    }
    Ok(())
}
