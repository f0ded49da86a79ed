//! `murex find`: the matches inside each input.

use std::io::{self, Write};

use annotate_snippets::Level;
use serde::Serialize;

use crate::console::{Console, Status};
use crate::failure::Failure;
use crate::input::{self, Input};
use crate::{args, grammar};

#[derive(Serialize)]
struct Match<'a> {
    input: &'a str,
    start: usize,
    end: usize,
}

pub fn run(args: args::Find, console: &mut Console) -> Result<(), Failure> {
    let (grammar, paths) = args.operands.split();
    let recognizer = grammar::compile(&grammar, console)?.recognizer();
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
            if args.json {
                console.json(&Match { input: &name, start: range.start, end: range.end })?;
            } else if !args.count {
                print(&input, &bytes[range], console)?;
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
