//! Mistakes inside an expression.

use murex::murex;

fn main() {
    let _ = murex!(mu x. 1 + x 'a');
    let _ = murex!(0 | 1);
    let _ = murex!('a'+?);
    let _ = murex!('a'*+);
    let _ = murex!("a"x);
    let _ = murex!('a' / 'b');
    let _ = murex!('a'{5,3});
    let _ = murex!('a'{,3});
    let _ = murex!('a' |);
    let _ = murex!(());
    let _ = murex!(*'a');
    let _ = murex!('a' . 'b');
    let _ = murex!('a', 'b');
    let _ = murex!(c"a");
    let _ = murex!('ab);
}
