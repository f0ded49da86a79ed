//! ABNF, construct by construct. The section numbers are RFC 5234's.

use murex_compiler::Alphabet;

use crate::support::{abnf, body, byte_language, errors, language, one_error, warnings};

#[test]
fn section_2_1_names_ignore_case() {
    language(abnf("Top-1 = SUB-rule sub_RULE\nsub-Rule = \"x\"").start("top_1"), &["xx"], &["x"]);
}

#[test]
fn section_2_2_rules_continue_on_indented_lines() {
    language(abnf("s = \"a\"\r\n  \"b\"\r\nt = \"c\"\r\n"), &["ab"], &["a", "abc"]);
    language(
        abnf("s\r\n  =\r\n  \"a\" t\r\nt\r\n = \"b\"\r\nt\r\n =/ \"c\""),
        &["ab", "ac"],
        &["a"],
    );
}

#[test]
fn section_2_3_values() {
    language(abnf("s = %d97 %x62 %b1100011 %D100 %X6a %B1001010"), &["abcdjJ"], &["AbcdjJ"]);
    language(abnf("s = %d97.98 %x63.64.65 %b110000.110001"), &["abcde01"], &["ace0"]);
}

#[test]
fn section_2_3_strings_ignore_case() {
    language(abnf(r#"s = "aB-1;\<" """#), &["ab-1;\\<", "AB-1;\\<"], &["ab\r1;\\<"]);
    language(abnf(r#"s = "[k""#), &["[K"], &["{k", "[\u{212A}"]);
}

#[test]
fn rfc_7405_strings() {
    language(abnf(r#"s = %s"aB" %i"cD" %S"e" %I"f""#), &["aBCdeF"], &["abcDef", "aBcDEf"]);
}

#[test]
fn sections_3_1_and_3_2_concatenation_and_unordered_alternatives() {
    language(abnf(r#"s = ("a" / "ab") "c""#), &["ac", "abc"], &["a c", "ab"]);
}

#[test]
fn section_3_3_incremental_alternatives() {
    language(abnf("s = \"a\"\nt = \"t\"\ns =/ \"b\" / t"), &["a", "b", "t"], &["ab"]);
    language(abnf("s =/ \"b\"\ns = \"a\""), &["a", "b"], &[""]);
    language(abnf("s = 1*DIGIT\nDIGIT =/ \"_\""), &["1_0"], &["a"]);
    one_error(abnf("s = t\nt =/ \"a\""), "t", "`t` has `=/` but no `=`");
}

#[test]
fn section_3_4_ranges() {
    language(abnf("s = %x31-33 %d97-98 %b110000-110001"), &["1a0", "3b1"], &["4a0", "1c0", "1A0"]);
}

#[test]
fn sections_3_5_and_3_10_groups_and_precedence() {
    language(abnf(r#"s = "a" "b" / "c" 2"d" "e""#), &["ab", "cdde"], &["acdde", "cdede"]);
    language(abnf(r#"s = "a" ( "b" / "c" ) "d""#), &["abd", "acd"], &["ab"]);
}

#[test]
fn sections_3_6_and_3_7_repetition_is_not_greedy() {
    for (repeat, counts) in
        [("*", 0..=5), ("2*", 2..=5), ("*3", 0..=3), ("2*4", 2..=4), ("3", 3..=3), ("0", 0..=0)]
    {
        let recognizer = abnf(&format!("s = {repeat}\"a\" \"a\"")).compile().unwrap().recognizer();
        for count in 0..=5 {
            let accepted = recognizer.accepts("a".repeat(count + 1));
            assert_eq!(accepted, counts.contains(&count), "{count} against {repeat}");
        }
    }
}

#[test]
fn section_3_8_options() {
    language(abnf(r#"s = ["a" "b" / "c"] 2["d"]"#), &["", "ab", "cd", "dd"], &["a", "ddd"]);
}

#[test]
fn section_3_9_comments() {
    language(abnf("; t = \"x\nS = \";\" ; \"b\" <\n  \"c\";"), &[";c"], &[";bc"]);
}

#[test]
fn section_4_prose_matters_where_reached() {
    language(abnf("s = \"a\" 0<any \"thing\"; at all> 0nowhere\nt = <x> undefined"), &["a"], &[""]);
    let error = one_error(abnf("s = a b c b\nb = <some\n  words> d"), "a", "gives way");
    let expected = "the start reaches 4 rules that the ABNF leaves open:
  `a` is undefined (<abnf>:1)
  `c` is undefined (<abnf>:1)
  `b` holds prose (<abnf>:2)
  `d` is undefined (<abnf>:3)";
    assert_eq!(error.message(), expected);
}

#[test]
fn appendix_b_core_rules() {
    let sets: [(&str, &[(u8, u8)]); 14] = [
        ("ALPHA", &[(65, 90), (97, 122)]),
        ("BIT", &[(48, 49)]),
        ("CHAR", &[(1, 127)]),
        ("CR", &[(13, 13)]),
        ("CTL", &[(0, 31), (127, 127)]),
        ("DIGIT", &[(48, 57)]),
        ("DQUOTE", &[(34, 34)]),
        ("HEXDIG", &[(48, 57), (65, 70), (97, 102)]),
        ("HTAB", &[(9, 9)]),
        ("LF", &[(10, 10)]),
        ("OCTET", &[(0, 255)]),
        ("SP", &[(32, 32)]),
        ("VCHAR", &[(33, 126)]),
        ("WSP", &[(9, 9), (32, 32)]),
    ];
    for (name, ranges) in sets {
        let grammar = abnf(&format!("s = {name}")).alphabet(Alphabet::Unicode);
        let recognizer = grammar.compile().unwrap().recognizer();
        for byte in 0..=u8::MAX {
            let member = ranges.iter().any(|&(first, last)| (first..=last).contains(&byte));
            assert_eq!(recognizer.accepts([byte]), member, "{byte} in {name}");
        }
    }
    language(abnf("s = CRLF"), &["\r\n"], &["\n", "\r"]);
    language(abnf("s = LWSP"), &["", " \t\r\n \r\n\t"], &["\r\n", " \r\n\r\n "]);
}

#[test]
fn a_redefined_core_rule_leaves_the_others_alone() {
    language(abnf("s = DIGIT HEXDIG CRLF\ndigit = \"x\"\nCR = \"y\""), &["x7\r\n"], &["77\r\n"]);
}

#[test]
fn lists_take_the_form_for_senders() {
    language(abnf("s = #ALPHA"), &["", "a", "a,b \t, c"], &[",", "a,", "a,,b", " a", "ab"]);
    language(abnf("s = 1#ALPHA"), &["a", "a,b"], &[""]);
    language(abnf("s = 2#3(ALPHA / DIGIT)"), &["a,1", "a,b,c"], &["a", "a,b,c,d"]);
    language(abnf("s = #1ALPHA 0#0DIGIT"), &["", "a"], &["a,b", "1"]);
}

#[test]
fn a_value_above_a_byte_makes_a_source_unicode() {
    byte_language(abnf("s = %x80-FF"), &[b"\xE9"], &["é".as_bytes()]);
    byte_language(abnf("s = %x80-FF\nunused = %x100"), &["é".as_bytes()], &[b"\xE9"]);
    byte_language(abnf("s = %x80-FF ; %x100"), &[b"\xE9"], &[]);
    let mixed = r#"abnf("a = %xE9"); abnf("b = %xE9 / %x3BC"); #[unicode] abnf("c = %xE9"); a b c"#;
    byte_language(body(mixed), &[b"\xE9\xC3\xA9\xC3\xA9"], &[]);
    let alphabets = body(mixed).parse().unwrap().alphabets.into_iter().map(|(_, read)| read);
    assert!(alphabets.eq([Alphabet::Bytes, Alphabet::Unicode, Alphabet::Unicode]));
}

#[test]
fn ranges_are_cut_to_the_alphabet() {
    let bytes = body(r#"#[bytes] abnf("s = %x5D-10FFFF");"#).alphabet(Alphabet::Unicode);
    byte_language(bytes, &[b"]", b"\xFF"], &["é".as_bytes()]);
    language(
        abnf("s = %xD000-D900 / %xDFFF-7FFFFFFF"),
        &["\u{D7FF}", "\u{E000}", "\u{10FFFF}"],
        &[],
    );
    assert!(warnings(abnf("s = %x100").alphabet(Alphabet::Bytes))[0].contains("above `%xFF`"));
    assert!(warnings(abnf("s = %xD800-DFFF"))[0].contains("surrogate"));
}

#[test]
fn common_dialects() {
    language(abnf("s = DIGIT*ALPHA 1* SP"), &["1 ", "1ab  "], &["12a ", "1a"]);
    language(abnf("s = 'aB' | '\"'"), &["aB", "\""], &["ab"]);
    language(abnf("s = \"a\"\n  =/ \"b\"\n\n  =/ \"c\""), &["a", "b", "c"], &["ab"]);
    language(abnf("s = \"a\"\n    t\n  =/ \"b\"\nt = \"t\""), &["at", "b"], &["a"]);
    language(abnf("s = 1*\"A\" t\nt = %x62\nS = 1*( \"a\" ) T\nt = %d98"), &["aab"], &["b"]);
}

#[test]
fn an_unclosed_bracket_matters_where_reached() {
    let text = "s = \"a\"\nbroken = (\"b\" / (\"c\"\nt = \"t\" broken";
    language(abnf(text), &["a"], &["b"]);
    assert!(warnings(abnf(text))[0].contains("`broken` has an unclosed bracket"));
    one_error(abnf(text).start("t"), "(", "`broken` has an unclosed `(`");
    language(body(&format!("abnf({text:?}); broken = 'x'; t")), &["tx"], &["tb"]);
}

#[test]
fn each_mistake_gives_one_error() {
    for (text, place, words) in [
        ("s = “a”", "“", "typographic quote"),
        ("s = \"a” / \"b\"", "”", "typographic quote"),
        ("s = %s“a”", "“", "typographic quote"),
        ("s = \"a\"\nt = ‘a’", "‘", "typographic quote"),
        ("s = %x30–39", "–", "typographic dash"),
        ("s = \"a\"\nS = \"b\"", "S", "differently in <abnf>:1"),
        ("s = <a>\ns = \"b\"", "s", "defined twice"),
        ("s = \"é\"", "é", "`%xE9`"),
        ("s = \"\u{A0}\"", "\u{A0}", "no-break space"),
        ("s = \"a\nt = s", "\"a", "does not end"),
        ("s = <a\nt = <b>", "<a", "never ends"),
        ("s = %x39-30", "%x39-30", "reversed"),
        ("s = 3*2\"a\"", "3*2", "reversed"),
        ("s = %x4G", "%x4G", "malformed"),
        ("s = %b12", "%b12", "malformed"),
        ("s = %x41-5A.30", "%x41-5A.30", "malformed"),
        ("s = %x41.", "%x41.", "malformed"),
        ("s = DIGIT* ALPHA", "*", "before its element"),
        ("s = \"a\"-\"z\"", "-", "`%x61-7A`"),
        ("s = DIGIT+", "+", "`1*r`"),
        ("s = DIGIT\n# a note", "#", "comment"),
        ("s = \"a\" /\nt = s", "/", "expected a name"),
        ("s =", "=", "expected a name"),
        ("s = 2 3\"a\"", "2", "expected a name"),
        ("s = (\"a\"]", "(", "unclosed"),
        ("s = \"a\")", ")", "closes nothing"),
        ("s = \"a\" t = \"b\"", "=", "line of its own"),
        ("s ::= \"a\"", "::=", "BNF"),
        ("Collected grammar\ns = \"a\"", "Collected", "expected an ABNF rule"),
        ("s = DIGT", "DIGT", "though `DIGIT` is a rule"),
        ("; nothing", "", "no rule"),
    ] {
        one_error(abnf(text), place, words);
    }
    assert_eq!(errors(&abnf("a = %q\nb = a\nc = b )")).len(), 2);
}

#[test]
fn a_value_past_unicode_matches_nothing_and_warns() {
    for attribute in ["", "#[bytes]", "#[unicode]"] {
        for value in ["%x110000", "%x110000-FFFFFFFFF", "%x100000041", "%d97.1114112"] {
            let grammar = body(&format!(r#"{attribute} abnf("s = {value} / %x61");"#));
            language(grammar.clone(), &["a"], &["", "\u{10FFFF}"]);
            assert!(crate::support::warnings(grammar)[0].contains("last code point"));
        }
    }
}
