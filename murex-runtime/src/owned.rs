//! Recognizers and parsers for grammars that are compiled at run time, and later dropped.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::each::Nodes;
use crate::engine::handle::{Handle, Key};
use crate::engine::limits::Limits;
use crate::format::layout::HEADER_BYTES;
use crate::lexer::scanner::Token;
use crate::recognize::lexed::{Lexed, tokens};
use crate::recognize::search::{Matches, TryMatches};
use crate::recognize::stage::{Grammar, Stage};
use crate::recognize::stream::Stream;
use crate::recover::recover;
use crate::report::Error;
use crate::tree::format::Tables as TreeTables;
use crate::tree::{Job, Tree, Trees, Workshop, lexed};

/// Frees what this thread has learned of tables that are gone. Fields are dropped in order, so it
/// stands after those that hold the tables.
#[derive(Clone)]
struct Tidy;

impl Drop for Tidy {
    fn drop(&mut self) {
        crate::engine::general::forget_stale();
        Workshop::with(Workshop::forget_stale);
    }
}

/// A [`Recognizer`](crate::Recognizer) that owns its tables, and has the same calls.
///
/// Clones, streams and searches share the tables, and the last of them frees them.
///
/// ```
/// let compiled = murex_compiler::Compiler::from_body("mu x. ('(' x ')')*").compile()?;
/// let mut stream = compiled.owned_recognizer().stream();
/// drop(compiled);
/// stream.feed("(())")?;
/// assert!(stream.is_accepting());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct OwnedRecognizer {
    grammar: Grammar,
    limits: Limits,
    _tidy: Tidy,
}

/// The recognizer for the tables in `blob`, with the default limits.
pub fn owned_recognizer(blob: Vec<u8>) -> OwnedRecognizer {
    let tables = Handle::shared(blob);
    let lexer = (!tables.get().lexer.is_empty()).then_some::<&dyn Stage>(&Lexed);
    OwnedRecognizer { grammar: Grammar { tables, lexer }, limits: Limits::DEFAULT, _tidy: Tidy }
}

/// As [`tokens`](crate::private::lexer::tokens).
pub fn owned_tokens(
    recognizer: &OwnedRecognizer,
    input: &[u8],
    visit: impl FnMut(&[Token]),
) -> u64 {
    tokens(&recognizer.grammar.tables, input, &recognizer.limits, visit)
}

impl OwnedRecognizer {
    /// As [`Recognizer::accepts`](crate::Recognizer::accepts).
    #[must_use]
    pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
        self.grammar.accepts(input.as_ref())
    }

    /// As [`Recognizer::validate`](crate::Recognizer::validate).
    ///
    /// # Errors
    ///
    /// Says where the input went wrong and what could have come there, or which limit it passed.
    pub fn validate(&self, input: impl AsRef<[u8]>) -> Result<(), Error> {
        self.grammar.validate(input.as_ref(), &self.limits)
    }

    /// As [`Recognizer::longest_prefix`](crate::Recognizer::longest_prefix).
    #[must_use]
    pub fn longest_prefix(&self, input: impl AsRef<[u8]>) -> Option<usize> {
        self.grammar.clone().longest_prefix(input.as_ref())
    }

    /// As [`Recognizer::find`](crate::Recognizer::find).
    #[must_use]
    pub fn find(&self, input: impl AsRef<[u8]>) -> Option<Range<usize>> {
        self.grammar.clone().find(input.as_ref())
    }

    /// As [`Recognizer::find_iter`](crate::Recognizer::find_iter).
    pub fn find_iter<I: AsRef<[u8]>>(&self, input: I) -> Matches<I> {
        self.grammar.clone().find_iter(input)
    }

    /// As [`Recognizer::try_find_iter`](crate::Recognizer::try_find_iter).
    pub fn try_find_iter<I: AsRef<[u8]>>(&self, input: I) -> TryMatches<I> {
        self.grammar.clone().try_find_iter(input, self.limits)
    }

    /// As [`Recognizer::stream`](crate::Recognizer::stream).
    #[must_use]
    pub fn stream(&self) -> Stream {
        Stream::new(self.grammar.clone(), self.limits)
    }

    /// As [`Recognizer::with_limits`](crate::Recognizer::with_limits).
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { grammar: self.grammar.clone(), limits, _tidy: Tidy }
    }

    /// As [`Recognizer::is_deterministic`](crate::Recognizer::is_deterministic).
    #[must_use]
    pub fn is_deterministic(&self) -> bool {
        self.grammar.tables.get().is_linear()
    }
}

