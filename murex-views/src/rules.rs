//! The rules as they were read, and where each is from.

#[doc(inline)]
pub use murex_compiler::catalog::Selection;
use murex_compiler::{Compiler, Diagnostic, Error, Listed, Listing, Notation};

use crate::escape;

/// What `murex rules` shows.
pub struct Rules {
    /// A line for each definition.
    pub lines: Vec<String>,
    /// A sentence for each source whose notation could have been another.
    pub notations: Vec<String>,
    /// The warnings.
    pub warnings: Vec<Diagnostic>,
}

impl Rules {
    /// Reads the grammar.
    pub fn new(compiler: &Compiler, selection: Selection) -> Result<Self, Error> {
        let Listing { rules, notations, warnings } = compiler.listing(selection)?;
        let (lines, notations) = (rules.into_iter().map(line), notations.iter().map(read_as));
        Ok(Self { lines: lines.collect(), notations: notations.collect(), warnings })
    }
}

pub(crate) fn read_as((source, notation): &(String, Notation)) -> String {
    format!("{} is read as {notation}", escape::line(source.as_bytes()))
}

fn line(rule: Listed) -> String {
    let location = rule.location.map_or("<core>".into(), |(file, line)| format!("{file}:{line}"));
    let note = if rule.is_flawed { "  ; cannot be read" } else { "" };
    escape::line(format!("{location}: {}{note}", rule.text).as_bytes())
}
