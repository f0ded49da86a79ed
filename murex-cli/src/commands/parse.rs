//! `murex parse`: the tree of each input, or of each of its lines.

use std::io::{self, Write};

use murex_runtime::{Parser, Tree};
use murex_views::search::placed;

use super::each::Each;
use crate::args;
use crate::output::console::Console;
use crate::output::failure::Failure;
use crate::output::outline::outline;
use crate::reading::grammar;
use crate::reading::input::{self, Input};
use crate::verdict::{self, Attempt, Explainer, Format, Unit};

pub fn run(args: args::Parse, console: &mut Console) -> Result<(), Failure> {
    console.outlast_reader();
    let (grammar, paths) = args.operands.split();
    let mut keep = args.keep;
    keep.iter_mut().for_each(|keep| keep.extend(args.each.clone()));
    let compiled = grammar::compile_keeping(&grammar, keep, args.keep_skipped, console)?;
    let parser = compiled.parser().with_limits(args.limits.limits());
    let explainer = &Explainer::new(&grammar, &compiled, args.limits.limits());
    let format = if args.json { Format::Json } else { Format::Text };
    if let Some(rule) = &args.each {
        if parser.each_in_chunks(rule).is_none() {
            // If the name is none of the grammar's, that has the better message.
            grammar::compiler(&grammar).keep([rule]).parse()?;
        }
        return input::each(&paths, console, |input, console| {
            let mut nodes =
                parser.each_in_chunks(rule).ok_or_else(|| Failure::NotKept(rule.clone()))?;
            if let Some(bytes) = args.max_undecided {
                nodes = nodes.max_undecided(bytes);
            }
            let (recognizer, is_named) = (parser.recognizer(), paths.len() > 1);
            Each { nodes, recognizer, explainer, format, input, is_named }.run(console)
        });
    }
    input::each(&paths, console, |mut input, console| {
        let bytes = input.whole()?;
        let (recovers, is_named) = (args.recover, paths.len() > 1);
        let parse = Parse { parser, explainer, format, input, recovers, is_named };
        for (text, unit) in Unit::all(&bytes, args.lines) {
            parse.unit(text, unit, console)?;
        }
        Ok(())
    })
}

/// The parse of one input.
struct Parse<'a> {
    parser: Parser,
    explainer: &'a Explainer<'a>,
    format: Format,
    input: Input<'a>,
    recovers: bool,
    /// There are several inputs.
    is_named: bool,
}

impl Parse<'_> {
    fn unit(&self, text: &[u8], unit: Unit, console: &mut Console) -> io::Result<()> {
        if self.recovers {
            let (tree, errors) = self.parser.parse_recovering(text);
            let tree = placed(tree, unit.start() as usize);
            verdict::report_all(
                (text, Some(&tree), &errors),
                &self.input,
                unit,
                self.format,
                console,
            )?;
            return if self.format == Format::Text {
                self.print(&tree, unit, console)
            } else {
                Ok(())
            };
        }
        match (self.parser.parse(text).map(|tree| placed(tree, unit.start() as usize)), self.format)
        {
            (Ok(tree), Format::Text) => self.print(&tree, unit, console),
            (Ok(tree), Format::Json) => verdict::accepted(&tree, &self.input, unit, console),
            (Err(error), format) => {
                let attempt = Attempt::failed(self.parser.recognizer(), text, error);
                verdict::report(&attempt, &self.input, unit, (format, self.explainer), console)
            }
        }
    }

    fn print(&self, tree: &Tree, unit: Unit, console: &mut Console) -> io::Result<()> {
        match (self.is_named, unit) {
            (false, Unit::Whole) => return outline(tree, "", console),
            (true, Unit::Whole) => writeln!(console, "{}:", self.input.name)?,
            (false, Unit::Line { number, .. }) => writeln!(console, "line {number}:")?,
            (true, Unit::Line { number, .. }) => {
                writeln!(console, "{}:{number}:", self.input.name)?
            }
        }
        outline(tree, "  ", console)
    }
}
