//! Markdown tables that also line up in a terminal, and the figures in their cells.

use std::time::Duration;

/// A name at the left of each row, then figures. The first row is the header.
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(corner: &str, columns: &[impl AsRef<str>]) -> Self {
        let mut table = Self { rows: Vec::new() };
        table.row(corner, columns.iter().map(|column| column.as_ref().to_owned()));
        table
    }

    pub fn row(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        let cells = std::iter::once(name.to_owned()).chain(cells);
        self.rows.push(cells.map(|cell| cell.replace('|', r"\|")).collect());
    }

    /// Prints nothing if `--only` has left no rows.
    pub fn print(&self, title: &str) {
        let [header, body @ ..] = self.rows.as_slice() else { return };
        if body.is_empty() {
            return;
        }
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max)
        };
        let widths: Vec<_> = (0..header.len()).map(width).collect();
        let mut rule: Vec<_> = widths.iter().map(|width| "-".repeat(width - 1) + ":").collect();
        rule[0] = "-".repeat(widths[0]);

        println!("### {title}\n");
        for row in [header, &rule].into_iter().chain(body) {
            print!("| {:<1$} |", row[0], widths[0]);
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                print!(" {cell:>width$} |");
            }
            println!();
        }
        println!();
    }
}

/// At least three significant digits, and no exponent.
pub fn figure(value: f64) -> String {
    let decimals = if value == 0.0 { 0.0 } else { 2.0 - value.abs().log10().floor() };
    format!("{value:.*}", decimals as usize)
}

pub fn ratio(value: f64) -> String {
    format!("{}×", figure(value))
}

/// A share of something larger, such as `1/12.5`.
pub fn fraction(value: f64) -> String {
    if value < 0.5 { format!("1/{}", figure(1.0 / value)) } else { figure(value) }
}

pub fn time(time: Duration) -> String {
    scaled(time.as_secs_f64() * 1e9, &["ns", "µs", "ms", "s"])
}

/// In powers of a thousand, like the rates.
pub fn size(bytes: usize) -> String {
    if bytes < 1000 { format!("{bytes} B") } else { scaled(bytes as f64, &["B", "kB", "MB", "GB"]) }
}

fn scaled(value: f64, units: &[&str; 4]) -> String {
    let power = ((value.log10() / 3.0) as usize).min(units.len() - 1);
    format!("{} {}", figure(value / 1000_f64.powi(power as i32)), units[power])
}
