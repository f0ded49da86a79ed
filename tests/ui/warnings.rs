//! Warnings, made errors so that they are recorded.
#![deny(deprecated)]

use murex::murex;

#[murex::grammar(s = name '=' flag; name = 'x'; flag = "true" | "false";)]
struct Setting {
    flag: bool,
}

#[murex::grammar(s = name '=' n; name = 'x'; n = '1';)]
struct Let(String, #[rule(n)] u8, std::ops::Range<usize>);

fn main() {
    let _ = murex!(list = item list; item = 'a';);
    let _ = murex!('a' | mu x. 'b' x);
    let _ = murex!(used = 'a'; spare = 'b';);
    let _ = murex!(abnf("s = SP\nt = SP"); #[replace] t = 'b';);
    let _ = murex!(abnf("s = SP\nbroken = (SP"););
    let _ = murex!(abnf("s = CHAR"); char = 'c';);
    let _ = murex!(#[bytes] abnf("s = %x41 / %x100"););
    let _ = murex!(abnf("s = %x41 / %xD800"););
}

static TAILS: murex::Parser = murex::parser!(#![deterministic] t = 'x' ('=' t)? ('|' t)?;);
