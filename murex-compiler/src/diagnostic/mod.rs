//! Errors and warnings: a problem, and the place where it is.

mod antlr;
mod excerpt;
mod lexing;
mod limit;
mod notation;
mod place;
mod problem;
mod reading;
mod shaping;
mod tokens;
pub(crate) mod wording;

use std::fmt;
use std::ops::Range;
use std::path::Path;

pub(crate) use self::antlr::{Antlr, AntlrWarning};
pub(crate) use self::lexing::{LexerWarning, Lexing, TokenName};
pub(crate) use self::limit::Limit;
pub use self::notation::Notation;
pub(crate) use self::place::{Origin, Place, Source};
pub(crate) use self::problem::{
    Abnf, Base, Bulk, Candidate, Citation, Gap, GapKind, GapSource, Native, Problem, Regex,
    Textbook, User, Warning,
};
pub(crate) use self::reading::{Doubt, Reading, Tool};
pub(crate) use self::shaping::{Misreading, Shaping};
pub(crate) use self::tokens::{Ebnf, Tokens};

/// One error or warning about a grammar.
///
/// `Display` gives the message, the position, an excerpt with a caret, and the help. The methods
/// give the same parts to a renderer of your own.
///
/// ```
/// use murex_compiler::Compiler;
///
/// let error = Compiler::from_body("'a' / 'b'").compile().unwrap_err();
/// let diagnostic = &error.diagnostics()[0];
/// assert_eq!(diagnostic.message(), "`/` is not an operator");
/// assert_eq!(diagnostic.help(), "write `|` for union");
/// assert_eq!(diagnostic.path(), None);
/// assert_eq!(diagnostic.snippet(), Some(("'a' / 'b'", 4..5)));
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic {
    // Boxed, so that a parser's `Result` stays small.
    problem: Box<Problem>,
    pub(crate) place: Place,
}

impl Diagnostic {
    pub(crate) fn new(problem: impl Into<Problem>, place: Place) -> Self {
        Self { problem: Box::new(problem.into()), place }
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }

    /// What is wrong. A list of missing rules takes several lines.
    pub fn message(&self) -> String {
        wording::of(&self.problem).message
    }

    /// What to do about it.
    pub fn help(&self) -> String {
        wording::of(&self.problem).help
    }

    /// The file that holds the mistake, if a file does.
    pub fn path(&self) -> Option<&Path> {
        match &self.place {
            Place::Text(source, _) => source.path(),
            Place::Whole | Place::Tokens(_) => None,
        }
    }

    /// The whole text that holds the mistake, and the mistake's bytes in it. A file's text is
    /// given as decoded: UTF-8, with LF line ends. `None` if no one place is at fault.
    pub fn snippet(&self) -> Option<(&str, Range<usize>)> {
        self.place.in_text()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wording = wording::of(&self.problem);
        writeln!(f, "{}", wording.message)?;
        if let Place::Text(source, range) = &self.place {
            excerpt::write(f, source, range)?;
        }
        write!(f, "help: {}", wording.help)
    }
}

/// Why a grammar does not compile.
///
/// ```
/// use murex_compiler::Compiler;
///
/// let error = Compiler::from_body("word = leter+; letter = 'z'..='a';").compile().unwrap_err();
/// assert_eq!(error.diagnostics().len(), 2);
/// assert!(error.to_string().contains("did you mean `letter`?"));
/// ```
#[derive(Clone)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// For a macro whose input rustc has already refused: there is nothing to add.
    pub(crate) const REPORTED: Self = Self(Vec::new());

    pub(crate) fn single(problem: Problem, place: Place) -> Self {
        Self(vec![Diagnostic::new(problem, place)])
    }

    /// The same error, whose help points to `#![lexer]` if the grammar `skips` text without one.
    pub(crate) fn suggesting_lexer(mut self, skips: bool) -> Self {
        for each in self.0.iter_mut().filter(|_| skips) {
            *each.problem = Problem::WithoutLexer(each.problem.clone());
        }
        self
    }

    /// The errors: at least one, and at most fifty.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.0.iter().enumerate() {
            write!(f, "{}{diagnostic}", if index == 0 { "" } else { "\n\n" })?;
        }
        Ok(())
    }
}

/// As `Display`, because `unwrap` and `?` in `main` are how a build script shows it.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// Collects diagnostics, so that one run reports many.
#[derive(Default)]
pub(crate) struct Report {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Report {
    /// Nobody reads more of either kind, and each takes time to word.
    const MOST: usize = 50;

    pub fn add(&mut self, problem: impl Into<Problem>, place: Place) {
        self.push(Diagnostic::new(problem, place));
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        let list = match *diagnostic.problem {
            Problem::Warning(_) => &mut self.warnings,
            _ => &mut self.errors,
        };
        if list.len() < Self::MOST {
            list.push(diagnostic);
        }
    }

    /// Whether further errors would be dropped, so that looking for them is pointless.
    pub fn is_full(&self) -> bool {
        self.errors.len() == Self::MOST
    }

    pub fn errors(&self) -> usize {
        self.errors.len()
    }

    /// The warnings, if there is no error. Beside an error they could be its consequences, but a
    /// missing part of a document could be its cause.
    pub fn finish(mut self) -> Result<Vec<Diagnostic>, Error> {
        if self.errors.is_empty() {
            return Ok(self.warnings);
        }
        let is_cause = |each: &Diagnostic| {
            matches!(*each.problem, Problem::Warning(Warning::Doubt(Doubt::Missing(_))))
        };
        self.errors.extend(self.warnings.into_iter().filter(is_cause));
        self.errors.truncate(Self::MOST);
        Err(Error(self.errors))
    }
}
