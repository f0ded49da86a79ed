//! Validating JSON documents.

use anyhow::{Result, ensure};
use murex_compiler::build::{Config, Vectors};
use murex_inputs::json::{self, Character};
use murex_peers::Contestant;

use super::{CHUNK, MB, MUREX_ABNF, MUREX_COMPACT, accepting};
use crate::chart::Panel;
use crate::corpus::{read, sorted_entries};
use crate::grammars::{COMPACT_JSON, JSON};
use crate::options::Options;
use crate::race::{Workload, race};
use crate::rates::{FASTEST_PEER, MUREX, Rates, geometric_mean};
use crate::source::Source;

const VALIDATE: &str = "murex, validate";
const STREAM: &str = "murex, Stream";

pub fn run(options: &Options) -> Result<Vec<Panel>> {
    let mut workloads = documents(options)?;
    let count = workloads.len();
    let minified = |Workload { name, inputs, .. }: &Workload| {
        Workload::sentence(format!("{name}, minified"), json::minify(&inputs[0]))
    };
    workloads.extend(workloads.iter().map(minified).collect::<Vec<_>>());

    let mut contestants = vec![
        accepting(MUREX, JSON),
        Contestant::recognizer(VALIDATE, |text| JSON.validate(text).is_ok()),
        Contestant::recognizer(STREAM, streams),
        accepting(MUREX_COMPACT, COMPACT_JSON),
    ];
    if let Some(corpus) = &options.corpus {
        let standard = corpus.suite_grammar("json", "JSON-text").recognizer()?;
        contestants.push(accepting(MUREX_ABNF, standard));
    }
    let portable = Config { vectors: Vectors::None, ..Config::default() };
    let narrow = Config { vectors: Vectors::Bits256, ..Config::default() };
    for (name, config) in [("murex, at most AVX2", narrow), ("murex, no sieve", portable)] {
        contestants.push(accepting(name, Source::own("json").compile(&config)?.recognizer()));
    }
    contestants.extend(murex_peers::json::all());

    let mut rates = Rates::measure(options, contestants, &workloads, json::INVALID)?;
    rates.add_mean("mean, as they are", 0..count);
    rates.add_mean("mean of all", 0..2 * count);
    let ratios = [
        (MUREX, "serde_json"),
        (MUREX, "simdjson"),
        (MUREX, FASTEST_PEER),
        (MUREX_ABNF, FASTEST_PEER),
        (VALIDATE, MUREX),
        (STREAM, MUREX),
    ];
    rates.table(&ratios).print("JSON");
    let title = format!("Validating JSON: geometric mean of {} documents", 2 * count);
    Ok(vec![rates.panel(&title, 2 * count + 1)])
}

/// The documents as they are, one a workload. Their mean rate is "murex's JSON rate".
pub fn documents(options: &Options) -> Result<Vec<Workload>> {
    let Some(folder) = &options.json_dir else {
        let generate = |kind: Character| Workload::sentence(kind.name(), json::document(kind, MB));
        return Ok(Character::ALL.map(generate).into());
    };
    let mut documents = Vec::new();
    for path in sorted_entries(folder)? {
        if path.extension().is_some_and(|extension| extension == "json") {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            documents.push(Workload::sentence(name, read(&path)?));
        }
    }
    ensure!(!documents.is_empty(), "{} holds no .json file", folder.display());
    Ok(documents)
}

pub fn mean_rate(documents: &[Workload]) -> Result<f64> {
    let times = race(10, &mut [accepting(MUREX, JSON)], documents)?;
    let rates = documents.iter().zip(times).map(|(document, times)| document.rate(times[0]));
    Ok(geometric_mean(&rates.collect::<Vec<_>>()))
}

fn streams(text: &str) -> bool {
    let mut stream = JSON.stream();
    text.as_bytes().chunks(CHUNK).all(|chunk| stream.feed(chunk).is_ok()) && stream.finish().is_ok()
}
