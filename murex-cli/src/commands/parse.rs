//! `murex parse`: the tree of each input, or of each of its lines.

use std::io::{self, Write};

use murex_runtime::Parser;
use murex_views::search::placed;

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
    let compiled = grammar::compile_keeping(&grammar, args.keep, args.keep_skipped, console)?;
    let parser = compiled.parser().with_limits(args.limits.limits());
    let explainer = &Explainer::new(&grammar, &compiled, args.limits.limits());
    let format = if args.json { Format::Json } else { Format::Text };
    input::each(&paths, console, |mut input, console| {
        let bytes = input.whole()?;
        let parse = Parse { parser, explainer, format, input, is_named: paths.len() > 1 };
        if !args.lines {
            return Ok(parse.unit(&bytes, Unit::Whole, console)?);
        }
        let mut start = 0;
        for (number, line) in (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
            let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
            parse.unit(text, Unit::Line { number, start }, console)?;
            start += line.len() as u64;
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
    /// There are several inputs.
    is_named: bool,
}

impl Parse<'_> {
    fn unit(&self, text: &[u8], unit: Unit, console: &mut Console) -> io::Result<()> {
        let tree = match (self.parser.parse(text), unit) {
            (Ok(tree), Unit::Whole) => tree,
            (Ok(tree), Unit::Line { start, .. }) => placed(tree, start as usize),
            (Err(error), _) => {
                let attempt = Attempt::failed(self.parser.recognizer(), text, error);
                return verdict::report(
                    &attempt,
                    &self.input,
                    unit,
                    (self.format, self.explainer),
                    console,
                );
            }
        };
        if self.format == Format::Json {
            return verdict::record(None, Some(&tree), &self.input, unit, console);
        }
        match (self.is_named, unit) {
            (false, Unit::Whole) => return outline(&tree, "", console),
            (true, Unit::Whole) => writeln!(console, "{}:", self.input.name)?,
            (false, Unit::Line { number, .. }) => writeln!(console, "line {number}:")?,
            (true, Unit::Line { number, .. }) => {
                writeln!(console, "{}:{number}:", self.input.name)?
            }
        }
        outline(&tree, "  ", console)
    }
}
