use murex::{Parser, murex, parser};

static MISSPELT: Parser = parser! {
    #![keep(shceme, nothing_like_it)]
    address = scheme ':';
    scheme = ('a'..='z')+;
};

fn main() {
    let _ = MISSPELT.parse("a:");
    let _ = parser!(#![keep(date-time)] abnf("date-time = DIGIT"););
    let _ = parser!(#![keep] a = 'a';);
    let _ = parser!(a = 'a'; #![keep(a)]);
    let _ = parser!(#[right] e = e '^' e | 'n';);
    let _ = parser!(e = e #[right] '^' e | 'n';);
    // A recognizer ignores `keep`.
    let _ = murex!(#![keep(absent)] 'a');
}
