//! `murex convert`: the grammar in the macro's syntax.

use std::io::Write;

use murex_views::convert;

use crate::args::Grammar;
use crate::output::console::Console;
use crate::output::failure::Failure;
use crate::reading::grammar;

pub fn run(args: &Grammar, console: &mut Console) -> Result<(), Failure> {
    let (text, warnings) = convert::text(&grammar::compiler(args))?;
    grammar::warn(&warnings, console)?;
    Ok(console.write_all(text.as_bytes())?)
}
