//! How ABNF sources and the macro's own rules name one another.

use murex_compiler::Compiler;

use crate::support::{body, byte_language, language, one_error, warnings};

/// A body with an `abnf` item for each of `sources`, and then `rest`.
fn mixed(sources: &[&str], rest: &str) -> Compiler {
    let items: String = sources.iter().map(|source| format!("abnf({source:?});\n")).collect();
    body(&(items + rest))
}

#[test]
fn each_side_names_the_other() {
    language(mixed(&["Tag-List = 1#TAG-name"], "tag_name = 't' DIGIT; tag_list"), &["t1,t2"], &[]);
    language(mixed(&["a = \"a\" b", "b = \"b\" [a]"], ""), &["abab"], &["b"]);
}

#[test]
fn increments_work_across_sources() {
    language(mixed(&["s = \"a\"", "S =/ \"b\""], ""), &["a", "b"], &[""]);
    language(mixed(&["s =/ \"b\""], "s = 'a';"), &["a", "b"], &["A"]);
}

#[test]
fn prose_gives_way() {
    let open = "s = host\nhost = <a host> / \"x\"\nhost =/ \"y\"";
    language(mixed(&[open], "HOST = 'h';"), &["h"], &["x", "y"]);
    language(mixed(&[open, "host = \"h\"", "host =/ \"i\""], ""), &["h", "i"], &["x", "y"]);
    language(mixed(&["host = \"h\"", open], "s"), &["h"], &["x"]);
    language(mixed(&[open, "host = 0<nothing>"], ""), &[""], &["x"]);
    language(mixed(&["s = 0<nothing>"], "s = 'a';"), &["a"], &[""]);
    one_error(mixed(&[open, "host = <other words>"], ""), "<a host>", "`host` holds prose");
}

#[test]
fn the_same_text_is_one_rule_if_it_uses_the_same_rules() {
    language(mixed(&["s = 2\"a\"", "S = 2*2\"A\"", "s =/ \"b\""], "s"), &["aA", "b"], &["a"]);
    let (plain, extended) = ("s = \"a\"", "s = \"a\"\ns =/ \"b\" 0<nothing>");
    for sources in [[plain, extended], [extended, plain]] {
        language(mixed(&sources, "s"), &["a", "b"], &[""]);
    }
    let sources = ["a = s\ns = t\nt = u\nu = \"1\"", "b = s\ns = t\nt = u\nu = \"2\""];
    language(mixed(&sources, "a b"), &["12"], &["11", "22"]);
    one_error(mixed(&sources, "s"), "s", "could mean");
    let sources = ["s = \"(\" *s \")\"", "s = \"(\" *s \")\""];
    language(mixed(&sources, "s"), &["(()())"], &["("]);
}

#[test]
fn each_source_uses_its_own_rule() {
    language(mixed(&["a = s\ns = \"a\"", "b = s\nS = \"b\""], "a b"), &["ab"], &["aa", "bb"]);
    byte_language(mixed(&["s = %xE9", "S = %xE9\nt = %x100"], "s S"), &[b"\xE9\xC3\xA9"], &[]);
    language(mixed(&["s = a-b\na-b = \"1\""], "a_b = '2'; s a_b"), &["12"], &["11", "22"]);
}

#[test]
fn a_choice_matters_where_reached() {
    let sources = ["s = \"s\"\nt = x", "x = \"1\"", "x = \"2\"", "y = \"y\"\nx =/ \"3\""];
    language(mixed(&sources, "_unused = x; s y"), &["sy"], &[]);
    one_error(mixed(&sources[..3], "t"), "x", "`x` in <body>:2 or `x` in <body>:3");
    one_error(mixed(&["a = x\nx = \"1\"", sources[2], sources[3]], "a"), "x", "could mean");
}

#[test]
fn letter_case_decides_among_several() {
    language(mixed(&["s = Host host", "Host = \"1\"", "host = \"2\""], ""), &["12"], &["11"]);
    one_error(mixed(&["s = HOST", "Host = \"1\"", "host = \"2\""], ""), "HOST", "could mean");
}

