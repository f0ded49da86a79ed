//! A calculator from the ambiguous grammar. The order of the alternatives is the precedence.
//!
//! `cargo run --example calculator -- '1 + 2 * 3' '-2^2 * (1 + .5)'`

use std::process::ExitCode;

use murex::{Node, Parser, Tree, parser};

static SUM: Parser = parser! {
    e = e _gap add _gap e
      | e _gap multiply _gap e
      | negate _gap e
      | #[right] e _gap power _gap e
      | '(' _gap e _gap ')'
      | number;

    add      = ['+' | '-'];
    multiply = ['*' | '/'];
    negate   = '-';
    power    = '^';
    number   = regex(r"[0-9]+(\.[0-9]*)?|\.[0-9]+");
    _gap     = ' '*;

    _gap e _gap
};

/// In reverse document order each node comes after those inside it, so this needs no recursion,
/// however deep the brackets go.
fn value(tree: &Tree) -> f64 {
    let nodes: Vec<Node> = tree.all("e").collect();
    let mut values: Vec<f64> = Vec::new();
    for e in nodes.iter().rev() {
        let mut operand = || values.pop().expect("each inner `e` has left its value");
        let value = match e.children().find(|part| part.name() != "e") {
            None => operand(),
            Some(part) => match (part.name(), part.as_str()) {
                ("number", digits) => digits.parse().expect("the grammar has checked it"),
                ("negate", _) => -operand(),
                (_, "+") => operand() + operand(),
                (_, "-") => operand() - operand(),
                (_, "*") => operand() * operand(),
                (_, "/") => operand() / operand(),
                _ => f64::powf(operand(), operand()),
            },
        };
        values.push(value);
    }
    values[0]
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for text in std::env::args_os().skip(1) {
        match SUM.parse(text.as_encoded_bytes()) {
            Ok(tree) => println!("{} = {}", tree.as_str(), value(&tree)),
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
