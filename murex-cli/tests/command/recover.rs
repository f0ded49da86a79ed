//! `--recover`, and where a rejection's caret goes.

use serde_json::{Value, json};

use crate::run::{JSON, murex};

fn repairs(record: &Value) -> Vec<Value> {
    let errors = record["errors"].as_array().unwrap().iter();
    errors
        .map(|error| {
            json!([error["line"], error["offset"], error["start"], error["end"], error["insert"]])
        })
        .collect()
}

#[test]
fn json_has_each_error_with_its_repair_and_the_tree() {
    for command in ["check", "parse"] {
        let outcome = murex(&[command, JSON, "--recover", "--json"], "[1,,2,\n3 4]").exits(1);
        let record = &outcome.json()[0];
        assert_eq!(repairs(record), [json!([1, 3, 3, 4, ""]), json!([2, 9, 8, 8, ","])]);
        assert_eq!((&record["accepted"], &record["offset"]), (&json!(false), &json!(3)));
        assert!(record["errors"][0]["message"].as_str().unwrap().ends_with("; remove this `,`"));
        assert_eq!(record["nodes"][0]["repaired"] == true, command == "parse");
        let valid = murex(&[command, JSON, "--recover", "--json"], "[]").exits(0).json().remove(0);
        assert_eq!((&valid["accepted"], &valid["errors"]), (&json!(true), &json!([])));
    }
}

#[test]
fn lines_have_their_places_in_the_whole_input() {
    let records =
        murex(&["check", JSON, "--recover", "--json", "--lines"], "1\r\n[1, [2]\n").exits(1).json();
    assert_eq!(
        (repairs(&records[0]), repairs(&records[1])),
        (vec![], vec![json!([2, 10, 10, 10, "]"])])
    );
    assert!(records[1]["message"].as_str().unwrap().contains("line 2, column 1"));
}

#[test]
fn each_error_is_drawn_and_the_input_stays_text() {
    let outcome = murex(&["parse", JSON, "--recover"], "[1,\n\u{1b}2,\n3\n4]").exits(1);
    assert!(outcome.text().contains("array") && !outcome.stderr.contains('\u{1b}'));
    outcome
        .says("<stdin>:2:1")
        .says("help: remove this `\\u{1b}`")
        .says("<stdin>:4:1")
        .says("help: missing `,`\n --> <stdin>:3:2");
}

#[test]
fn a_repair_that_is_not_text_comes_in_hex_and_a_limit_is_trouble() {
    let records = murex(&["check", "-e", r"b'\xFF'", "--recover", "--json"], "").exits(1).json();
    assert_eq!(records[0]["errors"][0]["hex"], "ff");
    murex(&["check", JSON, "--recover", "--max-depth", "1"], "[1 2, [[3]]]")
        .exits(2)
        .says("--max-depth");
}

#[test]
fn the_caret_is_on_a_keyword_in_the_place_of_a_name() {
    let grammar = r#"#![skip(' ')] #![word(['a'..='z'])]
        query = "select" name ++ ',' "from" name ';'; #[token] name = ('a'..='z')+ - "from";"#;
    for flags in [&["check"][..], &["parse"], &["check", "--recover"]] {
        let outcome = murex(&[flags, &["-e", grammar]].concat(), "select a, from t;").exits(1);
        outcome.says("<stdin>:1:11").says("|           ^^^^ expected `name`");
    }
}
