//! A stream, with a bounded window on its input from which to explain a rejection.

use std::ops::Range;

use murex_runtime::{Error, ErrorKind, Recognizer, Stream};

use murex_views::fault;

use crate::output::excerpt::CONTEXT;

/// So much of a streamed input is kept, so that it can be explained and a repair of it tried.
const HEAD: usize = 1 << 20;

/// The part of an input that an attempt was given.
#[derive(Clone, Copy)]
pub enum Unit {
    Whole,
    /// The line's number, from 1, and the offset of its first byte.
    Line {
        number: usize,
        start: u64,
    },
}

impl Unit {
    /// Each part of `bytes` that is taken alone: the whole, or the `lines` without their endings.
    pub fn all(bytes: &[u8], lines: bool) -> impl Iterator<Item = (&[u8], Self)> {
        let each =
            (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')).take_while(move |_| lines);
        let each = each.scan(0, |end, (number, line)| {
            let start = std::mem::replace(end, *end + line.len() as u64);
            let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
            Some((text, Self::Line { number, start }))
        });
        each.chain((!lines).then_some((bytes, Self::Whole)))
    }

    pub fn line(self) -> Option<usize> {
        if let Self::Line { number, .. } = self { Some(number) } else { None }
    }

    /// The offset in the whole input at which it begins.
    pub fn start(self) -> u64 {
        if let Self::Line { start, .. } = self { start } else { 0 }
    }

    /// The offset and the line of an error in the whole input.
    pub fn place(self, error: &Error) -> (u64, usize) {
        (self.start() + error.offset() as u64, self.line().unwrap_or(error.line()))
    }
}

pub struct Attempt {
    pub recognizer: Recognizer,
    pub stream: Stream,
    pub error: Option<Error>,
    /// The input up to the fault and somewhat beyond, less the first `dropped` bytes.
    pub window: Vec<u8>,
    pub dropped: usize,
    /// The input is kept from its start up to this length.
    head: usize,
    /// The window reaches the end of the input.
    pub ended: bool,
    /// Bytes beyond the window have been seen.
    overflowed: bool,
    /// The last length at which the input was a sentence with a line ending after it.
    sentence_before_ending: Option<usize>,
}

impl Attempt {
    pub fn new(recognizer: Recognizer) -> Self {
        Self {
            recognizer,
            stream: recognizer.stream(),
            error: None,
            window: Vec::new(),
            dropped: 0,
            head: HEAD,
            ended: false,
            overflowed: false,
            sentence_before_ending: None,
        }
    }

    /// The attempt on a whole `input` for which a parser gave `error`.
    pub fn failed(recognizer: Recognizer, input: &[u8], error: Error) -> Self {
        let mut attempt = Self::new(recognizer);
        if error.kind() == ErrorKind::LimitExceeded {
            attempt.dropped = error.offset().saturating_sub(CONTEXT);
            attempt.window.extend(input[attempt.dropped..].iter().take(2 * CONTEXT));
        } else {
            attempt.head = usize::MAX;
            attempt.feed(input);
            attempt.end();
        }
        Self { error: Some(error), ..attempt }
    }

    pub fn feed(&mut self, chunk: &[u8]) {
        if self.error.is_some() {
            self.overflowed |= self.window.len() - self.fault() > CONTEXT;
            if !self.overflowed {
                self.window.extend_from_slice(chunk);
            }
            return;
        }

        // A line ending goes in by itself, to learn whether the input would do without it.
        let text = chunk.strip_suffix(b"\n").unwrap_or(chunk);
        let (text, ending) = chunk.split_at(text.strip_suffix(b"\r").unwrap_or(text).len());
        self.error = self.stream.feed(text).err();
        if !ending.is_empty() {
            // To ask costs a lexer as much as the token that it holds back is long.
            let held = self.dropped + self.window.len() + text.len() - fault::checked(&self.stream);
            if held <= HEAD && self.stream.is_accepting() {
                self.sentence_before_ending = Some(self.dropped + self.window.len() + text.len());
            }
            self.error = self.stream.feed(ending).err();
        }

        let length = self.window.len() + chunk.len();
        let surplus = match self.error {
            // A lexer may yet find a fault in the token that it holds back.
            None if self.dropped + length > self.head => {
                (fault::checked(&self.stream) - self.dropped).saturating_sub(CONTEXT)
            }
            _ => 0,
        };
        let from_window = surplus.min(self.window.len());
        self.window.drain(..from_window);
        self.window.extend_from_slice(&chunk[surplus - from_window..]);
        self.dropped += surplus;
    }

    pub fn end(&mut self) {
        self.ended = !self.overflowed;
        self.error = self.stream.finish().err();
    }

    /// Whether more input could change the verdict or its wording. Nothing else is waited for, so
    /// a rejection comes out while a pipe is still open.
    pub fn wants_more(&self) -> bool {
        let Some(error) = &self.error else { return !self.ended };
        let rest = &self.window[self.mark().start..];
        let undecided = match rest {
            b"\r" => error.expected().contains(b'\n') || error.expected().allows_end(),
            b"\n" | b"\r\n" => self.is_sentence_and_line_ending(),
            _ => rest.len() < 4 && str::from_utf8(rest).is_err_and(|e| e.error_len().is_none()),
        };
        undecided && !self.ended
    }

    /// Whether the window ends with a line ending, and all before that is a sentence.
    pub fn is_sentence_and_line_ending(&self) -> bool {
        let start = self.sentence_before_ending.and_then(|length| length.checked_sub(self.dropped));
        start.is_some_and(|start| matches!(&self.window[start..], b"\n" | b"\r\n"))
    }

    /// Where in the window the error is.
    pub fn fault(&self) -> usize {
        self.error.as_ref().map_or(self.window.len(), |error| error.offset() - self.dropped)
    }

    /// The character in the window that holds the fault. If there is none, the bytes up to the
    /// fault that were on their way to being one.
    pub fn mark(&self) -> Range<usize> {
        let fault = self.fault();
        if let Some(token) =
            self.error.as_ref().filter(|error| fault::is_at_token(error)).map(Error::range)
        {
            return fault..self.window.len().min(token.end - self.dropped);
        }
        let is_continuation = |byte: u8| (0x80..0xC0).contains(&byte);
        let inside = self.window.get(fault).copied().is_some_and(is_continuation)
            || self.error.as_ref().is_some_and(|error| {
                (0..=u8::MAX).filter(|&byte| error.expected().contains(byte)).all(is_continuation)
            });
        let is_unfinished = |&start: &usize| {
            let begun = str::from_utf8(&self.window[start..fault]);
            begun.is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
        };
        let lead = (fault.saturating_sub(3)..fault).find(is_unfinished);
        let start = lead.filter(|_| inside).unwrap_or(fault);

        let bytes = &self.window[start..self.window.len().min(start + 4)];
        match bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
            Some(character) => start..start + character.len_utf8(),
            None => start..self.window.len().min(fault + 1),
        }
    }
}
