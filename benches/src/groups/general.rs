//! The general engine on its hardest grammars, against Earley parsers.

use std::time::Duration;

use anyhow::Result;
use murex::Recognizer;
use murex_compiler::build::Config;
use murex_inputs::palindrome;
use murex_peers::Contestant;

use super::{accepting, with_cold_cache};
use crate::grammars::PALINDROME;
use crate::options::Options;
use crate::race::Workload;
use crate::rates::{FASTEST_PEER, MUREX, Rates};
use crate::source::Source;
use crate::table::{Table, figure, time};

/// murex memoizes steps, so a repeated input may flatter it. This form starts from nothing on each
/// call, and also pays for starting a thread.
const COLD: &str = "murex, cold cache";

pub fn run(options: &Options) -> Result<()> {
    let quick = [
        Workload::sentence("random, 1,000 bytes", palindrome::random(1000)),
        Workload::sentence("random, 10,000 bytes", palindrome::random(10_000)),
        Workload::sentence("all `a`, 1,000 bytes", "a".repeat(1000)),
    ];
    let peers = murex_peers::general::palindromes();
    palindromes(options, peers, &quick)?.print("Even palindromes");

    let slow = [Workload::sentence("all `a`, 10,000 bytes", "a".repeat(10_000))];
    let mut peers = murex_peers::general::palindromes();
    peers.retain(|peer| options.patient || peer.name() != "llguidance");
    palindromes(options, peers, &slow)?.print("A long palindrome with many false middles");

    most_ambiguous(options)?;
    useless_cache(options)
}

fn palindromes(options: &Options, peers: Vec<Contestant>, workloads: &[Workload]) -> Result<Table> {
    let mut contestants = warm_and_cold(PALINDROME);
    contestants.extend(peers);
    Ok(times(&Rates::measure(options, contestants, workloads, palindrome::INVALID)?, workloads))
}

/// The simplifier would reduce this grammar to `'b'+`, so it is turned off.
fn most_ambiguous(options: &Options) -> Result<()> {
    const RULE: &str = "s = s s s | s s | 'b'";
    let workloads = [50, 100, 200, 400]
        .map(|length| Workload::sentence(format!("{length} bytes"), "b".repeat(length)));
    let config = Config { simplify: false, ..Config::default() };
    let source = Source::new(RULE, format!("{RULE};"));
    let mut contestants = warm_and_cold(source.compile(&config)?.recognizer());
    contestants.extend(murex_peers::general::most_ambiguous());
    let rates = Rates::measure(options, contestants, &workloads, &["", "a", "bba"])?;

    let mut table = times(&rates, &workloads);
    for name in [MUREX, COLD] {
        if let Some(rates) = rates.of(name) {
            // Inputs double, so a rate that falls by 2ᵏ is a time that grows as nᵏ⁺¹.
            let powers = rates.windows(2).map(|pair| figure(1.0 + (pair[0] / pair[1]).log2()));
            table.row(&format!("{name}: power of n"), [String::new()].into_iter().chain(powers));
        }
    }
    table.print(&format!("`{RULE}`, simplifier off"));
    Ok(())
}

/// Each of this grammar's 2³¹ states remembers the last 31 bytes, so on random input no step recurs.
fn useless_cache(options: &Options) -> Result<()> {
    const PLAIN: &str = "murex, with no table and next to no cache";
    let source = Source::new("the last 31 bytes", "['a' | 'b']* 'a' ['a' | 'b']{30}");
    // Without any cache it would copy its live sets at every byte, which would flatter the other.
    let plain = Config { cache_bytes: 64 << 10, ..Config::general_only() };
    let contestants = vec![
        accepting(MUREX, source.recognizer()?),
        accepting(PLAIN, source.compile(&plain)?.recognizer()),
    ];
    let text = palindrome::random(2_000_000)[..1_000_000].to_owned() + &"a".repeat(31);
    let workloads = [Workload::sentence("1 MB of random `a` and `b`", text)];
    let rates = Rates::measure(options, contestants, &workloads, &["a", "c"])?;
    rates.table(&[(MUREX, PLAIN)]).print("A cache that never hits");
    Ok(())
}

fn warm_and_cold(recognizer: Recognizer) -> Vec<Contestant> {
    let cold = move |input: &str| with_cold_cache(|| recognizer.accepts(input));
    vec![accepting(MUREX, recognizer), Contestant::recognizer(COLD, cold)]
}

fn times(rates: &Rates, workloads: &[Workload]) -> Table {
    let show = |column: usize, rate: f64| {
        time(Duration::from_secs_f64(workloads[column].bytes() as f64 / rate / 1e6))
    };
    rates.table_in("time", show, &[(MUREX, FASTEST_PEER), (COLD, FASTEST_PEER)])
}
