//! The `murex` command: the macro's compiler and runtime, at run time.

// Each module uses those above it and none below.
mod args;

mod output;

mod reading;

mod verdict;

mod commands;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use crate::args::Command;
use crate::commands::{
    ambiguities, check, convert, diagram, diff, dot, expand, explain, find, generate, parse, rules,
};
use crate::output::console::Console;
use crate::output::failure::Failure;

fn main() -> ExitCode {
    let command = Command::parse();
    let mut console = Console::new();
    if let Err(failure) = run(command, &mut console) {
        // If not even this can be written, the exit status is all that is left to say it.
        let _ = failure.report(&mut console);
    }
    console.status().into()
}

fn run(command: Command, console: &mut Console) -> Result<(), Failure> {
    match command {
        Command::Check(args) => check::run(args, console),
        Command::Parse(args) => parse::run(args, console),
        Command::Find(args) => find::run(args, console),
        Command::Explain(args) => explain::run(&args, console),
        Command::Ambiguities(args) => ambiguities::run(&args, console),
        Command::Diff(args) => diff::run(&args, console),
        Command::Rules(args) => rules::run(&args, console),
        Command::Convert(args) => convert::run(&args, console),
        Command::Diagram(args) => diagram::run(&args, console),
        Command::Dot(args) => dot::run(&args, console),
        Command::Expand(args) => expand::run(&args, console),
        Command::Generate(args) => generate::run(&args, console),
    }?;
    Ok(console.flush()?)
}
