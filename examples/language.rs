//! A small programming language with keywords, comments, strings and ten levels of operators.
//! Prints the tree of its argument, or of a program of its own.

use murex::{Parser, parser};

static LANGUAGE: Parser = parser! { include "examples/language.murex"; };

const PROGRAM: &str = r#"
fn dye(snails) { /* a gram takes many */
    return snails / 8000 + 1;  // rounded up
}
returnx;
"#;

fn main() {
    let program = std::env::args().nth(1).unwrap_or_else(|| PROGRAM.to_owned());
    for text in [program.as_str(), "let let = 1;"] {
        match LANGUAGE.parse(text) {
            Ok(tree) => println!("{tree:#?}"),
            Err(error) => println!("{text:?}: {error}"),
        }
    }
}
