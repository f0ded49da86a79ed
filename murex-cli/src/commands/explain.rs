//! `murex explain`: what the compiler made of a grammar, or the paper's table for it.

use std::io::Write;

use murex_views::paper::Paper;
use murex_views::summary::{self, Row};

use crate::args;
use crate::output::console::Console;
use crate::output::failure::Failure;
use crate::reading::grammar;

pub fn run(args: &args::Explain, console: &mut Console) -> Result<(), Failure> {
    if args.table {
        return Ok(Paper::new(&grammar::parse(&args.grammar, console)?)?.table(console)?);
    }
    for Row { heading, text } in summary::rows(&grammar::compile(&args.grammar, console)?) {
        writeln!(console, "{:<11}{text}", format!("{heading}:"))?;
    }
    Ok(())
}
