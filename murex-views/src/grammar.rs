//! A grammar that has been read, for the views that need no tables.

use std::cell::OnceCell;

use murex_compiler::{Compiler, Diagnostic, Error, Parsed, term};

/// A grammar without tables.
pub struct Grammar(Parsed, OnceCell<Option<term::Grammar>>);

impl Grammar {
    /// Runs the compiler's front end alone.
    pub fn read(compiler: &Compiler) -> Result<Self, Error> {
        compiler.parse().map(|parsed| Self(parsed, OnceCell::new()))
    }

    /// What the macro would warn of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    pub(crate) fn parsed(&self) -> &Parsed {
        &self.0
    }

    /// With a lexer, the language over codes that tell all kinds of token apart.
    pub(crate) fn tokens(&self) -> Option<&term::Grammar> {
        self.1.get_or_init(|| self.0.language_as_written().ok()).as_ref()
    }

    pub(crate) fn terms(&self) -> &term::Grammar {
        &self.0.grammar
    }
}
