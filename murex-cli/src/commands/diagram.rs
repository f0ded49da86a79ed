//! `murex diagram`: a page of railroad diagrams.

use std::path::Path;

use murex_views::diagram::Diagrams;

use crate::args;
use crate::output::console::Console;
use crate::output::failure::Failure;
use crate::reading::grammar;

pub fn run(args: &args::Rules, console: &mut Console) -> Result<(), Failure> {
    let diagrams = Diagrams::new(&grammar::compiler(&args.grammar), args.selection())?;
    grammar::warn(diagrams.warnings(), console)?;
    let file = args.grammar.file.as_deref().and_then(Path::file_name);
    let file = file.map_or("Grammar".into(), |name| name.to_string_lossy());
    let title = match &args.grammar.reading.start {
        Some(start) if !args.all => format!("{file}: {start}"),
        _ => file.into(),
    };
    Ok(diagrams.page(&title, console)?)
}
