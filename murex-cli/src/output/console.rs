//! The two outputs as one: results, messages, progress and the exit status.

use std::io::{self, BufWriter, IsTerminal, Stderr, StdoutLock, Write};
use std::process::ExitCode;

use annotate_snippets::{Group, Level, Renderer};
use anstream::{AutoStream, ColorChoice};
use murex_views::escape;
use serde::Serialize;

use super::json;
use super::pipe::Pipe;
use super::progress::Progress;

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

/// Writing to it is writing to standard output.
pub struct Console {
    out: Pipe<BufWriter<StdoutLock<'static>>>,
    err: Pipe<AutoStream<Stderr>>,
    out_is_terminal: bool,
    renderer: Renderer,
    status: Status,
    /// There is no point in going on once no one reads standard output.
    needs_reader: bool,
    pub progress: Progress,
}

impl Console {
    pub fn new() -> Self {
        let stderr = io::stderr();
        let coloured = stderr.is_terminal() && AutoStream::choice(&stderr) != ColorChoice::Never;
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        Self {
            out: Pipe::new(BufWriter::with_capacity(1 << 16, io::stdout().lock())),
            err: Pipe::new(anstream::stderr()),
            out_is_terminal: io::stdout().is_terminal(),
            renderer: renderer.term_width(WIDTH),
            status: Status::Yes,
            needs_reader: true,
            progress: Progress::new(),
        }
    }

    pub fn status(&self) -> Status {
        self.status
    }

    /// From now on, output to a closed pipe is no error: the exit status is an answer too.
    pub fn outlast_reader(&mut self) {
        self.needs_reader = false;
    }

    pub fn is_unread(&self) -> bool {
        self.out.is_closed()
    }

    /// Whether a reader has gone, and more work cannot make the status any better.
    pub fn is_refused_unread(&self) -> bool {
        (self.out.is_closed() || self.err.is_closed()) && self.status != Status::Yes
    }

    fn insist_on_reader(&self) -> io::Result<()> {
        if self.needs_reader && self.is_unread() {
            Err(io::ErrorKind::BrokenPipe.into())
        } else {
            Ok(())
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
        self.err.write_all(text.as_bytes()).and(flushed)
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
        let written = self.out.write(bytes)?;
        self.insist_on_reader().map(|()| written)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.out_is_terminal {
            self.progress.hide();
        }
        self.out.write_all(bytes)?;
        self.insist_on_reader()
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()?;
        self.insist_on_reader()
    }
}
