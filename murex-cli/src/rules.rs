//! `murex rules`: the rules as they were read, and where each is from.

use std::io::Write;

use annotate_snippets::Level;

use crate::console::Console;
use crate::failure::{Failure, diagnostics};
use crate::{args, escape, grammar};

pub fn run(args: &args::Rules, console: &mut Console) -> Result<(), Failure> {
    let compiler = grammar::compiler(&args.grammar);
    let (rules, warnings) =
        if args.all { (compiler.all_rules()?, Vec::new()) } else { compiler.reached_rules()? };
    diagnostics(&Level::WARNING, &warnings, console)?;
    for rule in rules {
        let location =
            rule.location.map_or("<core>".into(), |(file, line)| format!("{file}:{line}"));
        let note = if rule.is_flawed { "  ; cannot be read" } else { "" };
        let line = format!("{location}: {}{note}", rule.text);
        writeln!(console, "{}", escape::line(line.as_bytes()))?;
    }
    Ok(())
}
