//! `murex find`: the matches inside each input.

use std::io::{self, Write};

use annotate_snippets::Level;
use murex_runtime::private::tree::moved;
use serde::Serialize;

use crate::console::{Console, Status};
use crate::failure::Failure;
use crate::input::{self, Input};
use crate::outline::outline;
use crate::{args, grammar, json};

#[derive(Serialize)]
struct Match<'a> {
    input: &'a str,
    start: usize,
    end: usize,
}

pub fn run(args: args::Find, console: &mut Console) -> Result<(), Failure> {
    let (grammar, paths) = args.operands.split();
    let wants_trees = args.keep.is_some();
    let compiled = grammar::compile_keeping(&grammar, args.keep, console)?;
    let (recognizer, parser) = (compiled.recognizer(), wants_trees.then(|| compiled.parser()));
    let print = |input: &Input, text: &[u8], console: &mut Console| -> io::Result<()> {
        if paths.len() > 1 {
            console.data(input.path.as_os_str().as_encoded_bytes())?;
            console.write_all(b":")?;
        }
        console.data(text)?;
        console.write_all(b"\n")
    };

    let mut found = false;
    input::each(&paths, console, |mut input, console| {
        let bytes = input.whole()?;
        let name = input.path.to_string_lossy();
        let mut count = 0u64;
        for range in recognizer.find_iter(&bytes) {
            count += 1;
            let (start, end, text) = (range.start, range.end, &bytes[range]);
            let tree = match parser.map(|parser| parser.parse(text)).transpose() {
                Ok(tree) => tree.map(|tree| moved(tree, start)),
                Err(_) => {
                    console.record(Status::Trouble);
                    let title = format!(
                        "{}: a limit leaves the match at {start}..{end} without a tree",
                        input.name
                    );
                    console.say(Level::ERROR, &title, None)?;
                    None
                }
            };
            if args.json {
                json::line(console, &Match { input: &name, start, end }, tree.as_ref())?;
            } else if !args.count {
                print(&input, text, console)?;
                tree.iter().try_for_each(|tree| outline(tree, "  ", console))?;
            }
        }
        if args.count {
            print(&input, count.to_string().as_bytes(), console)?;
        }
        // Its matches, or the lack of them, would otherwise pass for those of the text.
        if matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            let title = format!("{} looks like UTF-16, and is searched byte for byte", input.name);
            console.say(
                Level::WARNING,
                &title,
                Some("convert it with `iconv -f UTF-16 -t UTF-8`"),
            )?;
        }
        found |= count > 0;
        Ok(console.flush()?)
    })?;
    console.record(if found { Status::Yes } else { Status::No });
    Ok(())
}
