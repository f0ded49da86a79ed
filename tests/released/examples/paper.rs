//! The expressions of Thiemann's paper, in its own notation, and the short words of each.
//!
//! `cargo run --example paper`

use murex::{Recognizer, murex};

const EXPRESSIONS: [(&str, Recognizer); 4] = [
    ("μx. 1 + x·a", murex!(textbook("μx. 1 + x·a"))),
    ("μx. 1 + a·x", murex!(textbook("μx. 1 + a·x"))),
    ("μx. 1 + a·x·b", murex!(textbook("μx. 1 + a·x·b"))),
    ("μx. (a·x·b)*", murex!(textbook("μx. (a·x·b)*"))),
];

fn main() {
    let mut words = vec![String::new()];
    for shorter in 0..15 {
        words.extend(['a', 'b'].map(|letter| format!("{}{letter}", words[shorter])));
    }
    for (expression, recognizer) in EXPRESSIONS {
        let sentences = words.iter().filter(|word| recognizer.accepts(word));
        let shown: Vec<_> =
            sentences.map(|word| if word.is_empty() { "ε" } else { word }).collect();
        println!("{expression}: {}", shown.join(" "));
    }
}
