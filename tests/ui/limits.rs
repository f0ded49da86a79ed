//! Grammars past a limit, or short of `#![deterministic]`.

use murex::murex;

fn main() {
    let _ = murex!(((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((('a'))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))));
    let _ = murex!(regex(r"(?i)\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL\pL"));
    let _ = murex!('a'{100001});
    let _ = murex!(r = 'a'; ((r{1000}){1000}){1000});
    let _ = murex!(#![deterministic] palindrome = 'a' palindrome 'a' | 'b' palindrome 'b' | "";);
    let _ = murex!(#![deterministic] ('a' | 'b')* 'a' ('a' | 'b'){40});
    let _ = murex!(e = #[nonassoc] e '1' e | #[nonassoc] e '2' e | #[nonassoc] e '3' e
        | #[nonassoc] e '4' e | #[nonassoc] e '5' e | #[nonassoc] e '6' e
        | #[nonassoc] e '7' e | #[nonassoc] e '8' e | #[nonassoc] e '9' e | 'n';);
    let _ = murex! {
        e = #[left] e '+' a | 'n';
        a = b | 'a' b; b = c | 'b' c; c = d | 'c' d; d = f | 'd' f; f = g | 'f' g; g = h | 'g' h;
        h = i | 'h' i; i = j | 'i' j; j = k | 'j' k; k = l | 'k' l; l = m | 'l' m; m = n | 'm' n;
        n = o | 'n' o; o = p | 'o' p; p = q | 'p' q; q = r | 'q' r; r = s | 'r' s; s = e | 's' e;
    };
}
