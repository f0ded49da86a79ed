//! The type that `parser!` makes.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::assemble::Record;
use super::backtrack::Failure;
use super::explain;
use super::format::Tables;
use super::node::{Tree, moved};
use super::workshop::Workshop;
use crate::limits::Limits;
use crate::recognizer::Recognizer;
use crate::report::{Error, ErrorKind, Position};
use crate::search::Matches;

/// Offsets in a tree have 32 bits.
const LONGEST: usize = u32::MAX as usize - 1;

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
}

/// The parser for `tables`, which are of the same grammar as `recognizer`.
pub const fn parser(recognizer: Recognizer, tables: &'static Tables<'static>) -> Parser {
    Parser { recognizer, tables }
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
        let (sentence, mut records) = (input.as_ref(), Vec::new());
        Workshop::with(|workshop| self.read(workshop, sentence, &mut records))?;
        Ok(Tree { sentence, start: 0, names: &self.tables.names, records })
    }

    /// Hands the tree to `visit`, and keeps its memory for the next one.
    #[inline]
    pub(crate) fn lend<'input, T>(
        &self,
        sentence: &'input [u8],
        visit: impl FnOnce(&Tree<'input>) -> T,
    ) -> Result<T, Error> {
        let mut records = Workshop::with(|workshop| {
            let mut records = core::mem::take(&mut workshop.spare);
            records.clear();
            self.read(workshop, sentence, &mut records).map(|()| records)
        })?;
        // The workshop is back in its place, since a conversion may itself parse.
        let tree = Tree { sentence, start: 0, names: &self.tables.names, records };
        let value = visit(&tree);
        records = tree.records;
        Workshop::with(|workshop| workshop.spare = records);
        Ok(value)
    }

    fn read(
        &self,
        workshop: &mut Workshop,
        input: &[u8],
        records: &mut Vec<Record>,
    ) -> Result<(), Error> {
        let limits = &self.recognizer.limits;
        // The engines for trees tell sentences from the rest, so the recognizer goes first only
        // where it might meet a limit that they do not know.
        let checked = !limits.are_far_from(input.len(), self.recognizer.is_deterministic());
        if checked {
            self.recognizer.validate(input).map_err(|error| self.in_context(input, error))?;
        }
        let outcome = if input.len() > LONGEST || self.tables.program.is_absent() {
            Err(None)
        } else {
            workshop.read(self.tables, input, limits, records).map_err(Some)
        };
        outcome.map_err(|failure| self.explain(input, failure))
    }

    #[cold]
    fn in_context(&self, input: &[u8], error: Error) -> Error {
        if error.kind() == ErrorKind::LimitExceeded {
            return error;
        }
        let is_of_characters = error.expected().listing().characters.is_some();
        let prefix = &input[..if is_of_characters { error.range().start } else { error.offset() }];
        let context =
            explain::context(self.tables, prefix, &error.expected(), &self.recognizer.limits);
        error.with_context(context)
    }

    /// Without a `failure`, no engine could be tried.
    #[cold]
    fn explain(&self, input: &[u8], failure: Option<Failure>) -> Error {
        self.recognizer
            .validate(input)
            .err()
            .map(|error| self.in_context(input, error))
            .unwrap_or_else(|| match failure {
                Some(Failure::Exhausted(offset)) => {
                    let position = Position::default().after(&input[..offset]);
                    Error::no_tree(position, Some(self.recognizer.limits.work()))
                }
                Some(Failure::Reject) | None => Error::no_tree(Position::default(), None),
            })
    }

    /// A tree for each match of [`Recognizer::find_iter`], with offsets in the whole input. The
    /// [`Limits`] hold for each tree, and not for the search.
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
        let input = input.as_ref();
        let matches = self.recognizer.find_iter(input);
        Trees { parser: *self, input, matches, position: Position::default() }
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
        Self { recognizer: self.recognizer.with_limits(limits), tables: self.tables }
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("recognizer", &self.recognizer).finish_non_exhaustive()
    }
}

/// The trees of the matches in a text, from [`Parser::find_iter`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Trees<'input> {
    parser: Parser,
    input: &'input [u8],
    matches: Matches<&'input [u8]>,
    /// How far lines have been counted, which is done for errors alone.
    position: Position,
}

impl<'input> Iterator for Trees<'input> {
    type Item = Result<Tree<'input>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let range = self.matches.next()?;
        let start = range.start;
        Some(match self.parser.parse(&self.input[range]) {
            Ok(tree) => Ok(moved(tree, start)),
            Err(error) => {
                self.position = self.position.after(&self.input[self.position.offset..start]);
                Err(error.after(self.position))
            }
        })
    }
}

impl FusedIterator for Trees<'_> {}

impl fmt::Debug for Trees<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").field("matches", &self.matches).finish_non_exhaustive()
    }
}
