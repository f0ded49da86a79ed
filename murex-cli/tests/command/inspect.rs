//! `murex explain` and `murex dot`.

use crate::run::{Folder, JSON, PALINDROMES, murex};

fn output(args: &[&str]) -> String {
    murex(args, "").exits(0).text().to_owned()
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[test]
fn explain_names_the_engine_and_the_obstacle() {
    assert_holds(&output(&["explain", JSON]), &["linear time", " states, ", " bytes\n"]);
    let parts = ["not deterministic", "a conflict: on \"", "`p`"];
    assert_holds(&output(&["explain", "-e", PALINDROMES]), &parts);
    assert_holds(&output(&["explain", "-e", "('a' | 'b')* 'a' ('a' | 'b'){30}"]), &["budget"]);
}

#[test]
fn explain_says_how_each_abnf_file_was_read() {
    let folder = Folder::with(&[("a.abnf", "a = %xE9 b\n"), ("b.abnf", "b = %x100\n")]);
    let outcome = folder.murex(&["explain", "a.abnf", "--include", "b.abnf"], "").exits(0);
    assert_holds(outcome.text(), &["a.abnf is read as bytes", "b.abnf is read as code points"]);
}

#[test]
fn the_table_is_the_papers() {
    let table = output(&["explain", "--table", "-e", r#"textbook("μx. 1 + x·a")"#]);
    let mut lines: Vec<_> = table.lines().filter(|line| !line.is_empty()).collect();
    let mut by_hand = [
        "t = μx. 1 + x·a",
        "Δ(t) = {1·t, 1, t·a, 1·a}",
        "1·t –a→ [1, 1]",
        "1·t –ε→ [t·a, 1]",
        "t·a –a→ [1]",
        "t·a –a→ [1, 1·a]",
        "t·a –ε→ [t·a, 1·a]",
        "1·a –a→ [1]",
        "1·t –ε→ []  (pop)",
        "1 –ε→ []  (pop)",
    ];
    lines.sort_unstable();
    by_hand.sort_unstable();
    assert_eq!(lines, by_hand);
}

#[test]
fn the_table_keeps_names_and_terminals_apart() {
    let table = |body| output(&["explain", "--table", "-e", body]);
    let nested = table(r#"textbook("μx. (a + b)*·(μy. x·t + y)")"#);
    assert_holds(&nested, &["t = μx. (a + b)*·(μy. x·'t' + y)\n", "t₁ = μy. t·'t' + y\n"]);
    assert_holds(&table("t = a '1'; a = 'a'{2,3};"), &["t′ = t\nt = a·'1'\na = 'a'{2,3}\n"]);
}

#[test]
fn the_table_numbers_the_copies_of_a_rule() {
    let body = "#![skip(' ')] s = d n; #[token] n = d d; d = '0' | '1' d;";
    let table = output(&["explain", "--table", "-e", body]);
    let definitions = table.lines().take_while(|line| !line.is_empty());
    let mut names: Vec<_> = definitions.map(|line| line.split_once(" = ").unwrap().0).collect();
    assert!(names.contains(&"d₁") && names.contains(&"d₂") && names.contains(&"s"), "{table}");
    names.sort_unstable();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{table}");
}

#[test]
fn terms_that_are_huge_in_full_are_clipped() {
    let lists = format!("l = {}\"a\"{}\n", "1#(".repeat(30), ")".repeat(30));
    let literal = format!("\"{}\"", "ab".repeat(10_000));
    let folder = Folder::with(&[("lists.abnf", &lists), ("literal.murex", &literal)]);
    for file in ["lists.abnf", "literal.murex"] {
        for args in [["explain", "--table", file], ["dot", "--as-written", file]] {
            let outcome = folder.murex(&args, "").exits(0);
            assert!(outcome.text().contains('…') && outcome.stdout.len() < 20 << 20, "{args:?}");
        }
    }
}

#[test]
fn dot_shows_the_stack_and_the_hand_over() {
    let nested = output(&["dot", "-e", "l = '[' l* ']';"]);
    assert_holds(&nested, &["digraph murex {\n", "'['\\npush F", "pop F", "doublecircle", "\n}\n"]);
    assert!(!nested.contains("general"));
    assert_holds(&output(&["dot", "-e", PALINDROMES]), &["-> general"]);
}

#[test]
fn dot_keeps_text_as_text() {
    let body = r#"'"' '\\' '&' '\n' b'\xFF'"#;
    let labels = [r#""'\"'""#, r#""'\\\\'""#, r#""'&amp;'""#, r#""'\\n'""#, r#""b'\\xFF'""#];
    assert_holds(&output(&["dot", "-e", body]), &labels);
    assert_holds(&output(&["dot", "--as-written", "-e", body]), &labels);
}
