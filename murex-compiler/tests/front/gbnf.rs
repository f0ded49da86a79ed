//! The GBNF of llama.cpp.

use murex_compiler::Compiler;

use crate::support::{file, language, one_error, one_warning, plainly};

fn gbnf(text: &str) -> Compiler {
    file("dyes.gbnf", text)
}

#[test]
fn strings_and_classes_have_escapes() {
    let list = r#"root ::= item+
item ::= "- " [^\r\n]+ "\n""#;
    plainly(gbnf(list), &["- iron\n- €\n"], &["- a\rb\n", "- a\\n"]);
    plainly(gbnf(r#"root ::= "\x41\xE9\u20AC\U0001F40C\t\\\"\[\]""#), &["Aé€🐌\t\\\"[]"], &[]);
    plainly(
        gbnf(r##"root ::= [-+*/] [a-] [\]\\"#] [ぁ-ゟ] ."##),
        &["--]あ🐌", "*a#ぁ\n"],
        &["+b]あx"],
    );
}

#[test]
fn counts_and_empty_alternatives() {
    let counts = r#"root ::= "a"{2} "b"{1,} ("c" | "d"){ 0, 2 } "ef"?"#;
    plainly(gbnf(counts), &["aab", "aabbbdcef"], &["ab", "aa", "aabccc", "aabe"]);
    plainly(gbnf("root ::= a (\"y\" | )\na ::= | \"x\""), &["", "xy", "y"], &["yx"]);
}

#[test]
fn root_starts_and_lines_end_rules() {
    let text = "# Dyes\n1st-dye ::= \"a\" | # or\n  \"b\"\nroot ::=\n  (1st-dye # twice\n 1st-dye)";
    plainly(gbnf(text), &["ab"], &["a"]);
    one_error(gbnf("root ::= \"a\"\n  \"b\""), "\"b\"", "ends with its line");
}

#[test]
fn the_later_of_two_definitions_counts() {
    let twice = gbnf("root ::= \"a\"\nroot ::= \"b\"");
    one_warning(twice.clone(), "root", "this later one counts");
    language(twice, &["b"], &["a"]);
}

#[test]
fn mistakes() {
    for (text, place, words) in [
        ("root ::= <think> \"a\"", "<think>", "model's vocabulary"),
        ("root ::= !<[1001]>*", "!<[1001]>", "model's vocabulary"),
        (r#"root ::= "\d""#, r#""\d""#, "escape"),
        (r"root ::= [\x4]", r"[\x4]", "escape"),
        ("root ::= 'a'", "'", "double quotes"),
        ("root ::= \"a\nb ::= \"b\"", "\"a", "never ends"),
        ("root ::= \"a\"{,2}", "{,2}", "count"),
        ("root ::= \"a\"{3,2}", "{3,2}", "reversed"),
        ("root ::= [z-a]", "[z-a]", "reversed"),
        ("root ::= (\"a\"", "(", "unclosed"),
        ("root ::= * \"a\"", "*", "expected a name"),
        ("root ::= dye", "dye", "unknown name"),
        ("root = \"a\"", "root = \"a\"", "`name ::= …`"),
    ] {
        one_error(gbnf(text), place, words);
    }
    one_error(gbnf(&format!("root ::= {}", "(".repeat(100_000))), "(", "nested deeper");
    one_error(gbnf(&format!("root ::= .{}", "?".repeat(100_000))), "?", "do not stack");
}
