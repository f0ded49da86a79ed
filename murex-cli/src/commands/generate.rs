//! `murex generate`: random sentences, on standard output or in files.

use std::fs;
use std::io::Write;
use std::path::Path;

use annotate_snippets::Level;
use murex_views::sentences::{NoSentence, sentences};

use crate::args;
use crate::output::console::{Console, Status};
use crate::output::failure::Failure;
use crate::output::json::Text;
use crate::reading::grammar;

pub fn run(args: &args::Generate, console: &mut Console) -> Result<(), Failure> {
    let grammar = grammar::parse(&args.grammar, console)?;
    let mut sentences = match sentences(&grammar, args.max_length, args.seed) {
        Ok(sentences) => (0..args.count).zip(sentences).map(|(_, sentence)| sentence),
        Err(reason) => return nothing_fits(reason, console),
    };
    match &args.out {
        Some(folder) => save(sentences, args.count, folder),
        None if args.json => Ok(sentences.try_for_each(|s| console.json(&Text::from(s)))?),
        None => print(sentences, console),
    }
}

fn nothing_fits(reason: NoSentence, console: &mut Console) -> Result<(), Failure> {
    console.record(Status::No);
    let is_in_reach = matches!(
        reason,
        NoSentence::Fits { shortest: ..=args::LONGEST_SENTENCE, .. } | NoSentence::Found(_)
    );
    let help = is_in_reach.then_some("raise `--max-length`");
    Ok(console.say(Level::ERROR, &reason.to_string(), help)?)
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
