//! `murex check`: verdicts, exit status, excerpts, lines and limits.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::run::{Folder, JSON, PALINDROMES, murex};

#[test]
fn acceptance_is_silent() {
    let outcome = murex(&["check", JSON], "[1, {}]\n").exits(0);
    assert_eq!((outcome.text(), outcome.stderr.as_str()), ("", ""));
}

#[test]
fn json_has_an_object_for_each_input() {
    let folder = Folder::with(&[("good", "ab"), ("short", "a")]);
    let args = ["check", "-e", "'a' '\\n'? 'b'", "good", "-", "--json", "short"];
    let outcome = folder.murex(&args, "a\né").exits(1);
    let expected = [
        json!({"input": "good", "accepted": true}),
        json!({"input": "<stdin>", "accepted": false, "kind": "unexpected",
               "offset": 2, "line": 2, "column": 1, "expected": "'b'",
               "message": "unexpected 'é', expected 'b'"}),
        json!({"input": "short", "accepted": false, "kind": "incomplete",
               "offset": 1, "line": 1, "column": 2, "expected": "'\\n' or 'b'",
               "message": "unexpected end of input, expected '\\n' or 'b'"}),
    ];
    assert_eq!((outcome.json(), outcome.stderr.as_str()), (expected.into(), ""));
}

#[test]
fn unreadable_inputs_are_reported_and_the_rest_go_on() {
    let folder = Folder::with(&[("good", "1"), ("bad", "x")]);
    let outcome = folder.murex(&["check", JSON, "--json", "absent", ".", "bad", "good"], "");
    let outcome = outcome.exits(2).says("cannot read absent: ").says("cannot read .: ");
    let verdicts: Vec<_> = outcome.json().iter().map(|line| line["accepted"].clone()).collect();
    assert_eq!(verdicts, [false, true]);
}

#[test]
fn a_long_line_is_clipped_and_its_controls_are_escaped() {
    let input = format!("[{}\x1b[2J\u{9b}\u{202e}{}", "1,".repeat(1_000_000), "2,".repeat(1_000));
    let outcome = murex(&["check", JSON], input).exits(1).says("<stdin>:1:2000002");
    let outcome = outcome.says("| …1,1,").says("1,\\u{1b}[2J\\u{9b}\\u{202e}2,").says("…\n");
    assert!(outcome.stderr.len() < 500);
    assert!(!outcome.stderr.contains(['\x1b', '\u{9b}', '\u{202e}']));
}

#[test]
fn the_caret_is_under_the_whole_character() {
    murex(&["check", "-e", "'é'* '!'"], "ééè").exits(1).says("unexpected 'è'").says("|   ^ exp");
}

#[test]
fn a_character_that_a_chunk_cuts_is_named_whole() {
    let folder = Folder::with(&[("input", &("a".repeat((1 << 16) - 1) + "語"))]);
    folder.murex(&["check", "-e", "'a'*", "input"], "").exits(1).says("unexpected '語'");
}

#[test]
fn an_empty_language_is_named() {
    murex(&["check", "-e", "[]"], "").exits(1).says("no sentence at all");
}

#[test]
fn lines_take_lf_and_crlf_alike() {
    let outcome = murex(&["check", "-e", "'a'+", "--lines", "--json"], "a\r\naa\n\nab\r\na\r");
    let rejected = |kind, offset, line, column, (found, expected): (&str, &str)| {
        json!({"input": "<stdin>", "accepted": false, "kind": kind, "offset": offset,
               "line": line, "column": column, "expected": expected,
               "message": format!("unexpected {found}, expected {expected}")})
    };
    let expected = [
        json!({"input": "<stdin>", "accepted": true, "line": 1}),
        json!({"input": "<stdin>", "accepted": true, "line": 2}),
        rejected("incomplete", 6, 3, 1, ("end of input", "'a'")),
        rejected("unexpected", 8, 4, 2, ("'b'", "'a' or end of input")),
        rejected("unexpected", 12, 5, 2, ("'\\r'", "'a' or end of input")),
    ];
    assert_eq!(outcome.exits(1).json(), expected);
    assert_eq!(murex(&["check", "-e", "'a'", "--lines", "--json"], "").exits(0).text(), "");
}

#[test]
fn lines_are_the_same_wherever_a_chunk_ends() {
    for length in (1 << 16) - 3..(1 << 16) + 2 {
        let line = "a".repeat(length);
        let (ended, inner) = (format!("{line}\r\na"), format!("{line}\ra\n"));
        let folder = Folder::with(&[("ended", &ended), ("inner", &inner)]);
        folder.murex(&["check", "-e", "'a'+", "--lines", "ended"], "").exits(0);
        let outcome = folder.murex(&["check", "-e", "'a'+", "--lines", "inner"], "");
        outcome.exits(1).says(&format!("inner:1:{}", length + 1)).says("a\\ra\n");
    }
}

#[test]
fn a_huge_line_is_rejected_once_and_the_next_is_checked() {
    let input = format!("{0}b{0}\na\n", "a".repeat(3_000_000));
    let lines = murex(&["check", "-e", "'a'+", "--lines", "--json"], input).exits(1).json();
    assert_eq!((lines.len(), &lines[0]["offset"]), (2, &json!(3_000_000)));
    assert_eq!(lines[1]["accepted"], true);
}

#[test]
fn verdicts_come_while_the_pipe_is_open() {
    let folder = Folder::with(&[]);
    let mut child = folder.command(&["check", "-e", "'a'", "--lines", "--json"]).spawn().unwrap();
    child.stdin.as_ref().unwrap().write_all(b"a\n").unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(line.contains(r#""accepted":true"#));
    assert!(child.wait().unwrap().success());

    let mut child = folder.command(&["check", "-e", "'a'"]).spawn().unwrap();
    let mut open = child.stdin.take().unwrap();
    open.write_all(b"b").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_limit_is_trouble_and_names_its_flag() {
    murex(&["check", JSON, "--max-depth", "3"], "[[[]]]").exits(0);
    let outcome = murex(&["check", JSON, "--max-depth", "3", "--json"], "[[[[]]]]");
    assert_eq!(outcome.exits(2).says("`--max-depth`").json()[0]["kind"], "limit_exceeded");

    let input = "a".repeat(500);
    murex(&["check", "-e", PALINDROMES], &input).exits(0);
    murex(&["check", "-e", PALINDROMES, "--max-work", "100"], &input).exits(2).says("`--max-work`");
}
