//! All mistakes are reported at once, and nothing that follows from them.

use murex::{Recognizer, murex};

static LIST: Recognizer = murex! {
    list = item (',' item)*+;
    item = word / numbr;
    word = 'a' @ 'b';
    number = '9'..='0';
    spare = word;
};

static MISSING: Recognizer = murex! { include "no/such/file.abnf"; rule_from_the_file };

fn main() {
    assert!(LIST.accepts("a") && MISSING.accepts("a"));
}
