#![deny(deprecated)]

use murex::{grammar, murex, parser};

#[grammar(value = name | boolean; name = ('a'..='z')+; boolean = "true" | "false";)]
enum Value {
    Name,
    Boolean,
}

#[grammar(packet = '#' digits; digits = ('0'..='9')+;)]
struct Packet {
    digits: Vec<u8>,
}

fn main() {
    parser!(e = sum | 'n'; sum = e '-' right; right = e;);
    parser!(e = (e '*' e | e '/' e) | 'n';);
    parser!(e = #[nonassoc] e '<' 'n' | 'n';);
    parser!(e = #[left] (e '+' e | #[right] e '^' e) | 'n';);
    parser!(e = #[right] e '?' e other | 'n'; other = (':' e)?;);
    parser!(#![skip(comment)] #![keep(comment)] s = 'a'; comment = '#';);
    parser!(#![lexer] #![skip(comment)] #![keep(comment)] s = 'a'; comment = '#';);
    parser!(#![skip(' ')] call = 'f' !' ' '(';);
    parser!(#![lexer] #![skip(' '+)] call = 'f' !' ' '(';);

    // A recognizer has no trees, and inside a token nothing is skipped.
    murex!(e = (e '*' e | e '/' e) | 'n';);
    parser!(#![skip(' ')] s = word+; #[token] word = (!' ' _)+;);
}
