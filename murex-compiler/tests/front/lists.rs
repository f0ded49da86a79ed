//! Empty elements in the lists of RFC 9110.

use crate::support::{abnf, body, language, one_error, rfc};

const BLANKS: &str = "   OWS = *( SP / HTAB )\n   e = \"a\"";

/// All short texts, against the recipient's rule of section 5.6.1.2 and the count of elements.
#[test]
fn a_recipient_skips_empty_elements() {
    let recipient = abnf(&format!("s = [ e ] *( OWS \",\" OWS [ e ] )\n{BLANKS}"));
    let recipient = recipient.compile().unwrap().recognizer();
    for (list, counts) in [
        ("#e", 0..=9),
        ("1#e", 1..=9),
        ("2#3e", 2..=3),
        ("e *( OWS \",\" OWS e )", 1..=9),
        ("[ ( e [ e ] ) *( OWS \",\" OWS ( e [ e ] ) ) ]", 0..=9),
    ] {
        let document = rfc(9, &format!("   s = {list}\n{BLANKS}"));
        let lenient = abnf(&document).empty_elements().compile().unwrap().recognizer();
        for (length, number) in (0..7).flat_map(|n| (0..3_u32.pow(n)).map(move |i| (n, i))) {
            let text: String = (0..length)
                .map(|at| ['a', ',', ' '][(number / 3_u32.pow(at) % 3) as usize])
                .collect();
            let is_list = recipient.accepts(&text) && counts.contains(&text.matches('a').count());
            assert!(text.contains("aa") || lenient.accepts(&text) == is_list, "{list}: {text:?}");
        }
    }
}

#[test]
fn the_switch_holds_for_one_include() {
    let both = body("#[empty_elements] abnf(\"a = 1#'a'\"); abnf(\"b = 1#'b'\"); a ';' b");
    language(both, &["a,;b"], &["a;b,"]);
    let appendix =
        rfc(9, &format!("   s = 1#e\n\n   Collected:\n\n   s = e *( OWS \",\" OWS e )\n{BLANKS}"));
    language(abnf(&appendix), &["a, a"], &["a,"]);
    language(abnf(&appendix).empty_elements(), &["a,"], &[","]);
    one_error(body("#[empty_elements] s = 'a';"), "#[empty_elements]", "applies to ABNF");
}
