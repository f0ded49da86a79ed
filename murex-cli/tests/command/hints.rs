//! A hint about encodings or line ends comes where it explains a rejection, and nowhere else.

use crate::run::murex;

const TEXT: &str = "[^ '\\0'..='\\x1F' | '\\u{FEFF}']+";

#[track_caller]
fn assert_hint(grammar: &str, input: &[u8], hint: Option<&str>) {
    let outcome = murex(&["check", "-e", grammar], input).exits(1);
    match hint {
        Some(hint) => drop(outcome.says(hint)),
        None => assert!(!outcome.stderr.contains("help:"), "{}", outcome.stderr),
    }
}

#[test]
fn byte_order_mark() {
    assert_hint("'a'", b"\xEF\xBB\xBFa", Some("byte order mark"));
    assert_hint(TEXT, b"\xEF\xBB\xBFa", Some("byte order mark"));
    assert_hint("'a'", b"\xEF\xBB\xBFb", None);
    assert_hint("_*  '!'", b"\xEF\xBB\xBFa", None);
}

#[test]
fn utf16() {
    for input in [&b"\xFF\xFEa\0b\0"[..], b"\xFE\xFF\0a\0b", b"a\0b\0", b"\0a\0b"] {
        assert_hint("\"ab\"", input, Some("UTF-16"));
        assert_hint("\"xy\"", input, None);
    }
}

#[test]
fn latin1() {
    for input in [&b"caf\xE9 noir"[..], b"caf\xE9", b"gr\xFCn", b"\xA3 5", b"\x93so\x94"] {
        assert_hint(TEXT, input, Some("Latin-1"));
        assert_hint("(' '..='~')*", input, None);
    }
    assert_hint(TEXT, b"cut \xE8\xAA", None);
}

#[test]
fn line_endings() {
    assert_hint(r#""a\n"*"#, b"a\r\na\r\n", Some("ends in CRLF"));
    assert_hint(r#""a\r\n"*"#, b"a\na\n", Some("ends in LF"));
    assert_hint(r#""a\n"*"#, b"a\ra", None);
    assert_hint(r#""a\rb""#, b"a\nb", None);
    assert_hint(r#""ab""#, b"a\r\nb", None);
}

#[test]
fn final_newline() {
    assert_hint("'a'", b"a\n", Some("without its final newline"));
    assert_hint("'a'", b"a\r\n", Some("without its final newline"));
    assert_hint("'a' ('\\n' 'a')*", b"a\na\n", Some("without its final newline"));
    assert_hint("'a'", b"a\na", None);
    assert_hint("'a'", b"a\n\n", None);
    assert_hint("\"ab\"", b"a\n", None);

    assert_hint(r#""a\n"+"#, b"a\na", Some("with a final newline"));
    assert_hint(r#""a\r\n"+"#, b"a", Some("with a final newline"));
    assert_hint(r#""a\nb""#, b"a", None);
    murex(&["check", "-e", r#""a\n""#, "--lines"], "a\n").exits(1).says("`--lines` takes it off");
}

#[test]
fn a_final_newline_in_a_file_gets_help_for_a_file() {
    let folder = crate::run::Folder::with(&[("one", "a\n"), ("many", "a\na\n")]);
    for (file, input) in [("one", ""), ("many", ""), ("-", "a\na\n")] {
        let outcome = folder
            .murex(&["check", "-e", "'a' ('\\n' 'a')*", file], input)
            .exits(1)
            .says("remove that");
        assert!(!outcome.stderr.contains("printf"), "{}", outcome.stderr);
    }
}

#[test]
fn abnf_that_is_read_as_bytes() {
    assert_hint(r#"abnf("word = 1*(ALPHA / %xC0-FF)");"#, "café".as_bytes(), Some("`--unicode`"));
    assert_hint(r#"abnf("word = 1*(ALPHA / %xE9)");"#, "café".as_bytes(), Some("`--unicode`"));
    assert_hint(r#"abnf("word = 1*ALPHA");"#, "café".as_bytes(), None);
    assert_hint(r#"#[bytes] abnf("word = 1*(ALPHA / %xC0-FF)");"#, "café".as_bytes(), None);
}

#[test]
fn far_into_an_input() {
    let after = |head: &str, tail: &[u8]| [head.repeat(1 << 20).as_bytes(), tail].concat();
    assert_hint(TEXT, &after("ab", b"caf\xE9 noir"), Some("Latin-1"));
    assert_hint(r#""a\r\n"*"#, &after("a\r\n", b"a\n"), Some("ends in LF"));
    assert_hint(r#""a\n"*"#, &after("a\n", b"a\r\n"), Some("ends in CRLF"));
    assert_hint(TEXT, &after("ab", b"\n"), Some("without its final newline"));
}
