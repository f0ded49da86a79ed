//! Finding balanced brackets in text.

use anyhow::Result;
use murex_inputs::brackets::{self, Haystack};
use murex_peers::{Contestant, digest};

use super::MB;
use crate::chart::Panel;
use crate::grammars::BRACKETS;
use crate::options::Options;
use crate::race::Workload;
use crate::rates::{MUREX, Rates};

const NO_MATCH: &[&str] = &["", "no brackets", "(open", "closed)", ")("];

pub fn run(options: &Options) -> Result<Vec<Panel>> {
    let haystack = brackets::prose(MB);
    let workload = workload(format!("1 MB, {} matches", haystack.matches.len()), haystack);

    let mut contestants = vec![finder()];
    contestants.extend(murex_peers::search::all());

    let rates = Rates::measure(options, contestants, &[workload], NO_MATCH)?;
    rates.table(&[(MUREX, "PCRE2 JIT")]).print("Finding balanced brackets");
    Ok(vec![rates.panel("Finding balanced brackets in 1 MB of text", 0)])
}

pub fn finder() -> Contestant {
    Contestant::summing(MUREX, |text| digest(BRACKETS.find_iter(text)))
}

pub fn workload(name: String, Haystack { text, matches }: Haystack) -> Workload {
    Workload { name, inputs: vec![text], answer: digest(matches) }
}
