//! An output whose reader may go away, like `head` when it has all that it wants.

use std::io::{self, Write};

/// Drops what is written once the reader has gone.
pub struct Pipe<W> {
    writer: W,
    is_closed: bool,
}

impl<W> Pipe<W> {
    pub fn new(writer: W) -> Self {
        Self { writer, is_closed: false }
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Gives what `work` does, or `instead` if the reader has gone.
    fn attempt<T>(
        &mut self,
        instead: T,
        work: impl FnOnce(&mut W) -> io::Result<T>,
    ) -> io::Result<T> {
        if !self.is_closed {
            match work(&mut self.writer) {
                Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
                outcome => return outcome,
            }
        }
        Ok(instead)
    }
}

impl<W: Write> Write for Pipe<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(bytes.len(), |writer| writer.write(bytes))
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.attempt((), |writer| writer.write_all(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt((), W::flush)
    }
}
