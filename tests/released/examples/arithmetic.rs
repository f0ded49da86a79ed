//! Checks arithmetic with the grammar as one would write it on a blackboard: left-recursive,
//! ambiguous, and all the same deterministic.
//!
//! `cargo run --example arithmetic -- '1 + 2 * (3 - 4)' '1 + * 2'`

use murex::{Recognizer, murex};

static ARITHMETIC: Recognizer = murex! {
    #![deterministic]
    expr   = ' '* term ' '*;
    term   = expr ['+' | '-' | '*' | '/'] expr | '-' expr | '(' expr ')' | number;
    number = ('0'..='9')+ ('.' ('0'..='9')+)?;
};

fn main() {
    for text in std::env::args_os().skip(1) {
        match ARITHMETIC.validate(text.as_encoded_bytes()) {
            Ok(()) => println!("{}: well formed", text.display()),
            Err(error) => println!("{}: {error}", text.display()),
        }
    }
}
