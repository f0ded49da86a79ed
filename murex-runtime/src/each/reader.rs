//! Nodes or values from a reader.

use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, Read};

use super::nodes::Nodes;
use crate::recognize::stream::wrapped;
use crate::tree::Tree;

/// The bytes that are asked for at a time.
const CHUNK: usize = 1 << 16;

/// What an [`Each`] feeds.
pub trait Source<'parser> {
    fn nodes(&mut self) -> &mut Nodes<'parser>;
}

impl<'parser> Source<'parser> for Nodes<'parser> {
    fn nodes(&mut self) -> &mut Self {
        self
    }
}

/// The outermost nodes of one rule in what a reader gives, from [`Parser::each`](crate::Parser::each),
/// or their values, from [`Parse::each`](crate::Parse::each). The reader needs no buffer.
#[derive(Debug)]
pub struct Each<R, S = Nodes<'static>> {
    reader: R,
    /// Or why there is none.
    source: Result<S, String>,
    buffer: Vec<u8>,
}

impl<R: Read, S> Each<R, S> {
    pub(crate) fn new(reader: R, source: Result<S, String>) -> Self {
        Self { reader, source, buffer: alloc::vec![0; CHUNK] }
    }

    pub(crate) fn map(self, change: impl FnOnce(S) -> S) -> Self {
        Self { source: self.source.map(change), ..self }
    }

    /// Reads until the source has a node, if it will have one.
    pub(crate) fn ready<'parser>(&mut self) -> io::Result<Option<&mut S>>
    where
        S: Source<'parser>,
    {
        let source = self.source.as_mut();
        let source =
            source.map_err(|why| io::Error::new(io::ErrorKind::InvalidInput, why.as_str()))?;
        while !source.nodes().is_ready().map_err(wrapped)? {
            if source.nodes().is_finished() {
                return Ok(None);
            }
            match self.reader.read(&mut self.buffer) {
                Ok(0) => source.nodes().finish(),
                Ok(length) => source.nodes().feed(&self.buffer[..length]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Some(source))
    }
}

impl<R: Read> Each<R, Nodes<'_>> {
    /// As [`Nodes::max_undecided`].
    #[must_use]
    pub fn max_undecided(self, bytes: usize) -> Self {
        self.map(|nodes| nodes.max_undecided(bytes))
    }

    /// A tree of the next node alone, with offsets in the whole input. `None` once the input has ended,
    /// and was a sentence.
    ///
    /// # Errors
    ///
    /// An error of the reader comes as it is, and the next call reads on. A fault is `InvalidData` and
    /// a limit `QuotaExceeded`, around an [`Error`](crate::Error). A rule that is not kept is `InvalidInput`.
    #[expect(clippy::should_implement_trait, reason = "a tree borrows from it")]
    pub fn next(&mut self) -> io::Result<Option<Tree<'_>>> {
        Ok(self.ready()?.map(Nodes::take))
    }
}