#[test]
fn prose_leaves_a_core_rule_as_it_is() {
    let pair = "pair = 1*DIGIT SP 1*DIGIT\nSP = <Defined in RFC 5234>";
    language(mixed(&[pair], ""), &["1 2"], &["12", "1\t2"]);
    language(mixed(&[pair, "SP =/ HTAB"], ""), &["1 2", "1\t2"], &["12"]);
    language(mixed(&[&format!("{pair}\nSP =/ HTAB")], ""), &["1 2", "1\t2"], &["12"]);
    language(mixed(&[pair], "SP = '_';"), &["1_2"], &["1 2"]);
    one_error(mixed(&["s = SP\nSP = (\"_\""], ""), "(", "unclosed");
    one_error(mixed(&["s = CHAR\nCHAR = \"a\" / <others>"], ""), "<others>", "holds prose");
}

#[test]
fn prose_can_name_a_rule_of_another_source() {
    let user = "s = far host\nfar = <host, see [X]>\nhost = \"own\"";
    language(mixed(&[user, "host = \"h\""], ""), &["hown"], &["ownown", "hh"]);
    language(mixed(&[user, "host = \"h\""], "far = 'f';"), &["fown"], &["hown"]);
    one_error(mixed(&[user], ""), "<host, see [X]>", "`far` holds prose that cites [X]");
    language(mixed(&["s = 2<b, there>", "b = <c, there>", "c = \"c\""], ""), &["cc"], &["c"]);
    one_error(mixed(&["a = <b, there>", "b = <a, there>"], ""), "<b, there>", "holds prose");
    one_error(mixed(&["a = <CHAR, but no quote>"], ""), "<CHAR, but no quote>", "holds prose");
}

#[test]
fn each_source_keeps_its_own_core_rules() {
    let sources = ["a = CRLF\nCRLF = LF", "b = CRLF\nCRLF = CR"];
    language(mixed(&sources, "a b"), &["\n\r"], &["\r\n", "\n\n"]);
    one_error(mixed(&sources, "CRLF"), "CRLF", "could mean");
    language(mixed(&[sources[0], sources[1], "c = CRLF"], "c"), &["\r\n"], &["\n", "\r"]);
}

#[test]
fn a_core_rule_can_be_replaced_from_outside() {
    let on_purpose = mixed(&["s = \"a\" CRLF"], "CRLF = '\\r'? '\\n';");
    assert!(warnings(on_purpose.clone()).is_empty());
    language(on_purpose, &["a\n", "a\r\n"], &[]);
    let by_accident = warnings(mixed(&["s = CHAR CHAR", "char = \"c\""], ""));
    assert_eq!(by_accident, ["`CHAR` means the rule `char` in <body>:2, not the core rule"]);
}

#[test]
fn abnf_tells_native_names_apart_by_exact_case_alone() {
    language(mixed(&["s = item ITEM"], "item = 'a'; ITEM = 'b';"), &["ab"], &["aa"]);
    one_error(mixed(&["s = Item Item"], "item = 'a'; ITEM = 'b';"), "Item", "could mean");
}

#[test]
fn a_suggestion_is_spelled_for_rust() {
    one_error(mixed(&["addr-spec = SP"], "adr_spec"), "adr_spec", "did you mean `addr_spec`?");
}

#[test]
fn a_text_takes_the_names_that_rust_does() {
    for name in ["नमस्ते", "a·b", "ไม้", "a‿b", "℘"] {
        language(body(&format!("{name} = 'a'; r#{name}+")), &["aa"], &[""]);
        let expansion = murex_compiler::expand(format!("murex; {name} = 'a';").parse().unwrap());
        assert!(!expansion.to_string().contains("compile_error"), "{name}");
    }
}

#[test]
fn a_suggestion_is_a_slip_of_the_hand_away() {
    for (used, defined, is_near) in [
        ("addr-spec", "addrtype", false),
        ("quoted-string", "quoted-pair", false),
        ("host", "port", false),
        ("addr-spec", "adr-spce", true),
        ("host", "hots", true),
    ] {
        let grammar = crate::support::abnf(&format!("s = {used}\n{defined} = %x61"));
        let message = crate::support::errors(&grammar)[0].message();
        assert_eq!(message.contains(defined), is_near, "{message}");
    }
}
