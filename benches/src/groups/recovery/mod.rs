//! Recovery: how many errors one mistake gives, what is kept of a tree, and what it all costs.

mod java;

use std::fs;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use murex::Parser;
use murex_inputs::mistakes::{random_bytes, wrong_character};
use murex_inputs::{c, sql};
use serde_json::Value;

use super::MB;
use crate::corpus::{Corpus, read};
use crate::options::Options;
use crate::table::{Table, figure, time};

/// The wrong characters that each valid case of a suite gets, one at a time.
const MISTAKES: u64 = 5;

pub fn run(options: &Options) -> Result<()> {
    let Some(corpus) = &options.corpus else {
        eprintln!("note: recovery needs --corpus");
        return Ok(());
    };
    let mut table = Table::new("", &["inputs", "one error", "ANTLR", "median", "99th percentile"]);
    let (tally, antlr) = antlr_edits(corpus)?;
    tally.row("a wrong token, in ANTLR's grammars", Some(antlr), &mut table);
    let [json, toml] = [("json", "JSON-text"), ("toml", "toml")]
        .map(|(suite, start)| corpus.suite_grammar(suite, start));
    let (json, toml) = (json.compiled()?.parser(), toml.compiled()?.parser());
    for (name, parser) in [("JSON", json), ("TOML", toml)] {
        let mut tally = Tally::default();
        for (index, text) in (0..).zip(corpus.sentences(&name.to_lowercase())?) {
            let is_valid = |text: &str| parser.recognizer().accepts(text);
            let seeds = index * MISTAKES..(index + 1) * MISTAKES;
            for text in seeds.filter_map(|seed| wrong_character(seed, &text, is_valid)) {
                tally.add(parser, text.as_bytes())?;
            }
        }
        tally.row(&format!("a wrong character, in {name}"), None, &mut table);
    }
    table.print("One mistake");

    let java = corpus.antlr("java-java/JavaParser.g4", "compilationUnit").compiled()?.parser();
    match &options.java_dir {
        Some(folder) => java::run(java, folder)?,
        None => eprintln!("note: Java needs --java-dir"),
    }
    hopeless([("Java", java), ("JSON", json), ("TOML", toml)])
}

/// The best of three times.
fn timed<T>(mut work: impl FnMut() -> T) -> Duration {
    let once = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed()
    };
    (0..3).map(once).min().unwrap_or_default()
}

fn percent(part: usize, whole: usize) -> String {
    format!("{:.2}%", 100.0 * part as f64 / whole as f64)
}

fn percentile(times: &mut [Duration], percent: usize) -> String {
    times.sort();
    time(times[times.len() * percent / 100])
}

/// The number of errors, whose repairs must give a sentence.
fn errors(parser: Parser, input: &[u8]) -> Result<usize> {
    let (errors, mut text) = (parser.parse_recovering(input).1, input.to_vec());
    for error in errors.iter().rev() {
        let repair = error.repair().with_context(|| format!("no repair: {error}"))?;
        text.splice(repair.range(), repair.insert_bytes().iter().copied());
    }
    ensure!(parser.recognizer().accepts(text), "the repairs give no sentence");
    Ok(errors.len())
}

#[derive(Default)]
struct Tally {
    singles: usize,
    times: Vec<Duration>,
}

impl Tally {
    fn add(&mut self, parser: Parser, input: &[u8]) -> Result<()> {
        self.singles += usize::from(errors(parser, input)? == 1);
        self.times.push(timed(|| parser.parse_recovering(input)));
        Ok(())
    }

    fn row(mut self, name: &str, antlr: Option<usize>, table: &mut Table) {
        let count = self.times.len();
        let antlr = antlr.map(|singles| percent(singles, count)).unwrap_or_default();
        let [median, high] = [50, 99].map(|percent| percentile(&mut self.times, percent));
        table.row(name, [count.to_string(), percent(self.singles, count), antlr, median, high]);
    }
}

/// The edits that ANTLR rejects, and for how many of those it reports one error.
fn antlr_edits(corpus: &Corpus) -> Result<(Tally, usize)> {
    let (mut tally, mut singles, root) = (Tally::default(), 0, corpus.root().join("antlr"));
    for row in read(&root.join("INDEX.tsv"))?.lines().skip(1) {
        let [folder, file, start, ..] = row.split('\t').collect::<Vec<_>>()[..] else { continue };
        let parser = corpus.antlr(&format!("{folder}/{file}"), start).compiled()?.parser();
        for line in read(&root.join(folder).join("cases.jsonl"))?.lines() {
            let case: Value = serde_json::from_str(line)?;
            if case["errors"] == 0 || case["cut"].is_null() {
                continue;
            }
            let mut input =
                fs::read(root.join(folder).join(case["input"].as_str().context("no input")?))?;
            let [cut, put] = ["cut", "put"]
                .map(|field| [0, 1].map(|end| case[field][end].as_u64().unwrap_or(0) as usize));
            input.splice(cut[0]..cut[1], input[put[0]..put[1]].to_vec());
            tally.add(parser, &input).with_context(|| format!("{folder}: {line}"))?;
            singles += usize::from(case["errors"] == 1);
        }
    }
    Ok((tally, singles))
}

fn hopeless(parsers: [(&str, Parser); 3]) -> Result<()> {
    let mut table = Table::new("", &["errors", "1 MB", "4 MB", "growth"]);
    let queries = sql::script(0, 4 * MB, sql::Conditions::AreValues).into_bytes();
    let inputs = [
        ("random bytes", random_bytes(0, 4 * MB)),
        ("C", c::program(0, 4 * MB).into()),
        ("SQL", queries),
    ];
    for (grammar, parser) in parsers {
        for (name, input) in &inputs {
            let [short, long] =
                [&input[..MB], input].map(|input| timed(|| parser.parse_recovering(input)));
            let (count, growth) =
                (errors(parser, &input[..MB])?, figure(long.div_duration_f64(short)));
            table.row(
                &format!("{name} as {grammar}"),
                [count.to_string(), time(short), time(long), growth + "×"],
            );
        }
    }
    table.print("Hopeless input");
    Ok(())
}
