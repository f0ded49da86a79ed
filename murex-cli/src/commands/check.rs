//! `murex check`: streams each input, or each of its lines, through the recognizer.

use std::io::Write;

use murex_runtime::Recognizer;

use crate::args;
use crate::output::console::{Console, Status};
use crate::output::failure::Failure;
use crate::reading::grammar;
use crate::reading::input::{self, Input};
use crate::verdict::{self, Attempt, Explainer, Format, Unit};

/// The bytes of a pipe that are checked for the exit status alone. It may never end.
const MOST_UNREAD: u64 = 16 << 20;

pub fn run(args: args::Check, console: &mut Console) -> Result<(), Failure> {
    console.outlast_reader();
    let (grammar, paths) = args.operands.split();
    let limits = args.limits.limits();
    let compiled = grammar::compile(&grammar, console)?;
    let (recognizer, explainer) =
        (compiled.recognizer().with_limits(limits), &Explainer::new(&grammar, &compiled, limits));
    let format = if args.json { Format::Json } else { Format::Text };
    if args.recover {
        return input::each(&paths, console, |mut input, console| {
            for (text, unit) in Unit::all(&input.whole()?, args.lines) {
                // A sentence needs no tree, nor the tables for one.
                let errors = recognizer
                    .validate(text)
                    .map_err(|_| explainer.names().parser().parse_recovering(text).1);
                verdict::report_all(
                    (text, None, &errors.err().unwrap_or_default()),
                    &input,
                    unit,
                    format,
                    console,
                )?;
            }
            Ok(())
        });
    }

    // Progress is shown between chunks, and the general engine can be slow over one.
    let mut buffer = vec![0; if recognizer.is_deterministic() { 1 << 16 } else { 1 << 12 }];
    input::each(&paths, console, |input, console| {
        let mut check = Check { recognizer, explainer, format, input, console, done: 0, unread: 0 };
        if args.lines { check.lines(&mut buffer) } else { check.whole(&mut buffer) }
    })
}

/// The check of one input.
struct Check<'a> {
    recognizer: Recognizer,
    explainer: &'a Explainer<'a>,
    format: Format,
    input: Input<'a>,
    console: &'a mut Console,
    /// The bytes read so far.
    done: u64,
    /// Those of them that came after the reader of the results had gone.
    unread: u64,
}

impl Check<'_> {
    fn whole(&mut self, buffer: &mut [u8]) -> Result<(), Failure> {
        let mut attempt = Attempt::new(self.recognizer);
        while attempt.wants_more() {
            match self.read(buffer)? {
                Some(chunk) => attempt.feed(chunk),
                None => attempt.end(),
            }
        }
        self.report(&attempt, Unit::Whole)
    }

    /// No line is held in memory: each is streamed like an input of its own.
    fn lines(&mut self, buffer: &mut [u8]) -> Result<(), Failure> {
        let mut attempt = Attempt::new(self.recognizer);
        let (mut number, mut start, mut offset) = (1, 0, 0);
        // A CR at the end of a chunk waits for the next, which tells whether it ends the line.
        let mut held_return = false;
        while let Some(mut rest) = self.read(buffer)? {
            while !rest.is_empty() {
                let end = memchr::memchr(b'\n', rest);
                if held_return && end != Some(0) {
                    attempt.feed(b"\r");
                }
                let text = &rest[..end.unwrap_or(rest.len())];
                attempt.feed(text.strip_suffix(b"\r").unwrap_or(text));
                held_return = end.is_none() && text.ends_with(b"\r");

                let taken = end.map_or(rest.len(), |end| end + 1);
                rest = &rest[taken..];
                offset += taken as u64;
                if end.is_some() {
                    attempt.end();
                    self.report(&attempt, Unit::Line { number, start })?;
                    (attempt, number, start) = (Attempt::new(self.recognizer), number + 1, offset);
                }
            }
        }
        if offset == start {
            return Ok(());
        }
        if held_return {
            attempt.feed(b"\r");
        }
        attempt.end();
        self.report(&attempt, Unit::Line { number, start })
    }

    fn read<'b>(&mut self, buffer: &'b mut [u8]) -> Result<Option<&'b [u8]>, Failure> {
        // The read may block, and whoever writes the input may be waiting for these verdicts.
        self.console.flush()?;
        if self.console.is_refused_unread() {
            return Err(Failure::Unread(Status::No));
        }
        if self.unread > MOST_UNREAD && self.input.length.is_none() {
            return Err(Failure::Unread(Status::Trouble));
        }
        if !self.input.is_terminal {
            self.console.progress.show(&self.input.name, self.done, self.input.length);
        }
        let chunk = self.input.chunk(buffer)?;
        let length = chunk.map_or(0, |chunk| chunk.len() as u64);
        self.done += length;
        self.unread += if self.console.is_unread() { length } else { 0 };
        Ok(chunk)
    }

    fn report(&mut self, attempt: &Attempt, unit: Unit) -> Result<(), Failure> {
        Ok(verdict::report(
            attempt,
            &self.input,
            unit,
            (self.format, self.explainer),
            self.console,
        )?)
    }
}
