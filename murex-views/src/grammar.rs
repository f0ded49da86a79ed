//! A grammar that has been read, for the views that need no tables.

use murex_compiler::{Compiler, Diagnostic, Error, Parsed, term};

/// A grammar without tables.
pub struct Grammar(Parsed);

impl Grammar {
    /// Runs the compiler's front end alone.
    pub fn read(compiler: &Compiler) -> Result<Self, Error> {
        compiler.parse().map(Self)
    }

    /// What the macro would warn of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    pub(crate) fn terms(&self) -> &term::Grammar {
        &self.0.grammar
    }
}
