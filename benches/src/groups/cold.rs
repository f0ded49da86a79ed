//! Validating small JSON documents in a program that does other work between them.

use std::hint::black_box;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use murex_peers::Contestant;
use serde_json::Value;

use super::{MUREX_COMPACT, accepting, json};
use crate::grammars::{COMPACT_JSON, JSON};
use crate::options::Options;
use crate::race::{Workload, check_rejections};
use crate::rates::{FASTEST_PEER, MUREX, Rates};
use crate::table::figure;

const LENGTHS: RangeInclusive<usize> = 1200..=1800;
const MOST_DOCUMENTS: usize = 60;

pub fn run(options: &Options) -> Result<()> {
    let mut workloads = Vec::new();
    for Workload { name, inputs, .. } in json::documents(options)? {
        let mut parts = Vec::new();
        cut(&serde_json::from_str(&inputs[0])?, &mut parts);
        parts.truncate(MOST_DOCUMENTS);
        workloads.extend((!parts.is_empty()).then(|| Workload::sentences(name, parts)));
    }
    ensure!(!workloads.is_empty(), "no document has a part of about 1.5 kB");

    let mut contestants = vec![accepting(MUREX, JSON), accepting(MUREX_COMPACT, COMPACT_JSON)];
    contestants.extend(murex_peers::json::libraries());
    contestants.retain(|contestant| options.selects(contestant.name()));
    for contestant in &mut contestants {
        check_rejections(contestant, murex_inputs::json::INVALID)?;
    }
    for megabytes in [0, 1, 8] {
        let mut other = vec![1; megabytes << 20];
        let medians = |workload| medians(options, &mut contestants, workload, &mut other);
        let times = workloads.iter().map(medians).collect::<Result<Vec<_>>>()?;
        let mut rates = Rates::new(&contestants, &workloads, &times);
        rates.add_mean("mean", 0..workloads.len());
        let ratios = [(MUREX, "serde_json"), (MUREX, FASTEST_PEER)];
        let title = format!("JSON documents of 1.5 kB, each after {megabytes} MB of other work");
        rates.table_in("µs for 1.5 kB", |_, rate| figure(1500.0 / rate), &ratios).print(&title);
    }
    Ok(())
}

/// Collects parts of `value` that have about the right length when minified. A long array is cut
/// into shorter ones.
fn cut(value: &Value, parts: &mut Vec<String>) {
    let text = value.to_string();
    match value {
        _ if text.len() <= *LENGTHS.end() => {
            parts.extend(LENGTHS.contains(&text.len()).then_some(text));
        }
        Value::Object(members) => members.values().for_each(|member| cut(member, parts)),
        Value::Array(items) => {
            let count = (1500 * items.len() / text.len()).max(1);
            items.chunks(count).for_each(|items| match items {
                [item] => cut(item, parts),
                _ => cut(&items.into(), parts),
            });
        }
        _ => {}
    }
}

/// For each contestant, the time of the whole workload at its median time a byte. A contestant has
/// all the documents before the next one has its turn, as if it were alone in the program.
fn medians(
    options: &Options,
    contestants: &mut [Contestant],
    workload: &Workload,
    other: &mut [u8],
) -> Result<Vec<Duration>> {
    let mut times = vec![Vec::new(); contestants.len()];
    for _ in 0..options.slow_rounds() * 2 {
        for (contestant, times) in contestants.iter_mut().zip(&mut times) {
            for document in &workload.inputs {
                other.iter_mut().step_by(64).for_each(|byte| *byte = byte.wrapping_mul(3));
                black_box(&mut *other);
                // The document has just arrived, so it is in the cache.
                let arrived = [document.clone()];
                let start = Instant::now();
                let accepted = contestant.run(&arrived);
                let time = start.elapsed();
                ensure!(accepted == 1, "{} rejects a document", contestant.name());
                times.push(time.mul_f64(workload.bytes() as f64 / document.len() as f64));
            }
        }
    }
    let median = |mut times: Vec<Duration>| {
        times.sort_unstable();
        times[times.len() / 2]
    };
    Ok(times.into_iter().map(median).collect())
}
