//! What the fuzz targets for grammars as text have in common.

use murex_compiler::Compiler;
use murex_compiler::build::{Budget, Config, Stride, Widening};

/// Any text gets tables or errors that can be shown, and no panic. The budget is small, since the
/// `engines` target is the one that looks into tables.
pub fn compile(grammar: Compiler) {
    let budget = Budget { work: 20_000, ..Config::default().budget };
    let widening = Widening { stride: Stride::Two, bytes: 1 << 12, ..Widening::USUAL };
    let config = Config { budget, widening, ..Config::default() };
    let outcome = grammar.without_files().parse().and_then(|parsed| parsed.build(&config));
    let diagnostics = match &outcome {
        Ok(compiled) => compiled.warnings(),
        Err(error) => error.diagnostics(),
    };
    for diagnostic in diagnostics {
        assert!(!diagnostic.to_string().is_empty());
        if let Some((text, range)) = diagnostic.snippet() {
            assert!(text.get(range).is_some());
        }
    }
}
