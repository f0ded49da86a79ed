//! The results of a race as rates, and the tables that compare them.

use std::ops::Range;
use std::time::Duration;

use anyhow::Result;
use murex_peers::Contestant;

use crate::chart::{Bar, Panel};
use crate::options::Options;
use crate::race::{Workload, check_rejections, race};
use crate::table::{Table, figure, ratio};

/// The name of murex's plain `accepts`. Its other forms have names that begin with this.
pub const MUREX: &str = "murex";

/// The name that stands for the best rate of any peer in each column.
pub const FASTEST_PEER: &str = "fastest peer";

/// Rates in MB/s, a row for each contestant and a column for each workload.
pub struct Rates {
    columns: Vec<String>,
    rows: Vec<Row>,
}

struct Row {
    name: &'static str,
    rates: Vec<f64>,
}

impl Row {
    fn is_peer(&self) -> bool {
        !self.name.starts_with(MUREX) && self.name != FASTEST_PEER
    }

    fn raise_to(&mut self, rates: &[f64]) {
        self.rates.iter_mut().zip(rates).for_each(|(best, rate)| *best = best.max(*rate));
    }
}

impl Rates {
    /// Races the selected contestants, once each has rejected the `invalid` inputs.
    pub fn measure(
        options: &Options,
        mut contestants: Vec<Contestant>,
        workloads: &[Workload],
        invalid: &[&str],
    ) -> Result<Self> {
        contestants.retain(|contestant| options.selects(contestant.name()));
        contestants.iter_mut().try_for_each(|contestant| check_rejections(contestant, invalid))?;
        let times = race(options.rounds, &mut contestants, workloads)?;
        Ok(Self::new(&contestants, workloads, &times))
    }

    /// The rates from `times[workload][contestant]`.
    pub fn new(
        contestants: &[Contestant],
        workloads: &[Workload],
        times: &[Vec<Duration>],
    ) -> Self {
        let columns = workloads.iter().map(|workload| workload.name.clone()).collect();
        let mut results = Self { columns, rows: Vec::new() };
        for (index, contestant) in contestants.iter().enumerate() {
            let rates = workloads.iter().zip(times).map(|(work, times)| work.rate(times[index]));
            results.record(contestant.name(), rates.collect());
        }
        let peers = results.rows.iter().filter(|row| row.is_peer());
        for rates in peers.map(|row| row.rates.clone()).collect::<Vec<_>>() {
            results.record(FASTEST_PEER, rates);
        }
        results
    }

    fn record(&mut self, name: &'static str, rates: Vec<f64>) {
        match self.rows.iter_mut().find(|row| row.name == name) {
            Some(row) => row.raise_to(&rates),
            None => self.rows.push(Row { name, rates }),
        }
    }

    /// Adds a column with the geometric mean of some others.
    pub fn add_mean(&mut self, name: &str, columns: Range<usize>) {
        self.columns.push(name.to_owned());
        for row in &mut self.rows {
            row.rates.push(geometric_mean(&row.rates[columns.clone()]));
        }
    }

    pub fn of(&self, name: &str) -> Option<&[f64]> {
        self.rows.iter().find(|row| row.name == name).map(|row| row.rates.as_slice())
    }

    fn contestants(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.name != FASTEST_PEER)
    }

    /// The rates, then the ratio of rates for each pair of names of which both ran.
    pub fn table(&self, ratios: &[(&str, &str)]) -> Table {
        self.table_in("MB/s", |_, rate| figure(rate), ratios)
    }

    /// The same in another unit. `show` gets a column's index and a rate.
    pub fn table_in(
        &self,
        unit: &str,
        show: impl Fn(usize, f64) -> String,
        ratios: &[(&str, &str)],
    ) -> Table {
        let mut table = Table::new(unit, &self.columns);
        for Row { name, rates } in self.contestants() {
            table.row(name, rates.iter().enumerate().map(|(column, &rate)| show(column, rate)));
        }
        for (ours, theirs) in ratios {
            if let (Some(above), Some(below)) = (self.of(ours), self.of(theirs)) {
                let cells = above.iter().zip(below).map(|(above, below)| ratio(above / below));
                table.row(&format!("**{ours} against {theirs}**"), cells);
            }
        }
        table
    }

    /// One column, for the chart: murex's plain form and the peers.
    pub fn panel(&self, title: &str, column: usize) -> Panel {
        let shown = self.rows.iter().filter(|row| row.name == MUREX || row.is_peer());
        let bar = |row: &Row| Bar { name: row.name, rate: row.rates[column], ours: !row.is_peer() };
        Panel { title: title.to_owned(), bars: shown.map(bar).collect() }
    }
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