impl fmt::Debug for OwnedRecognizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnedRecognizer")
            .field("deterministic", &self.is_deterministic())
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

self_cell::self_cell!(
    struct DecodedForTrees {
        owner: Vec<u8>,
        #[covariant]
        dependent: TreeTables,
    }
);

/// A [`Parser`](crate::Parser) that owns its tables, and has the same calls.
///
/// Clones share the tables, and the last of them frees them. A tree borrows its parser as well as
/// its input.
///
/// ```
/// let grammar = "pair = key \"=\" key\nkey = 1*ALPHA";
/// let pair = murex_compiler::Compiler::from_abnf(grammar).compile()?.owned_parser();
/// assert_eq!(pair.parse("dye=purple")?.all("key").count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct OwnedParser {
    tables: Arc<DecodedForTrees>,
    recognizer: OwnedRecognizer,
}

/// The parser for the tables in `blob`, which is absent if the grammar is too large for trees.
pub fn owned_parser(recognizer: OwnedRecognizer, blob: Option<Vec<u8>>) -> OwnedParser {
    let blob = blob.unwrap_or_else(|| alloc::vec![0; HEADER_BYTES]);
    let tables = Arc::new(DecodedForTrees::new(blob, |blob| TreeTables::decode(blob)));
    OwnedParser { tables, recognizer }
}

impl OwnedParser {
    /// As [`Parser::parse`](crate::Parser::parse).
    ///
    /// # Errors
    ///
    /// Those of [`OwnedRecognizer::validate`], in the grammar's own words.
    pub fn parse<'a, I>(&'a self, input: &'a I) -> Result<Tree<'a>, Error>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        self.job().parse(input.as_ref())
    }

    /// As [`Parser::parse_recovering`](crate::Parser::parse_recovering).
    #[must_use]
    pub fn parse_recovering<'a, I>(&'a self, input: &'a I) -> (Tree<'a>, Vec<Error>)
    where
        I: AsRef<[u8]> + ?Sized,
    {
        recover(&self.job(), input.as_ref())
    }

    /// As [`Parser::find_iter`](crate::Parser::find_iter).
    pub fn find_iter<'a, I>(&'a self, input: &'a I) -> Trees<'a>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        self.job().find_iter(input.as_ref())
    }

    /// As [`Parser::parse_prefix`](crate::Parser::parse_prefix).
    ///
    /// # Errors
    ///
    /// If no prefix is a sentence, or a limit is passed.
    pub fn parse_prefix<'a, I>(&'a self, input: &'a I) -> Result<Tree<'a>, Error>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        self.job().parse_prefix(input.as_ref())
    }

    /// As [`Parser::parse_partial`](crate::Parser::parse_partial).
    ///
    /// # Errors
    ///
    /// If no more input can help, or a limit is passed.
    pub fn parse_partial<'a, I>(&'a self, input: &'a I) -> Result<Option<Tree<'a>>, Error>
    where
        I: AsRef<[u8]> + ?Sized,
    {
        self.job().parse_partial(input.as_ref())
    }

    /// As [`Parser::each`](crate::Parser::each).
    #[cfg(feature = "std")]
    pub fn each<R: std::io::Read>(&self, rule: &str, reader: R) -> crate::Each<R, Nodes<'_>> {
        self.job().each(rule, reader)
    }

    /// As [`Parser::each_in_chunks`](crate::Parser::each_in_chunks).
    #[must_use]
    pub fn each_in_chunks(&self, rule: &str) -> Option<Nodes<'_>> {
        self.job().each_in_chunks(rule)
    }

    /// As [`Parser::recognizer`](crate::Parser::recognizer).
    #[must_use]
    pub fn recognizer(&self) -> &OwnedRecognizer {
        &self.recognizer
    }

    /// As [`Parser::with_limits`](crate::Parser::with_limits).
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { tables: self.tables.clone(), recognizer: self.recognizer.with_limits(limits) }
    }

    fn job(&self) -> Job<'_> {
        Job {
            recognizer: self.recognizer.grammar.clone(),
            read_tokens: self.recognizer.grammar.lexer.map(|_| lexed::read as _),
            limits: self.recognizer.limits,
            tables: self.tables.borrow_dependent(),
            key: Key::of_shared(&self.tables),
        }
    }
}

impl fmt::Debug for OwnedParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnedParser").field("recognizer", &self.recognizer).finish_non_exhaustive()
    }
}
