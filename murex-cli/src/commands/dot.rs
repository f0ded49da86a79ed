//! `murex dot`: the deterministic table, or the paper's automaton, in Graphviz's language.

use murex_views::dot;
use murex_views::paper::Paper;

use crate::args;
use crate::output::console::Console;
use crate::output::failure::Failure;
use crate::reading::grammar;

pub fn run(args: &args::Dot, console: &mut Console) -> Result<(), Failure> {
    if args.as_written {
        Ok(dot::paper(&Paper::new(&grammar::parse(&args.grammar, console)?)?, console)?)
    } else {
        Ok(dot::table(&grammar::compile(&args.grammar, console)?, console)?)
    }
}
