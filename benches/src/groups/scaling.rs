//! How time follows the input's size. A rate that holds across a row means linear time.

use anyhow::Result;
use murex_inputs::brackets::Haystack;
use murex_inputs::json;

use super::{MB, MUREX_COMPACT, accepting, search};
use crate::grammars::{COMPACT_JSON, JSON};
use crate::options::Options;
use crate::race::Workload;
use crate::rates::{MUREX, Rates};
use crate::table::{figure, size};

pub fn run(options: &Options) -> Result<()> {
    huge(options)?;
    tiny(options)?;
    hostile_search(options, "Searching unclosed `(`", |length| Haystack {
        text: "(".repeat(length),
        matches: Vec::new(),
    })?;
    hostile_search(options, "Searching `((((…()`", |length| Haystack {
        text: "(".repeat(length - 1) + ")",
        matches: std::iter::once(length - 2..length).collect(),
    })
}

fn huge(options: &Options) -> Result<()> {
    let workloads =
        [MB, 10 * MB, 100 * MB].map(|length| Workload::sentence(size(length), json::mixed(length)));
    let mut contestants = vec![accepting(MUREX, JSON)];
    contestants.extend(murex_peers::json::serde_json());
    let rates = Rates::measure(options, contestants, &workloads, json::INVALID)?;
    rates.table(&[(MUREX, "serde_json")]).print("Huge JSON documents");
    Ok(())
}

fn tiny(options: &Options) -> Result<()> {
    const INPUTS: [&str; 6] = ["1", "[]", "null", r#""abc""#, r#"{"a":1}"#, r#"[1,[2.5],"three"]"#];
    let workloads =
        INPUTS.map(|input| Workload::sentences(format!("`{input}`"), vec![input.to_owned(); 1000]));
    let mut contestants = vec![accepting(MUREX, JSON), accepting(MUREX_COMPACT, COMPACT_JSON)];
    contestants.extend(murex_peers::json::serde_json());
    let rates = Rates::measure(options, contestants, &workloads, json::INVALID)?;
    let nanoseconds = |column: usize, rate| figure(INPUTS[column].len() as f64 * 1e3 / rate);
    let ratios = [(MUREX, MUREX_COMPACT), (MUREX, "serde_json")];
    rates.table_in("ns a call", nanoseconds, &ratios).print("Tiny JSON documents");
    Ok(())
}

/// Every byte could begin a match, so trying each in turn would take quadratic time.
fn hostile_search(options: &Options, title: &str, haystack: fn(usize) -> Haystack) -> Result<()> {
    let workloads =
        [MB / 10, MB, 10 * MB].map(|length| search::workload(size(length), haystack(length)));
    Rates::measure(options, vec![search::finder()], &workloads, &[])?.table(&[]).print(title);
    Ok(())
}
