//! `murex find`: the matches inside each input, which is read a window at a time.

use std::io::{self, Write};
use std::ops::Range;

use annotate_snippets::Level;
use murex_runtime::Parser;
use murex_views::fault::Limit;
use murex_views::search::{Search, Step, placed};
use serde::Serialize;

use crate::args;
use crate::output::console::{Console, Status};
use crate::output::failure::Failure;
use crate::output::json;
use crate::output::outline::outline;
use crate::reading::grammar;
use crate::reading::input::{self, Input};

/// The most bytes that one read asks for.
const CHUNK: usize = 1 << 16;

#[derive(Serialize)]
struct Match<'a> {
    input: &'a str,
    start: usize,
    end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Text,
    Json,
    Count,
}

pub fn run(args: args::Find, console: &mut Console) -> Result<(), Failure> {
    console.outlast_reader();
    let (grammar, paths) = args.operands.split();
    let keep = args.keep.or_else(|| (!args.keep_skipped.is_empty()).then(Vec::new));
    let (wants_trees, limits) = (keep.is_some(), args.limits.limits());
    let compiled = grammar::compile_keeping(&grammar, keep, args.keep_skipped, console)?;
    let recognizer = compiled.recognizer().with_limits(limits);
    let parser = wants_trees.then(|| compiled.parser().with_limits(limits));
    let format = match (args.json, args.count) {
        (true, _) => Format::Json,
        (_, true) => Format::Count,
        _ => Format::Text,
    };

    let mut found = false;
    input::each(&paths, console, |input, console| {
        let is_named = paths.len() > 1;
        let mut find = Find { parser, format, is_named, input, console, found: &mut found };
        find.all(Search::new(recognizer))
    })?;
    console.record(if found { Status::Yes } else { Status::No });
    Ok(())
}

/// The search of one input.
struct Find<'a> {
    parser: Option<Parser>,
    format: Format,
    /// There are several inputs.
    is_named: bool,
    input: Input<'a>,
    console: &'a mut Console,
    /// Some input has had a match.
    found: &'a mut bool,
}

impl Find<'_> {
    fn all(&mut self, mut search: Search) -> Result<(), Failure> {
        // `mark` gets the first two bytes.
        let (mut buffer, mut mark, mut count) = (vec![0; CHUNK], Vec::new(), 0u64);
        loop {
            match search.step() {
                Step::Match(range, text) => {
                    (count, *self.found) = (count + 1, true);
                    self.report(range, text)?;
                }
                Step::Hungry => {
                    // The read may block, and whoever writes the input may wait for these matches.
                    self.console.flush()?;
                    if *self.found && self.console.is_unread() {
                        return Err(Failure::Unread(Status::Yes));
                    }
                    let chunk = self.input.chunk(&mut buffer)?;
                    mark.extend(chunk.unwrap_or_default().iter().take(2 - mark.len()));
                    search.feed(chunk);
                }
                Step::Stopped(limit, offset) => return Ok(self.give_up(offset, limit)?),
                Step::Done => break,
            }
        }
        if self.format == Format::Count {
            self.print(count.to_string().as_bytes())?;
        }
        // Its matches, or the lack of them, would otherwise pass for those of the text.
        if matches!(mark[..], [0xFF, 0xFE] | [0xFE, 0xFF]) {
            let name = &self.input.name;
            let title = format!("{name} looks like UTF-16, and is searched byte for byte");
            let help = "convert it with `iconv -f UTF-16 -t UTF-8`";
            self.console.say(Level::WARNING, &title, Some(help))?;
        }
        Ok(self.console.flush()?)
    }

    fn report(&mut self, Range { start, end }: Range<usize>, text: &[u8]) -> io::Result<()> {
        let tree = match self.parser.map(|parser| parser.parse(text)).transpose() {
            Ok(tree) => tree.map(|tree| placed(tree, start)),
            Err(_) => {
                self.console.record(Status::Trouble);
                let name = &self.input.name;
                let title =
                    format!("{name}: a limit leaves the match at {start}..{end} without a tree");
                self.console.say(Level::ERROR, &title, None)?;
                None
            }
        };
        match self.format {
            Format::Count => Ok(()),
            Format::Json => {
                let input = &self.input.path.to_string_lossy();
                json::line(self.console, &Match { input, start, end }, tree.as_ref())
            }
            Format::Text => {
                self.print(text)?;
                tree.iter().try_for_each(|tree| outline(tree, "  ", self.console))
            }
        }
    }

    fn print(&mut self, text: &[u8]) -> io::Result<()> {
        if self.is_named {
            self.console.data(self.input.path.as_os_str().as_encoded_bytes())?;
            self.console.write_all(b":")?;
        }
        self.console.data(text)?;
        self.console.write_all(b"\n")
    }

    fn give_up(&mut self, offset: usize, limit: Limit) -> io::Result<()> {
        self.console.record(Status::Trouble);
        let limit = limit.name();
        let name = &self.input.name;
        let title = format!("{name}: the search passes the {limit} limit at byte {offset}");
        let help = format!("the rest is not searched; raise the limit with `--max-{limit}`");
        self.console.say(Level::ERROR, &title, Some(&help))
    }
}
