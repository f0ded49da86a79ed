//! The values of an inner type, from an input that comes in chunks.

use core::fmt;
use core::marker::PhantomData;

use super::error::ValueError;
use super::part::{Cover, Fill, fill_from};
use crate::each::Nodes;
use crate::tree::Parser;

/// A type under `#[murex::grammar]`, whatever it borrows from.
pub trait Inner {
    /// Stands for the attribute that it is under.
    type Grammar;
    /// The same type, with this lifetime if it has one.
    type In<'input>: Fill<'input>;
    const PLAN: (&'static [Cover], &'static [u32]);
}

/// The outermost values of one type, from [`Parse::each_in_chunks`](crate::Parse::each_in_chunks).
/// It does no I/O, and its calls are those of [`Nodes`].
pub struct Values<T> {
    nodes: Nodes<'static>,
    of: PhantomData<fn() -> T>,
}

impl<T: Inner> Values<T> {
    pub(super) fn new(parser: Parser) -> Option<Self> {
        Some(Self { nodes: Nodes::new(parser.job(), T::PLAN.1.into())?, of: PhantomData })
    }

    /// Sets for how many bytes the reading may stay undecided.
    #[must_use]
    pub fn max_undecided(self, bytes: usize) -> Self {
        Self { nodes: self.nodes.max_undecided(bytes), ..self }
    }

    /// Adds to the input.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        self.nodes.feed(chunk);
    }

    /// Says that the input has ended.
    pub fn finish(&mut self) {
        self.nodes.finish();
    }

    /// The next value. `None` asks for more input or, after [`finish`](Self::finish), says that the
    /// input was a sentence.
    ///
    /// # Errors
    ///
    /// As [`Nodes::next`]. After a text that does not convert, the next call goes on.
    #[expect(clippy::should_implement_trait, reason = "a value may borrow from it")]
    pub fn next(&mut self) -> Result<Option<T::In<'_>>, ValueError> {
        self.nodes.is_ready().map_err(ValueError::of_parser)?.then(|| self.take()).transpose()
    }

    fn take(&mut self) -> Result<T::In<'_>, ValueError> {
        let (tree, position) = self.nodes.take_placed();
        fill_from(T::PLAN, &tree).map_err(|error| error.after(position()))
    }
}

impl<T> fmt::Debug for Values<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Values").field(&self.nodes).finish()
    }
}

#[cfg(feature = "std")]
mod reader {
    use std::io::{self, Read};

    use super::{Inner, Nodes, Values};
    use crate::each::{Each, Source};

    impl<T> Source<'static> for Values<T> {
        fn nodes(&mut self) -> &mut Nodes<'static> {
            &mut self.nodes
        }
    }

    impl<R: Read, T: Inner> Each<R, Values<T>> {
        /// As [`Nodes::max_undecided`].
        #[must_use]
        pub fn max_undecided(self, bytes: usize) -> Self {
            self.map(|values| values.max_undecided(bytes))
        }

        /// The next value. `None` once the input has ended, and was a sentence.
        ///
        /// # Errors
        ///
        /// As for nodes. A text that does not convert is `InvalidData` around a
        /// [`ValueError`](crate::ValueError), and the next call goes on.
        #[expect(clippy::should_implement_trait, reason = "a value may borrow from it")]
        pub fn next(&mut self) -> io::Result<Option<T::In<'_>>> {
            let value = self.ready()?.map(Values::take).transpose();
            value.map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))
        }
    }
}
