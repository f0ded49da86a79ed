//! `murex rules`: the rules as they were read, and where each is from.

use std::io::Write;

use murex_views::rules;

use crate::args;
use crate::output::console::Console;
use crate::output::failure::Failure;
use crate::reading::grammar;

pub fn run(args: &args::Rules, console: &mut Console) -> Result<(), Failure> {
    let (lines, warnings) = rules::lines(&grammar::compiler(&args.grammar), args.selection())?;
    grammar::warn(&warnings, console)?;
    Ok(lines.iter().try_for_each(|line| writeln!(console, "{line}"))?)
}
