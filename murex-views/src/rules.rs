//! The rules as they were read, and where each is from.

#[doc(inline)]
pub use murex_compiler::catalog::Selection;
use murex_compiler::{Compiler, Diagnostic, Error, Listed};

use crate::escape;

/// A line for each definition, and the warnings.
pub fn lines(
    compiler: &Compiler,
    selection: Selection,
) -> Result<(Vec<String>, Vec<Diagnostic>), Error> {
    let (rules, warnings) = match selection {
        Selection::Reached => compiler.reached_rules()?,
        Selection::All => (compiler.all_rules()?, Vec::new()),
    };
    Ok((rules.into_iter().map(line).collect(), warnings))
}

fn line(rule: Listed) -> String {
    let location = rule.location.map_or("<core>".into(), |(file, line)| format!("{file}:{line}"));
    let note = if rule.is_flawed { "  ; cannot be read" } else { "" };
    escape::line(format!("{location}: {}{note}", rule.text).as_bytes())
}
