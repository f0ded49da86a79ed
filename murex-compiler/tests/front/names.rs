//! The name space that ABNF sources and the macro's own rules share.

use murex_compiler::Compiler;

use crate::support::{body, language, one_error, warnings};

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
fn complete_definitions_must_agree() {
    language(mixed(&["s = 2\"a\"", "S = 2*2\"A\""], ""), &["aA"], &["a"]);
    one_error(mixed(&["s = \"a\"", "S = \"b\""], ""), "S", "differently in <body>:1");
    one_error(mixed(&["s = %xE9", "S = %xE9\nt = %x100"], ""), "S", "differently");
    one_error(mixed(&["a-b = \"a\""], "A_B = 'a';"), "A_B", "first as `a-b`");
}

#[test]
fn each_source_keeps_its_own_core_rules() {
    let sources = ["a = CRLF\nCRLF = LF", "b = CRLF\nCRLF = CR"];
    language(mixed(&sources, "a b"), &["\n\r"], &["\r\n", "\n\n"]);
    one_error(mixed(&sources, "CRLF"), "CRLF", "could mean");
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
fn abnf_cannot_tell_native_names_apart_by_case() {
    one_error(mixed(&["s = item item"], "item = 'a'; ITEM = 'b';"), "item", "could mean");
}

#[test]
fn a_suggestion_is_spelled_for_rust() {
    one_error(mixed(&["addr-spec = SP"], "adr_spec"), "adr_spec", "did you mean `addr_spec`?");
}
