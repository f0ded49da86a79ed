//! The macro's own syntax and the paper's notation, read from text.

use crate::support::{body, byte_language, language, warnings};

#[test]
fn literals() {
    language(body(r#"'é' "ab" '\n' "\u{3BC}\x41""#), &["éab\nμA"], &["éAB\nμA", "éab\nμ"]);
    language(body(r###"r"\n" r#"a"b"# r##""#"##"###), &["\\na\"b\"#"], &["\na\"b\"#"]);
    language(body("\"a\\\n    b\" '\\'' '\"'"), &["ab'\""], &["a b'\""]);
    byte_language(body(r#"b'\xFF' b"\x00a" br"\x""#), &[b"\xFF\0a\\x"], &["ÿ\0a\\x".as_bytes()]);
    language(body("\"\""), &[""], &["a"]);
    language(body("[]"), &[], &["", "a"]);
}

#[test]
fn ranges_and_classes() {
    language(body("'b'..='d'"), &["b", "d"], &["a", "e", "bb"]);
    language(body("'a'..='é'+"), &["aé\u{80}"], &["ê", ""]);
    language(body("['a'..='c' | '_' | 'λ']"), &["b", "_", "λ"], &["d", "|", "μ"]);
    language(body(r#"[^ '"' | '\\']"#), &["a", "\0", "\u{10FFFF}"], &["\"", "\\", ""]);
    language(body(r"[^ '\u{D7FF}' | '\u{E000}']"), &["\u{D7FE}"], &["\u{D7FF}", "\u{E000}"]);
    byte_language(body("[^ 'a']"), &[], &[b"\xFF", b"\xC3"]);
    byte_language(body("[^ b'a']"), &[b"\xFF", b"b"], &[b"a", "é".as_bytes()]);
    byte_language(body(r"b'\x80'..=b'\xFF'"), &[b"\x80", b"\xFF"], &[b"\x7F"]);
}

#[test]
fn the_commas_that_rustfmt_adds_mean_nothing() {
    language(body("[\n    'a'..='c'\n    | '_',\n]"), &["b", "_"], &[",", ""]);
    language(body("regex(\n    \"a+\",\n)"), &["aa"], &["a,"]);
}

#[test]
fn any_character_is_exactly_utf8() {
    let any = body("_").compile().unwrap().recognizer();
    for character in '\0'..=char::MAX {
        assert!(any.accepts(character.encode_utf8(&mut [0; 4])), "{character:?}");
    }
    let overlong_surrogate_or_too_high: [&[u8]; 5] =
        [b"\xC0\x80", b"\xE0\x9F\xBF", b"\xED\xA0\x80", b"\xF0\x8F\xBF\xBF", b"\xF4\x90\x80\x80"];
    assert!(!overlong_surrogate_or_too_high.iter().any(|bytes| any.accepts(bytes)));
}

#[test]
fn precedence_and_repetition() {
    language(body("'a' 'b'* | 'c'"), &["a", "abb", "c"], &["abab", "ac"]);
    language(body("'a' ('b' | 'c')+ 'd'?"), &["ab", "acbd"], &["a", "abdd"]);
    language(body("'a'{3}"), &["aaa"], &["aa", "aaaa"]);
    language(body("'a'{2,}"), &["aa", "aaaaa"], &["a"]);
    language(body("'a'{0x1, 0_3}"), &["a", "aaa"], &["", "aaaa"]);
    language(body("'a'{0} 'b'"), &["b"], &["ab"]);
    language(body("('a'+)?"), &["", "aa"], &["b"]);
}

#[test]
fn fixed_points() {
    for binder in ["mu x.", "μx.", "μ x.", "\u{B5}x.", "mu r#x ."] {
        language(body(&format!("{binder} 'a' x 'b' | \"\"")), &["", "aabb"], &["aab"]);
    }
    language(body("'<' mu x. 'a' x | '>'"), &["<>", "<aa>"], &[">"]);
    language(body("mu x. 'a' (mu x. 'b' x | 'c') | 'd' x"), &["abbc", "ddac"], &["abac"]);
    language(body("x = 'r'; (mu x. 'a' x?) x"), &["aar"], &["arr"]);
    language(body("x = 'r'; y = x; mu x. 'a' y"), &["ar"], &["aar"]);
}

#[test]
fn rules_and_the_start() {
    language(body("s = a b; b = 'b'; a = 'a' a?;"), &["aab"], &["a"]);
    language(body("a = 'a'; b = 'b'; b a"), &["ba"], &["a"]);
    language(body("a = 'a'; b_c = 'b'; a").start("b-c"), &["b"], &["a"]);
    language(body("S = s S?; s = 'a';"), &["aa"], &[""]);
    language(body("// one\n/// two\ns = /* a /* nested */ é */ 'a'; //! three"), &["a"], &[""]);
    language(body("#![compact] #![deterministic] 'a'"), &["a"], &[""]);
}

#[test]
fn no_word_is_reserved() {
    let rules = "mu = 'm'; regex = 'r'; textbook = 't'; include = 'i'; abnf = 'a'; fn = 'f';";
    let with = |start: &str| body(&format!("{rules} {start}"));
    language(with("mu regex textbook include abnf fn r#fn"), &["mrtiaff"], &[]);
    language(with("regex ('x') r#regex (\"x+\") regex(\"x+\")"), &["rxrx+xx"], &[]);
    language(with("include \"x\""), &["ix"], &[]);
    language(with("abnf(\"x\")"), &["ax"], &[]);
    language(with("mu mu. 'x' mu?"), &["xx"], &["xm"]);
    language(body("μs = 'u'; μs μs"), &["uu"], &[]);
}

#[test]
fn textbook() {
    let textbook = |text: &str| body(&format!("textbook({text:?})"));
    language(textbook("μx. 1 + x·a"), &["", "aaa"], &["x", "1"]);
    language(textbook("mu x.1+axb"), &["", "aabb"], &["axb"]);
    language(textbook("(μx. a + bx) x"), &["bbax"], &["bbaa"]);
    language(textbook("a b* + (cd)**"), &["abb", "cdcd", ""], &["abab"]);
    language(textbook("0 + a0"), &[], &["", "0", "a"]);
    language(textbook("mux"), &["mux"], &[]);
    language(body("mu x. textbook(\"x\") x?"), &["xx"], &[""]);
}

#[test]
fn what_warns() {
    let never = |name| format!("`{name}` can never finish, so it matches nothing");
    assert_eq!(warnings(body("s = 'a' | t; t = 'b' t;")), [never("t")]);
    assert_eq!(warnings(body("mu x. 'a' x")), [never("x")]);
    assert_eq!(warnings(body("s = 'a'; t = t?;")), ["the rule `t` is never used"]);
    assert!(warnings(body("s = 'a' | none; none = []; _spare = 'b';")).is_empty());
    assert!(warnings(body("s = 'a'; t = 'b';").start("t")).is_empty());
    assert!(warnings(body("abnf(\"s = s\\nunused = s\");")).is_empty());
}
