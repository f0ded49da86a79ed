//! Mistakes in options, items and names.

use murex::murex;

fn main() {
    let _ = murex!(sum = nubmer '+' number; number = '0'..='9';);
    let _ = murex!(letter+);
    let _ = murex!(a = 'a'; a = 'b';);
    let _ = murex!(abnf("my-rule = SP"); my_rule = 'a';);
    let _ = murex!(abnf("s = item"); item = 'a'; ITEM = 'b';);
    let _ = murex!(a = b b = 'b';);
    let _ = murex!('a' 'b';);
    let _ = murex!(a = ('x' b = 'y'););
    let _ = murex!(#![fast] 'a');
    let _ = murex!(a = 'a'; #![compact]);
    let _ = murex!(#[inline] a = 'a';);
    let _ = murex!(#[bytes] a = 'a';);
    let _ = murex!(#[bytes] #[unicode] abnf("a = SP"););
    let _ = murex!(include grammar; start);
    let _ = murex!(/* nothing */);
}
