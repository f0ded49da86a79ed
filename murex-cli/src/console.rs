//! All that leaves the process: results, messages, progress and the exit status.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::process::ExitCode;

use annotate_snippets::{Group, Level, Renderer};
use anstream::{AutoStream, ColorChoice};
use serde::Serialize;

use crate::progress::Progress;
use crate::{escape, json};

/// Wider than any excerpt, so that the renderer clips none a second time.
const WIDTH: usize = 4096;

/// The exit status, as grep's. A later one overrides an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Yes = 0,
    No = 1,
    Trouble = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Whoever reads standard output.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reader {
    /// There is no point in going on without one.
    Needed,
    /// The exit status is an answer too, so the work can go on.
    Optional,
    Gone,
}

/// Writing to it is writing to standard output.
pub struct Console {
    out: BufWriter<StdoutLock<'static>>,
    out_is_terminal: bool,
    renderer: Renderer,
    status: Status,
    reader: Reader,
    /// The reader of standard error has gone.
    is_unheard: bool,
    pub progress: Progress,
}

impl Console {
    pub fn new() -> Self {
        let stderr = io::stderr();
        let coloured = stderr.is_terminal() && AutoStream::choice(&stderr) != ColorChoice::Never;
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            out_is_terminal: io::stdout().is_terminal(),
            renderer: renderer.term_width(WIDTH),
            status: Status::Yes,
            reader: Reader::Needed,
            is_unheard: false,
            progress: Progress::new(),
        }
    }

    pub fn status(&self) -> Status {
        self.status
    }

    /// From now on, output to a closed pipe is dropped and is no error.
    pub fn outlast_reader(&mut self) {
        self.reader = Reader::Optional;
    }

    pub fn is_unread(&self) -> bool {
        self.reader == Reader::Gone
    }

    /// Whether a reader has gone, and more work cannot make the status any better.
    pub fn is_refused_unread(&self) -> bool {
        (self.is_unread() || self.is_unheard) && self.status != Status::Yes
    }

    fn forgive<T>(&mut self, outcome: io::Result<T>, instead: T) -> io::Result<T> {
        match outcome {
            Err(cause) if is_closed(&cause) && self.reader != Reader::Needed => {
                self.reader = Reader::Gone;
                Ok(instead)
            }
            outcome => outcome,
        }
    }

    /// Makes the exit status at least `status`.
    pub fn record(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// Writes a line of JSON.
    pub fn json(&mut self, value: &impl Serialize) -> io::Result<()> {
        json::line(self, value, None)
    }

    /// Writes bytes from an input or a grammar: exactly for a program, and escaped for a person.
    pub fn data(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.out_is_terminal {
            self.write_all(escape::lines(bytes).as_bytes())
        } else {
            self.write_all(bytes)
        }
    }

    /// Draws a message on standard error, after the results so far. It is dropped if no one reads
    /// them there.
    pub fn message(&mut self, message: &[Group<'_>]) -> io::Result<()> {
        self.progress.hide();
        let flushed = self.flush();
        let mut text = self.renderer.render(message);
        text += if text.contains('\n') { "\n\n" } else { "\n" };
        match anstream::stderr().write_all(text.as_bytes()) {
            Err(cause) if is_closed(&cause) => {
                self.is_unheard = true;
                flushed
            }
            outcome => outcome.and(flushed),
        }
    }

    /// Draws a message that has no place.
    pub fn say(&mut self, level: Level<'_>, title: &str, help: Option<&str>) -> io::Result<()> {
        let help = help.map(|help| Level::HELP.message(help));
        self.message(&[level.primary_title(title).elements(help)])
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.out_is_terminal {
            self.progress.hide();
        }
        if self.is_unread() {
            return Ok(bytes.len());
        }
        let outcome = self.out.write(bytes);
        self.forgive(outcome, bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.is_unread() {
            return Ok(());
        }
        let outcome = self.out.flush();
        self.forgive(outcome, ())
    }
}

/// Whether the reader of a pipe has gone, like `head` when it has all that it wants.
pub fn is_closed(cause: &io::Error) -> bool {
    cause.kind() == io::ErrorKind::BrokenPipe
}
