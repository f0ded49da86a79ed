//! The type that `murex!` makes, and every question that it answers.

use core::fmt;
use core::ops::Range;

use crate::engine::handle::Handle;
use crate::engine::limits::Limits;
use crate::format::Tables;
use crate::lexer::scanner::Token;
use crate::recognize::lexed::{self, Lexed};
use crate::recognize::search::{Matches, Searcher, TryMatches};
use crate::recognize::stage::{Grammar, Stage};
use crate::recognize::stream::Stream;
use crate::report::Error;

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
    lexer: Option<&'static dyn Stage>,
    pub(crate) limits: Limits,
}

/// The recognizer for `tables`, with the default limits.
pub const fn recognizer(tables: &'static Tables<'static>) -> Recognizer {
    Recognizer { tables, lexer: None, limits: Limits::DEFAULT }
}

/// The same for tables that have a lexer.
pub const fn lexed_recognizer(tables: &'static Tables<'static>) -> Recognizer {
    Recognizer { lexer: Some(&Lexed), ..recognizer(tables) }
}

/// A search within the recognizer's limits, for input that comes a slice at a time.
pub fn searcher(recognizer: Recognizer) -> Searcher {
    Searcher::new(recognizer.grammar(), recognizer.limits)
}

/// Hands the tokens and the skipped text of `input` to `visit`, a batch at a time, for as long as there
/// are any. Gives the steps that this took. The recognizer must have a lexer.
pub fn tokens(recognizer: Recognizer, input: &[u8], visit: impl FnMut(&[Token])) -> u64 {
    lexed::tokens(&recognizer.grammar().tables, input, &recognizer.limits, visit)
}

impl Recognizer {
    #[inline(always)]
    pub(crate) fn grammar(&self) -> Grammar {
        Grammar { tables: Handle::Static(self.tables), lexer: self.lexer }
    }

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
        self.grammar().accepts(input)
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
        self.grammar().validate(input, &self.limits)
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
        self.grammar().longest_prefix(input.as_ref())
    }

    /// The leftmost match that is not empty, and of those the longest. No limit applies.
    ///
    /// ```
    /// assert_eq!(murex::murex!(mu x. '(' x* ')').find("f((()) + 1"), Some(2..6));
    /// ```
    #[must_use]
    pub fn find(&self, input: impl AsRef<[u8]>) -> Option<Range<usize>> {
        self.grammar().find(input.as_ref())
    }

    /// Every match that [`find`](Self::find) gives when it goes on from the end of the last one.
    ///
    /// ```
    /// let braces = murex::murex!(s = '{' ('0'..='9' | s)* '}';);
    /// let matches: Vec<_> = braces.find_iter("x{{1}{2}}y{{3}").collect();
    /// assert_eq!(matches, [1..9, 11..14]);
    /// ```
    pub fn find_iter<I: AsRef<[u8]>>(&self, input: I) -> Matches<I> {
        self.grammar().find_iter(input)
    }

    /// The matches of [`find_iter`](Self::find_iter), within the [`Limits`]. The work limit holds
    /// for the whole search, and an error ends it.
    ///
    /// ```
    /// use murex::{ErrorKind, Limits, murex};
    ///
    /// let shout = murex!(p = 'a' p 'a' | 'b' p 'b' | ""; p '!');
    /// let shout = shout.with_limits(Limits::default().max_work(100_000));
    /// let mut matches = shout.try_find_iter(format!("abba! {}", "a".repeat(10_000)));
    /// assert_eq!(matches.next(), Some(Ok(0..5)));
    /// assert_eq!(matches.next().unwrap().unwrap_err().kind(), ErrorKind::LimitExceeded);
    /// assert_eq!(matches.next(), None);
    /// ```
    pub fn try_find_iter<I: AsRef<[u8]>>(&self, input: I) -> TryMatches<I> {
        self.grammar().try_find_iter(input, self.limits)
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
        Stream::new(self.grammar(), self.limits)
    }

    /// The same grammar with other limits for [`validate`](Self::validate),
    /// [`try_find_iter`](Self::try_find_iter) and [`stream`](Self::stream).
    ///
    /// ```
    /// use murex::{Limits, murex};
    ///
    /// let flat = murex!(mu x. ('(' x ')')*).with_limits(Limits::default().max_depth(1));
    /// assert!(flat.validate("(())").is_err() && flat.accepts("(())"));
    /// ```
    #[must_use]
    pub const fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..*self }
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
        self.tables.is_linear()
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
