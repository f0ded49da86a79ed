//! `murex ambiguities` and `murex diff`.

use serde_json::{Value, json};

use crate::run::{Folder, PALINDROMES, murex};

fn ambiguities(body: &str, status: i32) -> Value {
    murex(&["ambiguities", "--json", "-e", body], "").exits(status).json().remove(0)
}

fn diff(old: &str, new: &str, status: i32) -> Value {
    murex(&["diff", "--json", "--trees", "-e", old, "-e", new], "").exits(status).json().remove(0)
}

/// The rule, the input and the start of the help of the one finding.
fn only_finding(body: &str, (rule, text, help): (&str, &str, &str)) {
    let report = ambiguities(body, 1);
    let [finding] = &report["findings"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!((&finding["rule"], &finding["text"]), (&json!(rule), &json!(text)), "{body}");
    assert!(finding["help"].as_str().unwrap_or_default().contains(help), "{report}");
    let parsed = murex(&["parse", "--json", "-e", body], text).json().remove(0);
    assert_eq!(finding["trees"][0], parsed["nodes"]);
    assert_ne!(finding["trees"][1], parsed["nodes"]);
}

#[test]
fn one_mistake_gives_one_finding_with_its_cure() {
    let word = "#[token] word = ('a'..='z')+;";
    let terms = format!(r#"term = "not" word | "any" word | word; {word}"#);
    only_finding(&format!("#![skip(' ')] {terms}"), ("term", "nota", "`#![word"));
    let keyword = r#"#![skip(' ')] #![word('a'..='z')] value = "null" | word;"#;
    only_finding(&format!("{keyword} {word}"), ("value", "null", "`#![lexer]`"));
    only_finding("s = 'i' s 'e' s | 'i' s | 'w' s | 'x';", ("s", "iixex", "order"));
    only_finding("s = 'i' s ('e' s)? | 'x';", ("s", "iixex", "`!`"));
    only_finding("e = e ('+' e | '-' e) | '1';", ("e", "1+1+1", "`#[left]`"));
}

#[test]
fn the_cures_work() {
    for body in [
        r#"#![lexer] #![skip(' ')] term = "not" word | word; #[token] word = ('a'..='z')+;"#,
        r#"#![skip(' ')] #![word('a'..='z')] term = "not" word | word; #[token] word = ('a'..='z')+;"#,
        "s = 'i' s ('e' s | !'e') | 'x';",
        "e = #[left] e ('+' e | '-' e) | #[nonassoc] e '<' e | '1';",
    ] {
        let proved = json!({"verdict": "unambiguous", "checked_length": null, "findings": [], "never_win": []});
        assert_eq!(ambiguities(body, 0), proved, "{body}");
    }
}

#[test]
fn precedence_hides_no_reading() {
    // An operator at two levels gives the same tree until there are two of it.
    only_finding("e = e '+' e | e _plus e | '1'; _plus = '+';", ("e", "1+1+1", ""));
    // The parser lists `n` once among the operands.
    only_finding("e = e '+' e | a | n; a = n | 'x'; n = '1';", ("e", "1", ""));
    only_finding("e = a | b | '1'; a = sum; b = sum; sum = e '+' e;", ("e", "1+1", ""));
    only_finding("e = e '+' e | x:'1' | y:'1';", ("e", "1", ""));
    let forbidden = "s = e | t; e = #[nonassoc] e '<' e | '1'; t = \"1<1<1\";";
    assert_eq!(ambiguities(forbidden, 0)["verdict"], "unambiguous");
}

#[test]
fn left_recursion_and_brackets_that_disagree_are_proved() {
    for body in [
        "a = b 'x' | 'y'; b = a 'z' | 'w';",
        "a = a? 'x';",
        "s = a 'x' | b 'y'; a = '(' a ')' | '1'; b = '(' c | '1'; c = b ')';",
        // This one is LR(1).
        "s = a | b; a = 'l' a 'x' | 'x'; b = 'l' b | 'y';",
    ] {
        assert_eq!(ambiguities(body, 0)["verdict"], "unambiguous", "{body}");
    }
}

#[test]
fn just_kept_nodes_count() {
    let body = "pair = run run; run = 'x'*;";
    murex(&["ambiguities", "-e", body], "").exits(1);
    murex(&["ambiguities", "-e", body, "--keep", "pair"], "").exits(0);
    murex(&["ambiguities", "-e", body, "--start", "run"], "").exits(0);
    murex(&["ambiguities", "-e", body, "--keep", "walk"], "").exits(2);
}

#[test]
fn more_work_checks_longer_inputs() {
    let checked = |steps| {
        let outcome = murex(&["ambiguities", "--json", "-e", PALINDROMES, "--max-work", steps], "");
        let report = outcome.exits(0).json().remove(0);
        assert_eq!(report["verdict"], "unknown");
        report["checked_length"].as_u64().unwrap()
    };
    assert!(checked("100") < checked("100000"));
}

#[test]
fn alternatives_that_never_win_are_listed() {
    let report = ambiguities(
        "host = name | ip | '[' ip ']'; name = ['0'..='9' | '.']+; ip = '1' '.' '1';",
        1,
    );
    assert_eq!(
        report["never_win"],
        json!([{"rule": "host", "alternative": 2, "name": "ip", "text": "1.1"}])
    );
    let report = ambiguities("host = ip | name; name = ['0'..='9' | '.']+; ip = '1' '.' '1';", 1);
    assert_eq!(report["never_win"], json!([]));
}

#[test]
fn bytes_that_are_no_text_are_hex_or_escaped() {
    let body = r#"s = a | b; a = b'\xFF' '\u{1b}'; b = a;"#;
    assert_eq!(ambiguities(body, 1)["findings"][0]["hex"], "ff1b");
    assert!(murex(&["ambiguities", "-e", body], "").text().contains(r#"b"\xff\x1b""#));
}

#[test]
fn a_new_keyword_rejects_what_was_a_name() {
    let grammar = |more| {
        let tokens = "#[token] name = ('a'..='z')+;";
        format!("#![lexer] #![skip(' ')] e = name '(' e ',' e ')' | '1' {more}; {tokens}")
    };
    let report = diff(&grammar(""), &grammar(r#"| "if" e "then" e"#), 1);
    assert_eq!(report["only_old"], json!({"text": "if(1,1)"}));
    assert_eq!(report["only_new"], json!({"text": "if1then1"}));
}

#[test]
fn swapped_precedence_changes_the_trees_alone() {
    let (old, new) = ("e = e '+' e | e '*' e | '1';", "e = e '*' e | e '+' e | '1';");
    let report = diff(old, new, 1);
    assert_eq!((&report["only_old"], &report["only_new"]), (&Value::Null, &Value::Null));
    assert!(["1+1*1", "1*1+1"].contains(&report["other_tree"]["text"].as_str().unwrap()));
    assert_eq!(murex(&["diff", "-e", old, "-e", new], "").exits(0).text(), "equal\n");
}

#[test]
fn grammars_in_two_notations_are_compared() {
    let folder = Folder::with(&[
        ("old.abnf", "list = \"(\" *(%x78 / list) \")\"\n"),
        ("new.murex", "list = '(' _rest; _rest = ')' | 'x' _rest | list _rest;"),
    ]);
    let outcome =
        folder.murex(&["diff", "old.abnf", "new.murex", "--trees", "--json"], "").exits(0);
    let equal = json!({
        "verdict": "equal", "checked_length": null, "only_old": null, "only_new": null, "other_tree": null,
    });
    assert_eq!(outcome.json(), [equal]);
    folder.murex(&["diff", "old.abnf", "none.murex"], "").exits(2).says("none.murex");
    folder.murex(&["diff", "old.abnf"], "").exits(2);
    folder.murex(&["diff", "-e", "'a'"], "").exits(2).says("twice");
}

#[test]
fn a_lexer_is_compared_with_none() {
    let rules = "#![skip(' ')] s = name name; #[token] name = 'a'+;";
    let lexed = format!("#![lexer] {rules}");
    let args = ["diff", "--json", "--max-work", "100000", "-e", rules, "-e", &lexed];
    let report = murex(&args, "").exits(1).json().remove(0);
    assert_eq!(report["only_old"], json!({"text": "aa"}));
}
