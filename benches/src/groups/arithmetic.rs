//! Validating arithmetic, where the stack moves every few bytes.

use anyhow::Result;
use murex_inputs::arithmetic;

use super::{MB, accepting};
use crate::chart::Panel;
use crate::grammars::ARITHMETIC;
use crate::options::Options;
use crate::race::Workload;
use crate::rates::{FASTEST_PEER, MUREX, Rates};

pub fn run(options: &Options) -> Result<Vec<Panel>> {
    let text = arithmetic::expression(MB);
    let gap = text.len() / text.matches(['(', ')']).count();
    let workload = Workload::sentence(format!("1 MB, a bracket every {gap} bytes"), text);

    let mut contestants = vec![accepting(MUREX, ARITHMETIC)];
    contestants.extend(murex_peers::arithmetic::all());

    let rates = Rates::measure(options, contestants, &[workload], arithmetic::INVALID)?;
    rates.table(&[(MUREX, "hand-written loop"), (MUREX, FASTEST_PEER)]).print("Arithmetic");
    Ok(vec![rates.panel("Validating 1 MB of arithmetic", 0)])
}
