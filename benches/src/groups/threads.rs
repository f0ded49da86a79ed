//! One recognizer used by one thread and by two. Twice the rate means that they share no lock.

use std::sync::Barrier;
use std::time::{Duration, Instant};

use anyhow::Result;
use murex::Recognizer;
use murex_inputs::{json, palindrome};

use super::{MB, accepting, large};
use crate::grammars::{JSON, PALINDROME};
use crate::options::Options;
use crate::race::Workload;
use crate::rates::MUREX;
use crate::table::{Table, figure, ratio};

/// Each thread works at least this long, so that waking it up does not count.
const SHORTEST_SPELL: Duration = Duration::from_millis(50);

/// Passes over a workload, and when they were made.
struct Spell {
    passes: u32,
    start: Instant,
    end: Instant,
}

pub fn run(options: &Options) -> Result<()> {
    let palindromes = palindrome::lines(2000).lines().map(str::to_owned).collect();
    let mut cases = vec![
        (JSON, Workload::sentence("JSON", json::mixed(MB))),
        (PALINDROME, Workload::sentences("short palindromes", palindromes)),
    ];
    cases.retain(|(_, workload)| options.selects(&workload.name));
    if let Some(corpus) = &options.corpus {
        for large::Language { name, source, samples, .. } in large::languages(corpus)? {
            if options.selects(name) {
                cases.push((source.recognizer()?, Workload::sentences(name, samples)));
            }
        }
    }

    let mut table = Table::new("MB/s in all", &["1 thread", "2 threads", "gain"]);
    for (recognizer, workload) in &cases {
        let (mut one, mut two) = (0.0_f64, 0.0_f64);
        for _ in 0..options.slow_rounds() {
            one = one.max(total_rate(*recognizer, workload, 1)?);
            two = two.max(total_rate(*recognizer, workload, 2)?);
        }
        table.row(&workload.name, [figure(one), figure(two), ratio(two / one)]);
    }
    table.print("Threads");
    Ok(())
}

/// Each thread makes a pass to warm up, and then all start together. The rate is of all their
/// bytes over the whole time, so threads that take turns gain nothing.
fn total_rate(recognizer: Recognizer, workload: &Workload, threads: usize) -> Result<f64> {
    let barrier = Barrier::new(threads);
    let work = || -> Result<Spell> {
        let murex = &mut accepting(MUREX, recognizer);
        let warm_up = workload.time(murex);
        barrier.wait();
        warm_up?;
        let (start, mut passes) = (Instant::now(), 0);
        while passes == 0 || start.elapsed() < SHORTEST_SPELL {
            workload.time(murex)?;
            passes += 1;
        }
        Ok(Spell { passes, start, end: Instant::now() })
    };
    let spells = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        let join = workers.into_iter().map(|worker| worker.join().expect("murex does not panic"));
        join.collect::<Result<Vec<_>>>()
    })?;
    let merge = |a: Spell, b: Spell| Spell {
        passes: a.passes + b.passes,
        start: a.start.min(b.start),
        end: a.end.max(b.end),
    };
    let Spell { passes, start, end } = spells.into_iter().reduce(merge).expect("there is a thread");
    Ok(workload.rate((end - start) / passes))
}
