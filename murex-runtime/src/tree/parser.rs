//! The type that `parser!` makes.

use core::fmt;

use super::format::Tables;
use super::job::{Job, ReadTokens, Trees};
use super::lexed;
use super::node::Tree;
use crate::engine::handle::Key;
use crate::engine::limits::Limits;
use crate::recognize::recognizer::Recognizer;
use crate::report::Error;

/// A compiled grammar that gives the parts of a sentence: a reference to static tables, cheap to
/// copy and to share between threads.
///
/// Of several readings, the tree is the one that a backtracking matcher would find first. In a rule
/// that begins with itself, an earlier alternative binds more loosely than a later one.
///
/// ```
/// use murex::{Parser, parser};
///
/// static SUM: Parser = parser! {
///     #![keep(e)]
///     e = e '+' e | e '*' e | '0'..='9';
/// };
/// let tree = SUM.parse("1+2*3")?;
/// let texts: Vec<_> = tree.all("e").map(|node| node.as_str()).collect();
/// assert_eq!(texts, ["1+2*3", "1", "2*3", "2", "3"]);
/// # Ok::<(), murex::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Parser {
    recognizer: Recognizer,
    tables: &'static Tables<'static>,
    read_tokens: Option<ReadTokens>,
}

/// The parser for `tables`, which are of the same grammar as `recognizer`.
pub const fn parser(recognizer: Recognizer, tables: &'static Tables<'static>) -> Parser {
    Parser { recognizer, tables, read_tokens: None }
}

/// The same for a grammar that has a lexer.
pub const fn lexed_parser(recognizer: Recognizer, tables: &'static Tables<'static>) -> Parser {
    Parser { recognizer, tables, read_tokens: Some(lexed::read) }
}

impl Parser {
    /// The tree of an input that is a sentence, within the [`Limits`].
    ///
    /// # Errors
    ///
    /// Those of [`Recognizer::validate`], in the grammar's own words: see [`Error::wanted`] and
    /// [`Error::open_rules`]. A sentence with very many readings may also pass the
    /// work limit in the search for its first.
    ///
    /// ```
    /// let time = murex::parser!(time = two ':' two; two = ('0'..='9'){2};);
    /// assert_eq!(time.parse("12:30").unwrap().all("two").count(), 2);
    /// assert_eq!(time.parse("12.30").unwrap_err().offset(), 2);
    /// ```
    #[inline]
    pub fn parse<'input, I>(&self, input: &'input I) -> Result<Tree<'input>, Error>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        self.job().parse(input.as_ref())
    }

    #[inline(always)]
    pub(crate) fn job<'input>(&self) -> Job<'input> {
        let (recognizer, limits) = (self.recognizer.grammar(), self.recognizer.limits);
        Job {
            recognizer,
            read_tokens: self.read_tokens,
            limits,
            tables: self.tables,
            key: Key::of_static(self.tables),
        }
    }

    /// A tree for each match of [`Recognizer::try_find_iter`], with offsets in the whole input. The
    /// [`Limits`] hold for the search, which an error ends, and again for each tree.
    ///
    /// ```
    /// let setting = murex::parser!(#![keep(key)] key = ('a'..='z')+; key '=' ('0'..='9')+);
    /// let trees: Vec<_> = setting.find_iter("x=1, yy=22").collect::<Result<_, _>>()?;
    /// assert_eq!((trees[1].range(), trees[1].get("key").unwrap().range()), (5..10, 5..7));
    /// # Ok::<(), murex::Error>(())
    /// ```
    pub fn find_iter<'input, I>(&self, input: &'input I) -> Trees<'input>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        self.job().find_iter(input.as_ref())
    }

    /// The recognizer of the same grammar, with the same limits.
    ///
    /// ```
    /// assert!(murex::parser!(word = ('a'..='z')+;).recognizer().accepts("murex"));
    /// ```
    #[must_use]
    pub const fn recognizer(&self) -> Recognizer {
        self.recognizer
    }

    /// The same grammar with other limits.
    ///
    /// ```
    /// use murex::{ErrorKind, Limits, parser};
    ///
    /// let flat = parser!(group = '(' group* ')';).with_limits(Limits::default().max_depth(1));
    /// assert_eq!(flat.parse("(())").unwrap_err().kind(), ErrorKind::LimitExceeded);
    /// ```
    #[must_use]
    pub const fn with_limits(&self, limits: Limits) -> Self {
        Self { recognizer: self.recognizer.with_limits(limits), ..*self }
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("recognizer", &self.recognizer).finish_non_exhaustive()
    }
}
