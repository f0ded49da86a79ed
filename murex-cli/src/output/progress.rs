//! A line on the terminal that shows how far a long check has come.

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
        if self.silent_since.is_none_or(|since| since.elapsed() < PATIENCE) {
            return;
        }
        if self.bar.as_ref().is_some_and(|bar| bar.message() != name) {
            self.erase();
        }
        let bar = self.bar.get_or_insert_with(|| {
            let (bar, template) = match total {
                Some(total) => (ProgressBar::new(total), "{msg} {wide_bar} {bytes}/{total_bytes}"),
                None => (ProgressBar::no_length(), "{msg} {bytes}"),
            };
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
