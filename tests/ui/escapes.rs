use murex::{murex, parser};

fn main() {
    let _ = murex!(regex("\d+"));
    let _ = parser!(abnf("s = \q"); s);
    let _ = murex!(['\d' | 'a'] b"\u{E9}");
}
