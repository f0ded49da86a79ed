//! What the fuzz targets for grammars as text have in common.

use murex_compiler::Compiler;
use murex_compiler::build::{Budget, Config, Stride, Widening};
use murex_views::diagram::Diagrams;
use murex_views::rules::Selection;

/// Any text gets tables or errors that can be shown, and no panic. The budget is small, since the
/// `engines` target is the one that looks into tables.
pub fn compile(grammar: Compiler) {
    compile_as_given(grammar.without_files());
}

/// The same, for a grammar that comes with its files.
pub fn compile_as_given(grammar: Compiler) {
    let budget = Budget { work: 20_000, ..Config::default().budget };
    let widening = Widening { stride: Stride::Two, bytes: 1 << 12, ..Widening::USUAL };
    let config = Config { budget, widening, ..Config::default() };
    draw(&grammar);
    convert(&grammar);
    let outcome = grammar.parse().and_then(|parsed| parsed.build(&config));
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

/// The macro's syntax takes what any grammar is converted to, unless that passes a limit.
fn convert(grammar: &Compiler) {
    let Ok((text, _)) = murex_views::convert::text(grammar) else { return };
    if let Err(error) = Compiler::from_body(&text).without_files().reached_rules() {
        assert!(error.to_string().contains("limit"), "{text}\n{error}");
    }
}

/// Whatever a grammar holds, its diagrams have no elements but their own.
fn draw(grammar: &Compiler) {
    const OWN: &str = "section h2 em small div pre p a svg g path rect text circle";
    let Ok(diagrams) = Diagrams::new(grammar, Selection::All) else { return };
    for section in diagrams.sections(600) {
        for tag in section.split('<').skip(1) {
            let name = tag.trim_start_matches('/').split([' ', '>', '/']).next().unwrap();
            assert!(OWN.split(' ').any(|own| own == name), "{section}");
        }
    }
}
