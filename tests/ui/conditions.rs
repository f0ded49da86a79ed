//! Mistakes with `-`, `&` and `!`, with tokens, and in EBNF.

use murex::murex;

fn main() {
    let _ = murex!(s = _* - (nest | 'x'); nest = '(' nest* ')';);
    let _ = murex!(s = ab* & (ab* 'a' ab{30}); ab = ['a' | 'b'];);
    let _ = murex!('a' 'b' - "cd");
    let _ = murex!(abnf("date-time = DIGIT"); date - time);
    let _ = murex!(#![skip] #![tokens(1)] #[token] 'a');
}
