//! A recognizer from an ABNF file, with its one prose rule supplied from Rust.
//!
//! `cargo run --example abnf -- 'purple(12g murex, 500ml lye(40g ash, 1.5ml νερό))'`

use std::process::ExitCode;

use murex::{Recognizer, murex};

static RECIPE: Recognizer = murex! {
    #![deterministic]
    include "examples/recipe.abnf";
    name = regex(r"\p{L}+");
    recipe
};

fn main() -> ExitCode {
    let recipes: Vec<String> = std::env::args().skip(1).collect();
    if recipes.is_empty() {
        eprintln!("give one or more recipes, such as 'purple(12g murex, 500ml water)'");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for recipe in recipes {
        match RECIPE.validate(&recipe) {
            Ok(()) => println!("{recipe}: valid"),
            Err(error) => {
                println!("{recipe}: {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
