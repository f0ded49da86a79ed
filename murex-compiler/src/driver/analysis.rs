//! The way in to the searches for ambiguities and for what two grammars differ in.

use std::fmt;
use std::ops::ControlFlow;

use super::request::Compiler;
use crate::analysis::compare::{self, Diff, NeverWins};
use crate::analysis::{self, Event, Finding, Survey, Verdict, Work};
use crate::diagnostic::Error;
use crate::front::Parsed;

type Observer<'a> = Box<dyn FnMut(Event) -> ControlFlow<()> + 'a>;

/// How far [`Compiler::ambiguities`] and [`Compiler::diff`] search, and who hears of it meanwhile.
///
/// The same grammars and settings give the same result on any machine.
///
/// ```
/// use std::ops::ControlFlow;
/// use murex_compiler::{Analysis, Compiler, Event};
///
/// let grammar = Compiler::from_body("pair = run run; run = 'x'*;");
/// let mut inputs = Vec::new();
/// let observer = |event: Event| {
///     if let Event::Finding(finding) = event {
///         inputs.push(finding.input.clone());
///     }
///     ControlFlow::Continue(())
/// };
/// Analysis::new().max_work(100_000).observe(observer).ambiguities(&grammar)?;
/// assert_eq!(inputs, [b"x"]);
/// # Ok::<(), murex_compiler::Error>(())
/// ```
#[must_use]
pub struct Analysis<'a> {
    max_work: u64,
    has_trees: bool,
    observer: Observer<'a>,
}

impl Default for Analysis<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Analysis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Analysis"))
            .field("max_work", &self.max_work)
            .field("trees", &self.has_trees)
            .finish_non_exhaustive()
    }
}

impl<'a> Analysis<'a> {
    /// The usual settings: 20 million steps, and no comparison of trees.
    pub fn new() -> Self {
        let observer = Box::new(|_: Event| ControlFlow::Continue(()));
        Self { max_work: 20_000_000, has_trees: false, observer }
    }

    /// Stops after about so many steps. Reading the grammars is not counted.
    pub fn max_work(self, steps: u64) -> Self {
        Self { max_work: steps, ..self }
    }

    /// Makes [`diff`](Self::diff) compare the trees that `parse` gives too.
    ///
    /// ```
    /// use murex_compiler::{Analysis, Compiler};
    ///
    /// let old = Compiler::from_body("e = e '+' e | e '*' e | '1';");
    /// let new = Compiler::from_body("e = e '*' e | e '+' e | '1';");
    /// assert_eq!(Analysis::new().trees().diff(&old, &new)?.other_tree.unwrap().len(), 5);
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    pub fn trees(self) -> Self {
        Self { has_trees: true, ..self }
    }

    /// Tells `observer` of each example as it is found, and of progress. If it breaks, the search
    /// ends with what it has.
    pub fn observe(self, observer: impl FnMut(Event) -> ControlFlow<()> + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// As [`Compiler::ambiguities`].
    ///
    /// # Errors
    ///
    /// Where the grammar cannot be read.
    pub fn ambiguities(self, grammar: &Compiler) -> Result<Ambiguities, Error> {
        Ok(self.ambiguities_of(&grammar.parse()?))
    }

    /// As [`Compiler::diff`].
    ///
    /// # Errors
    ///
    /// Where one of the grammars cannot be read.
    pub fn diff(self, old: &Compiler, new: &Compiler) -> Result<Diff, Error> {
        Ok(self.diff_of(&old.parse()?, &new.parse()?))
    }

    #[doc(hidden)]
    pub fn ambiguities_of(mut self, parsed: &Parsed) -> Ambiguities {
        let work = &mut Work::new(self.max_work, &mut self.observer);
        work.reserve = self.max_work / 10;
        let Survey { findings, bound } = analysis::ambiguities(&parsed.subject(), work);
        work.reserve = 0;
        Ambiguities {
            findings,
            never_win: compare::never_win(parsed, work),
            checked_length: bound.and_then(|bound| (bound as usize).checked_sub(1)),
            is_complete: bound.is_none(),
        }
    }

    #[doc(hidden)]
    pub fn diff_of(mut self, old: &Parsed, new: &Parsed) -> Diff {
        let work = &mut Work::new(self.max_work, &mut self.observer);
        compare::diff([&old.subject(), &new.subject()], self.has_trees, work)
    }
}

/// Where a grammar has readings with different trees. `{}` prints all of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguities {
    /// One for each cause, the shortest input first.
    pub findings: Vec<Finding>,
    /// Alternatives that the parser never takes. They need not make a tree differ.
    pub never_win: Vec<NeverWins>,
    /// No other cause shows in an input of up to this many bytes. `None` if there is no other at
    /// all, or if not even the empty input has been tried.
    pub checked_length: Option<usize>,
    is_complete: bool,
}

