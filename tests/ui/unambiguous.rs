//! `#![unambiguous]` lets a grammar pass just with a proof.

use murex::{murex, parser};

#[murex::grammar(#![unambiguous] pair = run run; run = 'x'*;)]
struct Pair<'a> {
    run: Vec<&'a str>,
}

fn main() {
    let _ = parser!(#![unambiguous] e = e '+' e | '(' e ')' | '0'..='9';);
    let _ = murex!(#![unambiguous] #![keep(pair)] pair = run run; run = 'x'*;);
    let _ = parser!(#![unambiguous] s = 'i' s 'e' s | 'i' s | 'x';);
}
