//! Mistakes in options, items and names.

use murex::murex;

fn main() {
    let _ = murex!(sum = nubmer '+' number; number = '0'..='9';);
    let _ = murex!(letter+);
    let _ = murex!(a = 'a'; a = 'b';);
    let _ = murex!(abnf("my-rule = SP"); #[replace] my_rlue = 'a';);
    let _ = murex!(abnf("s = Item"); item = 'a'; ITEM = 'b';);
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
    let _ = murex!(abnf("a = SP") as one; abnf("a = LF") as two; a);
    let _ = murex!(abnf("a = SP") as one; three::a one::other);
    let _ = murex!(abnf("a = SP") as one; one::a = 'a';);
    let _ = murex!(#[replace] abnf("a = SP"););
}
