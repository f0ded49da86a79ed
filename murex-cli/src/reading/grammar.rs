//! Hands the grammar that the command line names to the compiler, and shows its warnings.

use std::io;

use annotate_snippets::Level;
use murex_compiler::{Alphabet, Compiled, Compiler, Diagnostic, Parsed};

use crate::args::{Grammar, Reading};
use crate::output::console::Console;
use crate::output::failure::{Failure, diagnostics};

/// The grammar with its tables.
pub fn compile(args: &Grammar, console: &mut Console) -> Result<Compiled, Failure> {
    compile_keeping(args, None, Vec::new(), console)
}

/// The same, with `keep` in place of the grammar's own kept rules, and with nodes for `skipped`.
pub fn compile_keeping(
    args: &Grammar,
    keep: Option<Vec<String>>,
    skipped: Vec<String>,
    console: &mut Console,
) -> Result<Compiled, Failure> {
    let compiled =
        keep.into_iter().fold(compiler(args), Compiler::keep).keep_skipped(skipped).compile()?;
    warn(compiled.warnings(), console)?;
    Ok(compiled)
}

/// The grammar as written, for a subcommand that needs no tables.
pub fn parse(args: &Grammar, console: &mut Console) -> Result<murex_views::Grammar, Failure> {
    let grammar = murex_views::Grammar::read(&compiler(args))?;
    warn(grammar.warnings(), console)?;
    Ok(grammar)
}

/// The grammar with `keep` in place of its own kept rules, for an analysis.
pub fn read(
    compiler: Compiler,
    keep: Option<&[String]>,
    console: &mut Console,
) -> Result<Parsed, Failure> {
    let parsed = keep.into_iter().fold(compiler, Compiler::keep).parse()?;
    warn(&parsed.warnings, console)?;
    Ok(parsed)
}

pub fn warn(warnings: &[Diagnostic], console: &mut Console) -> io::Result<()> {
    diagnostics(&Level::WARNING, warnings, console)
}

/// What the arguments ask for, before anything is read.
pub fn compiler(args: &Grammar) -> Compiler {
    let source = match (&args.body, &args.file) {
        (Some(body), _) => Compiler::from_body(body),
        (None, file) => Compiler::from_file(file.as_ref().expect("clap requires one of the two")),
    };
    configured(source, &args.reading)
}

/// `compiler` with all that the arguments say of how to read a grammar.
pub fn configured(mut compiler: Compiler, args: &Reading) -> Compiler {
    compiler = args.include.iter().fold(compiler, Compiler::include);
    if let Some(rule) = &args.start {
        compiler = compiler.start(rule);
    }
    compiler = args.notation.into_iter().fold(compiler, Compiler::notation);
    if args.empty_elements {
        compiler = compiler.empty_elements();
    }
    if args.ignore_code {
        compiler = compiler.ignore_code();
    }
    match (args.bytes, args.unicode) {
        (true, _) => compiler.alphabet(Alphabet::Bytes),
        (_, true) => compiler.alphabet(Alphabet::Unicode),
        _ => compiler,
    }
}