impl Ambiguities {
    /// Whether there is a finding, a proof that there is none, or neither.
    pub fn verdict(&self) -> Verdict {
        match (self.findings.is_empty(), self.is_complete) {
            (false, _) => Verdict::Found,
            (true, true) => Verdict::Proved,
            (true, false) => Verdict::Unknown,
        }
    }

    /// Whether it is proved that no input has two trees.
    pub fn is_unambiguous(&self) -> bool {
        self.verdict() == Verdict::Proved
    }

    /// The verdict in a line, for people.
    #[doc(hidden)]
    pub fn summary(&self) -> String {
        let reach = match self.checked_length {
            Some(length) => format!("in inputs of up to {length} bytes"),
            None => "as far as the search has come".into(),
        };
        let count = self.findings.len();
        let findings = format!("ambiguous: {count} finding{}", if count == 1 { "" } else { "s" });
        match self.verdict() {
            Verdict::Proved => "unambiguous".into(),
            Verdict::Unknown => format!("unknown: there is no ambiguity {reach}"),
            Verdict::Found if self.is_complete => findings,
            Verdict::Found => format!("{findings}, and no other {reach}"),
        }
    }
}

impl fmt::Display for Ambiguities {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            writeln!(f, "{finding}")?;
            finding.cure.iter().try_for_each(|cure| writeln!(f, "  help: {cure}"))?;
        }
        self.never_win.iter().try_for_each(|each| writeln!(f, "{each}"))?;
        f.write_str(&self.summary())
    }
}

impl Compiler {
    /// Looks for inputs that have two trees of kept nodes, once operators have their precedence.
    /// [`Analysis`] has more settings.
    ///
    /// ```
    /// use murex_compiler::Compiler;
    ///
    /// let report = Compiler::from_body("e = e '+' e | '(' e ')' | '0'..='9';").ambiguities()?;
    /// assert!(report.is_unambiguous(), "{report}");
    ///
    /// let report = Compiler::from_body("s = 'i' s ('e' s)? | 'x';").ambiguities()?;
    /// assert_eq!(report.findings[0].input, b"iixex");
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Where the grammar cannot be read.
    pub fn ambiguities(&self) -> Result<Ambiguities, Error> {
        Analysis::new().ambiguities(self)
    }

    /// Looks for inputs that just one of this grammar and a `new` one accepts. [`Analysis`] has
    /// more settings.
    ///
    /// ```
    /// use murex_compiler::Compiler;
    ///
    /// let old = Compiler::from_body("list = '[' list ** ',' ']';");
    /// let diff = old.diff(&Compiler::from_body("list = '[' (list ++ ',' ','?)? ']';"))?;
    /// assert!(diff.new_accepts_all(), "{diff}");
    /// assert_eq!(diff.only_new.unwrap(), b"[[],]");
    /// # Ok::<(), murex_compiler::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Where one of the grammars cannot be read.
    pub fn diff(&self, new: &Self) -> Result<Diff, Error> {
        Analysis::new().diff(self, new)
    }
}
