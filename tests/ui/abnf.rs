//! Mistakes in ABNF.

use murex::murex;

fn main() {
    let _ = murex!(abnf("s = “a”"););
    let _ = murex!(abnf("s = SP\ns = LF"););
    let _ = murex!(abnf("s = host port\nhost = <see elsewhere>"););
    let _ = murex!(abnf("s = (SP"););
    let _ = murex!(abnf("s = SP+\nt = SP* LF\nu = SP /\nv = SP w = LF\nx = SP # note"););
    let _ = murex!(abnf("s = \"é\"\nt = \"a\nu = %x4G\nw = <a"););
    let _ = murex!(abnf("s ::= SP"););
    let _ = murex!(abnf("Grammar"););
}
