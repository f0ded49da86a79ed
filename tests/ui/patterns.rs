//! Mistakes inside `regex` and `textbook`.

use murex::murex;

fn main() {
    let _ = murex!(regex("^a|b$"));
    let _ = murex!(regex(r"\ba"));
    let _ = murex!(regex("a(?!b)"));
    let _ = murex!(regex(r"\((?R)*\)"));
    let _ = murex!(regex("a*+"));
    let _ = murex!(regex(r"(a)\1"));
    let _ = murex!(regex("[z-a]"));
    let _ = murex!(textbook("a | b"));
    let _ = murex!(textbook("a + ()"));
    let _ = murex!(textbook("μ. a"));
    let _ = murex!(textbook("(a"));
    let _ = murex!(textbook("a)"));
}
