//! The EBNF of ISO 14977, and Wirth's form.

use murex_compiler::Compiler;

use crate::support::{file, language, one_error, one_warning, plainly};

fn iso(text: &str) -> Compiler {
    file("dyes.ebnf", text)
}

/// The examples of section 5.7 of the standard show what these mean.
#[test]
fn repetitions_and_exceptions() {
    let with = |body: &str| iso(&format!("s = {body};\naa = \"A\";"));
    plainly(with("3 * aa, 'B'"), &["AAAB"], &["AAB", "aaab"]);
    plainly(with("3 * [aa], 'C'"), &["C", "AAAC"], &["AAAAC"]);
    plainly(with("{aa}, 'D'"), &["D", "AAD"], &["A"]);
    plainly(with("{aa}-, 'E'"), &["AE", "AAE"], &["E"]);
    plainly(with("{'A'}-"), &["A", "AA"], &[""]);
    plainly(with("'x', ('A' | 'B') - aa, 'y' | "), &["xBy", ""], &["xAy"]);
    plainly(iso("s = (/ 'a' / 'b' /), (: 'c' ! 'd' :)."), &["", "bdc"], &["ab"]);
}

#[test]
fn names_may_have_spaces() {
    let text = "dye order = dye name, {',', dyename}, dye name-red;\n\
                dye name\n  = red | 'b' (* or (* any *) blue *)\n  ;\nred = 'r';";
    plainly(iso(&text.replace("dye name-red", "dye name - red")), &["r,bb"], &["rr"]);
    plainly(iso("s = a-b, c-d; a = 'x' | 'y'; b = 'y'; c-d = 'z';"), &["xz"], &["yz"]);
    one_error(iso("s = 'a', dye name; dye = 'b';"), "dye name", "unknown name");
}

#[test]
fn a_comment_may_stand_anywhere() {
    plainly(iso("(* a (* b *) *) s (* c *)\n = (* d *) 'a', (* e; *) t; t = '(*';"), &["a(*"], &[]);
}

#[test]
fn wirths_form() {
    let text = r#"
        List   = Item { "," Item } [ "\n" ] .
        Item   = letter { letter | digit } | `\` | `"` "'" .
        letter = "a" … "z" | "_" .  // ASCII
        digit  = "0".."7" | "8" | ... | "9" ."#;
    plainly(iso(text), &["a9,_,\\\n", "\"'"], &["A", "9", "a\\n"]);
    plainly(iso("s = \"\"\"\" {\"a\"} \"\"\"\"."), &["\"aa\""], &["aa"]);
    plainly(iso("s = '\\', \"a\";"), &["\\a"], &[]);
    plainly(iso(r#"s = "\"", [a-z]+, "x"?, "\t";"#), &["\"ab\t"], &["\"\t"]);
}

#[test]
fn prose_is_an_open_rule() {
    one_error(iso("s = 'a', t; t = ? any; 'dye' ?;"), "? any; 'dye' ?", "`t` holds prose");
    one_error(iso("S = t .\nt = /* a letter */ ."), "/* a letter */", "grammar leaves open");
    plainly(iso("s = 'a', t; t = (* nothing *); u = ? unused ?;"), &["a"], &[]);
    let files = vec![("a.ebnf".into(), "s = 'a', any dye; any dye = ? a dye ?;".into())];
    let body = Compiler::from_body("include \"a.ebnf\"; any_dye = 'r'; s").with_files(files);
    plainly(body, &["ar"], &["a"]);
}

#[test]
fn further_rules_add_alternatives() {
    language(Compiler::from_iso_ebnf("s = 'a'; s = 'b', s;"), &["a", "bba"], &["b"]);
}

#[test]
fn mistakes() {
    for (text, place, words) in [
        ("s = 'a', {'b';", "{", "unclosed"),
        ("s = 'a', ('b'];", "(", "unclosed"),
        ("s = 'a', 'b;\nt = 'c';", "'b;", "never ends"),
        ("s = 'a', ? b;", "?", "never ends"),
        ("s = 'a', 'b'; (* c", "(* c", "`*)`"),
        ("s = 'a', 'b'; c", "c", "`name = … ;`"),
        ("s = 'a', 'ab' … 'z';", "…", "single characters"),
        ("s = 'a', 'z' … 'a';", "'z' … 'a'", "reversed"),
        ("s = 'a', @;", "@", "unexpected `@`"),
        ("s = 'a', ’b’;", "’", "typographic"),
    ] {
        one_error(iso(text), place, words);
    }
    one_warning(iso("s = 'x', 'a' - 'z';"), "'z'", "no range");
    one_warning(iso(r"s = 'x', '\n';"), r"'\n'", "`#x0A`");
}
