//! Includes, and files as people save them.

use murex_compiler::{Alphabet, Compiler};

use crate::support::{body, byte_language, folder, language, one_error, warnings, with_files};

const ABNF: &str = "; café grammar
order = item *(\",\" item)  ; one or more

; about items
item  = 1*2DIGIT
; a comment at the margin

        %x20 drink
drink = %s\"tea\" / \"coffee\"
";

const NATIVE: &str = "// café grammar
order = item (',' item)*;
item = ('0'..='9'){1,2} ' ' (\"tea\" | regex(r\"(?xi) cof
    fee\"));
";

fn saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    vec![
        ("plain", text.into()),
        ("crlf", text.replace('\n', "\r\n").into()),
        ("cr", text.replace('\n', "\r").into()),
        ("bom", marked.clone().into()),
        ("utf16le", utf16(&marked, u16::to_le_bytes)),
        ("utf16be", utf16(&marked, u16::to_be_bytes)),
        ("utf16le-bare", utf16(text, u16::to_le_bytes)),
        ("utf16be-bare", utf16(text, u16::to_be_bytes)),
        ("utf32le", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("latin1", text.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("tabs", text.replace(" = ", "\t=\t").replace("  ", "\t").into()),
        ("no-break", text.replace(" = ", "\u{A0}=\u{A0}").replace("  ", "\u{A0}").into()),
        ("indented", text.replace("\ni", "\n     i").replace("\nd", "\n  d").into()),
        ("flush", text.replace("\n        ", "\n").into()),
        ("unterminated", text.trim_end().into()),
        ("ctrl-z", format!("{text}\x1A").into()),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_recognizer() {
    for (file, text) in [("order.abnf", ABNF), ("order.MUREX", NATIVE)] {
        let mut expansions = Vec::new();
        for (way, bytes) in saved(text) {
            let grammar = Compiler::from_file(folder(way, &[(file, &bytes)]).join(file));
            expansions.push(grammar.compile().unwrap().expansion());
            language(grammar, &["2 tea,10 Coffee"], &["2 Tea", "2", "2 tea,"]);
        }
        assert!(expansions.iter().all(|expansion| *expansion == expansions[0]));
    }
}

#[test]
fn page_breaks_are_skipped() {
    for furniture in [
        "Snail & Whelk        Informational        [Page 7]\n\x0C\nRFC 9999   The \"dye\" Scheme   April 2031",
        "Snail        Expires 1 May 2031       [Page 12]\n\x0CInternet-Draft   Dye   April 2031",
        "Snail        Dye=Purple       [Page 2]\n\x0C\nRFC 9999   The \"dye=\" Parameter   April 2031",
        "RFC 9999   Dyes; Vats   April 2031",
    ] {
        let text = format!("   s = \"a\" / ; see [Page 3]\n\n{furniture}\n\n       \"b\"\n");
        language(Compiler::from_abnf(text), &["a", "b"], &[""]);
    }
    language(
        Compiler::from_abnf("s = \"a\"\n  RFC 2 Page\nRFC = \"r\"\nPage = \"p\""),
        &["arpp"],
        &[],
    );
    language(Compiler::from_abnf("s = \"a\"\n  [Page1]\nPage1 = \"p\""), &["a", "ap"], &["p"]);
}

#[test]
fn code_marks_and_headings_are_skipped() {
    for between in [
        "<CODE ENDS>\n\n<CODE BEGINS> file \"t.abnf\"",
        "3.2.  The t = u Rule",
        "   4. Names",
        "B.1 Tails",
        "Appendix A.  Collected ABNF",
        "Appendix B: More",
        "Further Rules",
        "The rest, in full:",
    ] {
        let text =
            format!("<CODE BEGINS>\n   s = \"a\" t\n\n{between}\n\n   t = \"b\"\n<CODE ENDS>");
        language(Compiler::from_abnf(text), &["ab"], &["a"]);
    }
    language(Compiler::from_abnf("Small Grammar\n\ns = \"a\""), &["a"], &[""]);
    language(Compiler::from_abnf("<CODE BEGINS> s = \"a\""), &["a"], &[""]);
}

#[test]
fn a_line_of_rules_names_is_no_heading() {
    let text = "s = \"a\"\n\nTail End\ntail = \"b\"";
    language(body(&format!("abnf({text:?}); end = 'c';")), &["abc"], &["a"]);
    one_error(Compiler::from_abnf("s = \"a\"\n\n  Tial\ntail = \"b\""), "Tial", "undefined");
    one_error(Compiler::from_abnf("s = \"a\" /\n\nTial\ntail = \"b\""), "Tial", "undefined");
}

#[test]
fn a_line_separator_does_not_end_a_comment() {
    for separator in ['\u{2028}', '\u{2029}', '\u{85}', '\x0C'] {
        for end in ["", "\n"] {
            let text = format!("s = \"a\" ; not{separator} \"b\"{end}");
            language(Compiler::from_abnf(text), &["a"], &["ab"]);
        }
    }
    language(Compiler::from_abnf("s = t ; the one line end\u{2028}t = \"t\""), &["t"], &[""]);
}

#[test]
fn a_body_is_read_once_under_any_alphabets() {
    let grammar = with_files(
        "alphabets",
        &[
            ("common.murex", "abnf(\"x = %x78\"); word = x 'w';"),
            ("wide.murex", "include \"common.murex\"; abnf(\"e = %xE9\"); wide = word e;"),
        ],
    );
    let both = "include \"common.murex\"; #[unicode] include \"wide.murex\"; word wide";
    assert_eq!(grammar(both).compile().unwrap().files().len(), 2);
    language(grammar(both), &["xwxwé"], &["xw"]);
    let twice = "include \"wide.murex\"; #[unicode] include \"wide.murex\"; wide";
    one_error(grammar(twice), "e", "both as bytes and as code points");
}

#[test]
fn what_cannot_be_decoded_is_named() {
    let folder = folder(
        "undecodable",
        &[
            ("literal.murex", b"\"caf\xE9\""),
            ("quotes.abnf", b"s = \x93a\x94"),
            ("binary.abnf", b"PK\x03\x04\0\0"),
            ("odd.abnf", b"\xFF\xFEs\0="),
        ],
    );
    let file = |name| Compiler::from_file(folder.join(name));
    one_error(file("literal.murex"), "\"café\"", "save the file as UTF-8");
    one_error(file("quotes.abnf"), "“", "typographic");
    one_error(file("binary.abnf"), "", "not plain text");
    one_error(file("odd.abnf"), "", "not plain text");
}

#[test]
fn includes_are_relative_to_their_file_and_load_once() {
    let folder = folder(
        "diamond",
        &[
            ("top.murex", b"include \"sub/left.murex\"; include \"right.murex\"; left right"),
            ("sub/left.murex", b"include \"../base.murex\"; left = '<' base; spare = 'x';"),
            ("right.murex", b"include \"base.murex\"; right = base '>'; right right"),
            ("base.murex", b"base = 'b';"),
        ],
    );
    let top = Compiler::from_file(folder.join("top.murex"));
    assert_eq!(top.compile().unwrap().files().len(), 4);
    assert!(warnings(top.clone()).is_empty());
    language(top, &["<bb>"], &["b>b>"]);
    language(body(&format!("include {:?};", folder.join("right.murex"))), &["b>b>"], &["b"]);
}

#[test]
fn options_and_alphabets_pass_through_includes() {
    let folder = folder(
        "inherit",
        &[
            ("outer.murex", b"include \"e.abnf\";"),
            ("e.abnf", b"e = %xE9"),
            ("strict.murex", b"#![deterministic] p = 'a' p 'a' | 'b' p 'b' | \"\";"),
        ],
    );
    let outer = folder.join("outer.murex");
    byte_language(Compiler::from_file(&outer), &[b"\xE9"], &[]);
    language(Compiler::from_file(&outer).alphabet(Alphabet::Unicode), &["é"], &[]);
    language(body(&format!("#[unicode] include {outer:?};")), &["é"], &[]);
    let error = body("p").include(folder.join("strict.murex")).compile().unwrap_err();
    assert!(error.to_string().contains("not deterministic"), "{error}");
}

#[test]
fn a_failed_include_is_one_error() {
    let folder = folder(
        "failures",
        &[
            ("a.murex", b"include \"b.murex\"; a = b;"),
            ("b.murex", b"include \"./a.murex\"; b = 'b';"),
            ("lost.murex", b"include \"gone.abnf\"; rule_from_there"),
            ("bad.abnf", b"a = b\r\nb = \"b\" ?\r\n"),
        ],
    );
    let file = |name| Compiler::from_file(folder.join(name));
    one_error(file("a.murex"), "\"./a.murex\"", "form a cycle");
    one_error(file("lost.murex"), "\"gone.abnf\"", "folder of the including file");
    one_error(Compiler::from_file(&folder), "", "cannot read");
    one_error(body("include \"a.murex\"; a").without_files(), "\"a.murex\"", "may not read");
    let error = one_error(body("a").include(folder.join("bad.abnf")), "?", "unexpected");
    assert_eq!(error.path(), Some(&*folder.join("bad.abnf")));
    assert!(error.to_string().contains("bad.abnf:2:9"), "{error}");
}
