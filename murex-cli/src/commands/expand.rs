//! `murex expand`: the macro's output as an item of Rust.

use std::io::Write;

use crate::args;
use crate::output::console::Console;
use crate::output::failure::Failure;
use crate::reading::grammar;

pub fn run(args: &args::Grammar, console: &mut Console) -> Result<(), Failure> {
    let expression = grammar::compile(args, console)?.expansion();
    let version = env!("CARGO_PKG_VERSION");
    let item = format!(
        "/// Made by `murex expand`, for version {version} of `murex`.
        pub static RECOGNIZER: ::murex::Recognizer = {expression};"
    );
    let file = syn::parse_file(&item).expect("the compiler emits an expression");
    Ok(console.write_all(prettyplease::unparse(&file).as_bytes())?)
}
