//! A line on the terminal that shows how far a long check or search has come.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// The line appears once the command has been silent for this long.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Progress {
    /// None if standard error is no terminal.
    silent_since: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        Self { silent_since: io::stderr().is_terminal().then(Instant::now), bar: None }
    }

    /// Says that `done` bytes of the input `name` have been read.
    pub fn show(&mut self, name: &str, done: u64, total: Option<u64>) {
        let template = match total {
            Some(_) => "{msg} {wide_bar} {bytes}/{total_bytes}",
            None => "{msg} {bytes}",
        };
        self.draw(name, template, done, total);
    }

    /// Says that a search has taken `done` steps, of at most `total`.
    pub fn show_steps(&mut self, done: u64, total: u64) {
        self.draw("searching", "{msg} {wide_bar} {percent}% of --max-work", done, Some(total));
    }

    fn draw(&mut self, name: &str, template: &str, done: u64, total: Option<u64>) {
        if self.silent_since.is_none_or(|since| since.elapsed() < PATIENCE) {
            return;
        }
        if self.bar.as_ref().is_some_and(|bar| bar.message() != name) {
            self.erase();
        }
        let bar = self.bar.get_or_insert_with(|| {
            let bar = total.map_or_else(ProgressBar::no_length, ProgressBar::new);
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            bar.with_style(style).with_message(name.to_owned())
        });
        bar.set_position(done);
    }

    /// Makes way for other output.
    pub fn hide(&mut self) {
        self.erase();
        self.silent_since = self.silent_since.map(|_| Instant::now());
    }

    fn erase(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}
