//! Checks a form field as it is typed. A key that leads nowhere is refused, and after each key the
//! field knows whether it is complete and what may come next.
//!
//! `cargo run --example form -- '12x.50 €'`

use murex::{Recognizer, murex};

static PRICE: Recognizer = murex! {
    price = digit+ ('.' digit{2})? ' ' ('€' | '£' | '$');
    digit = '0'..='9';
};

fn main() {
    let keys = std::env::args_os().nth(1).unwrap_or_else(|| "12x.50 €".into());
    let (mut field, mut text) = (PRICE.stream(), String::new());
    for key in keys.to_string_lossy().chars() {
        // A stream keeps its error, so each key is tried on a clone.
        let mut tried = field.clone();
        if tried.feed(key.encode_utf8(&mut [0; 4])).is_err() {
            println!("{text:10} refused {key:?}");
            continue;
        }
        field = tried;
        text.push(key);
        if field.is_accepting() {
            println!("{text:10} complete");
        } else {
            println!("{text:10} next: {}", field.expected());
        }
    }
}
