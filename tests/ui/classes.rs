//! Mistakes in ranges and classes.

use murex::murex;

fn main() {
    let _ = murex!('z'..='a');
    let _ = murex!('a'..'z');
    let _ = murex!('a'..="z");
    let _ = murex!('a'..=b'z');
    let _ = murex!(['a' | b'b']);
    let _ = murex!(["ab"]);
    let _ = murex!(['a' 'b']);
}
