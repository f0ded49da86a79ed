//! The clock: interleaved rounds, the best of which counts, with every answer checked.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use murex_peers::Contestant;

/// A timing shorter than this is mostly the clock, so quick batches are repeated to fill it.
const SHORTEST_TIMING: Duration = Duration::from_micros(200);

/// A contestant that needs several times this long for a batch runs in one of that many rounds.
const ROUND_ALLOWANCE: Duration = Duration::from_millis(40);

const PASSES_IN_A_ROW: u32 = 8;

/// A batch of inputs, and the right answer to it.
pub struct Workload {
    pub name: String,
    pub inputs: Vec<String>,
    pub answer: u64,
}

impl Workload {
    /// Inputs that must all be accepted.
    pub fn sentences(name: impl Into<String>, inputs: Vec<String>) -> Self {
        Self { name: name.into(), answer: inputs.len() as u64, inputs }
    }

    pub fn sentence(name: impl Into<String>, input: String) -> Self {
        Self::sentences(name, vec![input])
    }

    pub fn bytes(&self) -> usize {
        self.inputs.iter().map(String::len).sum()
    }

    /// In millions of bytes a second.
    pub fn rate(&self, time: Duration) -> f64 {
        self.bytes() as f64 / time.as_secs_f64() / 1e6
    }

    /// The time of one pass over the batch.
    pub fn time(&self, contestant: &mut Contestant) -> Result<Duration> {
        self.mean_time(contestant, 1)
    }

    fn mean_time(&self, contestant: &mut Contestant, passes: u32) -> Result<Duration> {
        let start = Instant::now();
        for _ in 0..passes {
            let (answer, who) = (contestant.run(&self.inputs), contestant.name());
            let Self { name, answer: expected, .. } = self;
            ensure!(answer == *expected, "{who} answers {answer} on {name}, not {expected}");
        }
        Ok(start.elapsed() / passes)
    }
}

/// Fails unless each input is rejected, so that nobody is measured doing nothing.
pub fn check_rejections(contestant: &mut Contestant, invalid: &[&str]) -> Result<()> {
    for &input in invalid {
        let answer = contestant.run(&[input.to_owned()]);
        ensure!(answer == 0, "{} accepts {input:?}", contestant.name());
    }
    Ok(())
}

/// The best time of each contestant on each workload, as `times[workload][contestant]`.
///
/// A round visits every pair, so a slow spell of the machine falls on all of them alike, and times
/// compare across workloads as well as across contestants.
pub fn race(
    rounds: u32,
    contestants: &mut [Contestant],
    workloads: &[Workload],
) -> Result<Vec<Vec<Duration>>> {
    let mut times = vec![vec![Duration::MAX; contestants.len()]; workloads.len()];
    for round in 0..rounds {
        for (workload, times) in workloads.iter().zip(&mut times) {
            for (contestant, best) in contestants.iter_mut().zip(times) {
                if round % times_in(*best, ROUND_ALLOWANCE) == 0 {
                    *best = take_turn(workload, contestant, *best)?;
                }
            }
        }
    }
    Ok(times)
}

/// Improves on a best time. A quick contestant goes several times in a row, so that it does not
/// matter who went before: some reach their speed after more passes than one.
fn take_turn(
    workload: &Workload,
    contestant: &mut Contestant,
    mut best: Duration,
) -> Result<Duration> {
    let start = Instant::now();
    for _ in 0..PASSES_IN_A_ROW {
        best = best.min(workload.mean_time(contestant, times_in(SHORTEST_TIMING, best))?);
        if start.elapsed() > ROUND_ALLOWANCE {
            break;
        }
    }
    Ok(best)
}

/// How many times `part` goes into `whole`, and at least once.
fn times_in(whole: Duration, part: Duration) -> u32 {
    (whole.div_duration_f64(part.max(Duration::from_nanos(1))) as u32).max(1)
}
