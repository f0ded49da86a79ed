//! `murex rules`: the rules as they were read, and where each is from.

use std::io::Write;

use annotate_snippets::Level;
use murex_views::rules::Rules;

use crate::args;
use crate::output::console::Console;
use crate::output::failure::Failure;
use crate::reading::grammar;

pub fn run(args: &args::Rules, console: &mut Console) -> Result<(), Failure> {
    let Rules { lines, notations, warnings } =
        Rules::new(&grammar::compiler(&args.grammar), args.selection())?;
    notations.iter().try_for_each(|notation| console.say(Level::NOTE, notation, None))?;
    grammar::warn(&warnings, console)?;
    Ok(lines.iter().try_for_each(|line| writeln!(console, "{line}"))?)
}
