//! The type that `murex!` makes, and every question that it answers.

use core::fmt;
use core::ops::Range;

use crate::deterministic::glide;
use crate::format::{State, Tables};
use crate::limits::{Cause, Halt, Limits};
use crate::machine::Machine;
use crate::report::{Error, Position};
use crate::search::{Matches, Searcher};
use crate::stream::Stream;

/// A compiled grammar: a reference to static tables, cheap to copy and to share between threads.
///
/// Inputs are bytes, and offsets count bytes. On a deterministic grammar a whole input takes linear
/// time; on any other, cubic time at worst. No call recurses on the native stack.
///
/// ```
/// use murex::{Recognizer, murex};
///
/// static BALANCED: Recognizer = murex!(mu x. ('(' x ')')*);
/// assert!(BALANCED.accepts("(()())"));
/// ```
#[derive(Clone, Copy)]
pub struct Recognizer {
    tables: &'static Tables<'static>,
    pub(crate) limits: Limits,
}

/// The recognizer for `tables`, with the default limits.
pub const fn recognizer(tables: &'static Tables<'static>) -> Recognizer {
    Recognizer { tables, limits: Limits::DEFAULT }
}

impl Recognizer {
    /// Whether the whole input is a sentence. The answer is exact, and no limit applies.
    ///
    /// ```
    /// let word = murex::murex!(('a'..='z')+);
    /// assert!(word.accepts("murex") && !word.accepts("murex!"));
    /// ```
    #[must_use]
    pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
        self.accepts_bytes(input.as_ref())
    }

    fn accepts_bytes(&self, input: &[u8]) -> bool {
        match glide(&self.tables.table, input) {
            (state, []) => self.tables.table.record(state).accepting,
            (state, rest) => self.accepts_from(state, rest),
        }
    }

    #[inline(never)]
    fn accepts_from(&self, state: State, rest: &[u8]) -> bool {
        let mut machine = Machine::new(self.tables);
        machine.cursor.state = state;
        machine.feed(rest, 0, &Limits::NONE).is_ok() && machine.is_accepting()
    }

    /// Checks that the whole input is a sentence, within the [`Limits`].
    ///
    /// # Errors
    ///
    /// Says where the input went wrong and what could have come there, or which limit it passed.
    ///
    /// ```
    /// let sum = murex::murex!(sum = sum '+' sum | '(' sum ')' | '0'..='9';);
    /// assert_eq!(
    ///     sum.validate("1+(2+").unwrap_err().to_string(),
    ///     "line 1, column 6: unexpected end of input, expected '(' or '0'..='9'",
    /// );
    /// ```
    pub fn validate(&self, input: impl AsRef<[u8]>) -> Result<(), Error> {
        self.validate_bytes(input.as_ref())
    }

    fn validate_bytes(&self, input: &[u8]) -> Result<(), Error> {
        let table = &self.tables.table;
        let within_limits = self.limits.depth() >= table.hidden_depth();
        match if within_limits { glide(table, input) } else { (table.start, input) } {
            (state, []) if table.record(state).accepting => Ok(()),
            (state, rest) => self.validate_from(state, input, input.len() - rest.len()),
        }
    }

    #[inline(never)]
    fn validate_from(&self, state: State, input: &[u8], done: usize) -> Result<(), Error> {
        let mut machine = Machine::new(self.tables);
        machine.cursor.state = state;
        let (offset, cause) = match machine.feed(&input[done..], done, &self.limits) {
            Ok(()) if machine.is_accepting() => return Ok(()),
            Ok(()) => (input.len(), Cause::Reject),
            Err(Halt { offset, cause }) => (done + offset, cause),
        };
        let (good, rest) = input.split_at(offset);
        let error =
            Error::new(&machine, Position::default().after(good), rest, cause, &self.limits);
        let Some(start) = error.start_of_character() else { return Err(error) };
        machine.reset();
        Err(match machine.feed(&input[..start], 0, &self.limits) {
            Ok(()) => error.in_place_of_character(&machine),
            Err(_) => error,
        })
    }

    /// The length of the longest prefix that is a sentence, which may be 0. No limit applies.
    ///
    /// ```
    /// let number = murex::murex!(('0'..='9')+ ('.' ('0'..='9')+)?);
    /// assert_eq!(number.longest_prefix("12.x"), Some(2));
    /// assert_eq!(number.longest_prefix("x"), None);
    /// ```
    #[must_use]
    pub fn longest_prefix(&self, input: impl AsRef<[u8]>) -> Option<usize> {
        Searcher::new(self.tables).longest_prefix(input.as_ref())
    }

    /// The leftmost match that is not empty, and of those the longest. No limit applies.
    ///
    /// ```
    /// assert_eq!(murex::murex!(mu x. '(' x* ')').find("f((()) + 1"), Some(2..6));
    /// ```
    #[must_use]
    pub fn find(&self, input: impl AsRef<[u8]>) -> Option<Range<usize>> {
        Searcher::new(self.tables).find(input.as_ref(), 0)
    }

    /// Every match that [`find`](Self::find) gives when it goes on from the end of the last one.
    ///
    /// ```
    /// let braces = murex::murex!(s = '{' ('0'..='9' | s)* '}';);
    /// let matches: Vec<_> = braces.find_iter("x{{1}{2}}y{{3}").collect();
    /// assert_eq!(matches, [1..9, 11..14]);
    /// ```
    pub fn find_iter<I: AsRef<[u8]>>(&self, input: I) -> Matches<I> {
        Matches::new(self.tables, input)
    }

    /// A [`Stream`] at the start of an input, within the [`Limits`].
    ///
    /// ```
    /// let mut stream = murex::murex!("ping").stream();
    /// stream.feed("pi").and_then(|()| stream.feed("ng")).unwrap();
    /// assert!(stream.finish().is_ok());
    /// ```
    #[must_use]
    pub fn stream(&self) -> Stream {
        Stream::new(self.tables, self.limits)
    }

    /// The same grammar with other limits for [`validate`](Self::validate) and
    /// [`stream`](Self::stream).
    ///
    /// ```
    /// use murex::{Limits, murex};
    ///
    /// let flat = murex!(mu x. ('(' x ')')*).with_limits(Limits::default().max_depth(1));
    /// assert!(flat.validate("(())").is_err() && flat.accepts("(())"));
    /// ```
    #[must_use]
    pub const fn with_limits(&self, limits: Limits) -> Self {
        Self { tables: self.tables, limits }
    }

    /// Whether every input runs on the deterministic table, in linear time. This is what
    /// `#![deterministic]` demands.
    ///
    /// ```
    /// assert!(murex::murex!(e = e '+' e | '(' e ')' | 'n';).is_deterministic());
    /// assert!(!murex::murex!(p = 'a' p 'a' | 'b' p 'b' | "";).is_deterministic());
    /// ```
    #[must_use]
    pub const fn is_deterministic(&self) -> bool {
        self.tables.is_deterministic()
    }
}

impl fmt::Debug for Recognizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recognizer")
            .field("deterministic", &self.is_deterministic())
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
