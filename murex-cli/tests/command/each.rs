//! `murex parse --each`.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::run::{Folder, murex};

const TABLE: &str = r"table = row*; row = name '\n'; name = ('a'..='z')+;";

#[test]
fn each_node_is_a_line_of_json_and_a_rejection_follows() {
    let lines = murex(&["parse", "-e", TABLE, "--each", "row", "--json"], "ab\n7").exits(1).json();
    let name = json!({"rule": "name", "start": 0, "end": 2, "text": "ab", "children": []});
    assert_eq!(
        lines[0],
        json!({"input": "<stdin>", "rule": "row", "start": 0, "end": 3, "children": [name]})
    );
    assert_eq!(lines[1..], murex(&["check", "-e", TABLE, "--json"], "ab\n7").json());
}

#[test]
fn a_node_is_printed_while_the_input_is_open() {
    let folder = Folder::with(&[]);
    let mut child =
        folder.command(&["parse", "-e", TABLE, "--each", "row", "--keep", "row"]).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    input.write_all(b"ab\n").unwrap();
    let mut lines = BufReader::new(output).lines();
    assert_eq!(lines.next().unwrap().unwrap(), r#"row 0..3 "ab\n""#);
    drop(input);
    assert!(child.wait().unwrap().success() && lines.next().is_none());
}

#[test]
fn the_rule_is_kept_and_must_exist() {
    let outcome = murex(&["parse", "-e", TABLE, "--each", "row", "--keep", "name"], "a\n");
    assert_eq!(outcome.exits(0).text(), "row 0..2\n  name 0..1 \"a\"\n");
    murex(&["parse", "-e", TABLE, "--each", "rov"], "").exits(2).says("did you mean `row`?");
}

#[test]
fn an_undecided_reading_names_its_limit() {
    let grammar = "file = first* '1' | second* '2'; first = 'x'; second = 'x';";
    let args = ["parse", "-e", grammar, "--each", "second", "--max-undecided", "100"];
    murex(&args, "x".repeat(100_000) + "2")
        .exits(2)
        .says("`first` is undecided")
        .says("--max-undecided");
}

#[test]
fn an_outline_escapes_each_character_as_rust_does() {
    let text: String = ('\0'..='\u{3200}').chain(['\u{FEFF}', '\u{1F600}', '\u{E0001}']).collect();
    assert_eq!(
        murex(&["parse", "-e", "all = _*;"], &text).text(),
        format!("all 0..{} {text:?}\n", text.len())
    );
}
