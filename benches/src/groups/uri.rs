//! Validating URIs: many short ones, where a call's overhead shows, and one made of long runs.

use anyhow::Result;
use murex_inputs::uri;

use super::{MB, MUREX_ABNF, MUREX_COMPACT, accepting};
use crate::chart::Panel;
use crate::grammars::{COMPACT_URI, URI};
use crate::options::Options;
use crate::race::Workload;
use crate::rates::{FASTEST_PEER, MUREX, Rates};

const COUNT: usize = 10_000;

pub fn run(options: &Options) -> Result<Vec<Panel>> {
    let mut short = Workload::sentences("", uri::short(COUNT));
    short.name = format!("10,000 URIs of about {} bytes", short.bytes() / COUNT);
    let workloads = [short, Workload::sentence("one URI of 1 MB", uri::long(MB))];

    let mut contestants = vec![accepting(MUREX, URI), accepting(MUREX_COMPACT, COMPACT_URI)];
    if let Some(corpus) = &options.corpus {
        contestants.push(accepting(MUREX_ABNF, corpus.suite_grammar("uri", "URI").recognizer()?));
    }
    contestants.extend(murex_peers::uri::all());

    let rates = Rates::measure(options, contestants, &workloads, uri::INVALID)?;
    let ratios = [
        (MUREX, "regex"),
        (MUREX, FASTEST_PEER),
        (MUREX_ABNF, "regex"),
        (MUREX_ABNF, FASTEST_PEER),
    ];
    rates.table(&ratios).print("URIs");
    let panel =
        |column: usize| rates.panel(&format!("Validating {}", workloads[column].name), column);
    Ok(vec![panel(0), panel(1)])
}
