//! Checking input as it arrives.

use alloc::boxed::Box;
use core::fmt;

use crate::engine::limits::{Cause, Halt, Limits};
use crate::engine::machine::Machine;
use crate::recognize::stage::{Grammar, StreamStage};
use crate::report::{Error, Expected, Position};

/// Past this length, a look through a chunk costs more than a copy of the machine.
const LONG: usize = 4096;

/// A recognizer part of the way through an input.
///
/// It keeps none of the input but a lexer's unfinished token, so its memory follows the nesting and
/// not the length. Where the
/// chunks are cut makes no difference. A clone goes on from the same place by itself. With the
/// `std` feature it is an `io::Write`, whose errors wrap an [`Error`]. A `write` with a fault past its
/// first byte gives the number of bytes before the fault, and the next `write` fails.
///
/// ```
/// let mut stream = murex::murex!(mu x. ('(' x ')')*).stream();
/// stream.feed("(()")?;
/// assert!(!stream.is_accepting());
/// std::io::copy(&mut &b"())"[..], &mut stream)?;
/// stream.finish()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Stream {
    machine: Machine,
    /// With a lexer, this reads in place of the machine.
    tokens: Option<Box<dyn StreamStage>>,
    limits: Limits,
    position: Position,
    error: Option<Error>,
}

/// No later error of the stream is before this offset.
pub fn checked(stream: &Stream) -> usize {
    stream.tokens.as_ref().map_or(stream.position.offset, |tokens| tokens.checked())
}

impl Stream {
    pub(crate) fn new(Grammar { tables, lexer }: Grammar, limits: Limits) -> Self {
        let tokens = lexer.map(|lexer| lexer.stream(tables.clone()));
        Self {
            machine: Machine::new(tables),
            tokens,
            limits,
            position: Position::default(),
            error: None,
        }
    }

    /// Reads the next chunk.
    ///
    /// # Errors
    ///
    /// As soon as no sentence begins with the input, or a limit is passed. From then on the stream
    /// gives that error, whatever it is fed.
    ///
    /// ```
    /// let mut stream = murex::murex!("ping").stream();
    /// assert!(stream.feed("pi").is_ok());
    /// assert_eq!(stream.feed("nk").unwrap_err().offset(), 3);
    /// assert_eq!(stream.feed("g").unwrap_err().offset(), 3);
    /// ```
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        self.feed_bytes(chunk.as_ref())
    }

    /// Whether a longer sentence may begin with the input so far.
    pub(crate) fn can_go_on(&self) -> bool {
        match &self.tokens {
            Some(tokens) => tokens.may_go_on(&self.limits),
            None => !self.expected().bytes().is_empty(),
        }
    }

    fn feed_bytes(&mut self, chunk: &[u8]) -> Result<(), Error> {
        if let (None, Some(tokens)) = (&self.error, &mut self.tokens) {
            self.error = tokens.feed(chunk, &self.limits).err();
            self.position.offset = self.position.offset.saturating_add(chunk.len());
        } else if self.error.is_none() {
            // A fault inside a character is worded from that character's start.
            let before = (self.machine.is_light(chunk.len())
                && (chunk.len() > LONG || !chunk.is_ascii()))
            .then(|| self.machine.clone());
            match self.machine.feed(chunk, self.position.offset, &self.limits) {
                Ok(()) => self.position = self.position.after(chunk),
                Err(Halt { offset, cause }) => {
                    let (good, rest) = chunk.split_at(offset);
                    let position = self.position.after(good);
                    let mut error = Error::new(&self.machine, position, rest, cause, &self.limits);
                    if let (Some(mut machine), Some(start)) = (before, error.start_of_character())
                        && let Some(length) = start.checked_sub(self.position.offset)
                        && machine
                            .feed(&chunk[..length], self.position.offset, &self.limits)
                            .is_ok()
                    {
                        error = error.in_place_of_character(&machine);
                    }
                    self.error = Some(error);
                }
            }
        }
        self.error.clone().map_or(Ok(()), Err)
    }

    /// Whether the input so far is a sentence. After an error it is not.
    ///
    /// ```
    /// let mut stream = murex::murex!("ab"+).stream();
    /// stream.feed("ab").unwrap();
    /// assert!(stream.is_accepting());
    /// ```
    #[must_use]
    pub fn is_accepting(&self) -> bool {
        match (&self.error, &self.tokens) {
            (Some(_), _) => false,
            (_, Some(tokens)) => tokens.is_accepting(&self.limits),
            _ => self.machine.is_accepting(),
        }
    }

    /// What can follow the input so far. After an error nothing can; the error itself says what
    /// could have come in place of the fault.
    ///
    /// ```
    /// let mut stream = murex::murex!("get" | "go").stream();
    /// stream.feed("g").unwrap();
    /// assert_eq!(stream.expected().to_string(), "'e' or 'o'");
    /// ```
    #[must_use]
    pub fn expected(&self) -> Expected {
        match self.error {
            Some(_) => Expected::NOTHING,
            None if let Some(tokens) = &self.tokens => tokens.expected(&self.limits),
            None => Expected::of(&self.machine, &self.position),
        }
    }

    /// Says whether the input, if it ends here, is a sentence. The stream is left as it is.
    ///
    /// # Errors
    ///
    /// The stream's error if it has one, and otherwise an incomplete input.
    ///
    /// ```
    /// let mut stream = murex::murex!("ping").stream();
    /// stream.feed("pi").unwrap();
    /// assert_eq!(stream.finish().unwrap_err().kind(), murex::ErrorKind::Incomplete);
    /// ```
    pub fn finish(&self) -> Result<(), Error> {
        match &self.error {
            Some(error) => Err(error.clone()),
            None if let Some(tokens) = &self.tokens => tokens.finish(&self.limits),
            None if self.machine.is_accepting() => Ok(()),
            None => Err(Error::new(&self.machine, self.position, &[], Cause::Reject, &self.limits)),
        }
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("offset", &self.position.offset)
            .field("error", &self.error)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "std")]
impl std::io::Write for Stream {
    fn write(&mut self, chunk: &[u8]) -> std::io::Result<usize> {
        let before = self.error.as_ref().map_or(self.position.offset, Error::offset);
        match self.feed_bytes(chunk) {
            Ok(()) => Ok(chunk.len()),
            Err(error) if error.offset() > before => Ok(error.offset() - before),
            Err(error) => Err(wrapped(error)),
        }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[cfg(feature = "std")]
pub fn wrapped(error: Error) -> std::io::Error {
    let kind = match error.kind() {
        crate::ErrorKind::LimitExceeded => std::io::ErrorKind::QuotaExceeded,
        _ => std::io::ErrorKind::InvalidData,
    };
    std::io::Error::new(kind, error)
}
