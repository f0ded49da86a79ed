//! A struct from an ABNF file.
//!
//! `cargo run --example recipe -- 'purple(12g murex, 500ml lye(40g ash))'`

use std::process::ExitCode;

#[murex::grammar(
    include "examples/recipe.abnf";
    name = regex(r"\p{L}+");
    vat
)]
mod recipe {
    pub struct Vat<'a> {
        pub name: &'a str,
        #[rule(part)]
        pub parts: Vec<Part<'a>>,
    }

    /// The `name` of an inner vat is that vat's, so each part has either a name or a vat.
    pub struct Part<'a> {
        pub amount: &'a str,
        pub unit: &'a str,
        pub name: Option<&'a str>,
        pub vat: Option<Vat<'a>>,
    }
}

use recipe::{Part, Vat};

fn show(vat: &Vat, depth: usize) {
    let number = |part: &Part| part.amount.trim_end_matches(part.unit).parse().unwrap_or(0.0);
    println!("{}: {} in all", vat.name, vat.parts.iter().map(number).sum::<f64>());
    for part in &vat.parts {
        print!("{:2$}{} of ", "", part.amount, 2 * depth);
        match &part.vat {
            Some(inner) => show(inner, depth + 1),
            None => println!("{}", part.name.unwrap_or_default()),
        }
    }
}

fn main() -> ExitCode {
    let text = std::env::args_os().nth(1).unwrap_or_else(|| "purple(12g murex)".into());
    match Vat::parse_bytes(text.as_encoded_bytes()) {
        Ok(vat) => {
            show(&vat, 1);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
