//! `murex find`: matches, counts and offsets.

use serde_json::json;

use crate::run::{Folder, murex};

const BRACES: &str = "s = '{' ('0'..='9' | s)* '}';";

#[test]
fn matches_come_one_a_line() {
    assert_eq!(murex(&["find", "-e", BRACES], "x{{1}{2}}y{{3}").exits(0).text(), "{{1}{2}}\n{3}\n");
    assert_eq!(murex(&["find", "-e", BRACES], "{{").exits(1).text(), "");
}

#[test]
fn a_pipe_gets_the_exact_bytes() {
    let outcome = murex(&["find", "-e", r#"b"\xFF\x1B""#], b"a\xFF\x1Bb");
    assert_eq!(outcome.exits(0).stdout, b"\xFF\x1B\n");
}

#[test]
fn json_gives_offsets() {
    let outcome = murex(&["find", "-e", BRACES, "--json"], "x{{1}{2}}y{{3}").exits(0);
    let found = |start, end| json!({"input": "<stdin>", "start": start, "end": end});
    assert_eq!(outcome.json(), [found(1, 9), found(11, 14)]);
}

#[test]
fn offsets_count_from_the_start_through_many_reads() {
    const GAP: usize = 100_000;
    let text = ("x".repeat(GAP - 3) + "{7}").repeat(5);
    let found = |n: usize| json!({"input": "<stdin>", "start": n * GAP - 3, "end": n * GAP});
    assert_eq!(
        murex(&["find", "-e", BRACES, "--json"], text).exits(0).json(),
        [1, 2, 3, 4, 5].map(found)
    );
}

#[test]
fn several_inputs_are_named() {
    let folder = Folder::with(&[("two", "{} {1}"), ("none", "")]);
    let find = |args: &[&str]| folder.murex(&[&["find", "-e", BRACES], args].concat(), "");
    assert_eq!(find(&["two", "none"]).exits(0).text(), "two:{}\ntwo:{1}\n");
    assert_eq!(find(&["two", "none", "--count"]).exits(0).text(), "two:2\nnone:0\n");
    assert_eq!(find(&["none", "--count"]).exits(1).text(), "0\n");
    assert_eq!(find(&["absent", "two", "--count"]).exits(2).says("absent").text(), "two:2\n");
}

#[test]
fn utf16_is_not_passed_over_in_silence() {
    murex(&["find", "-e", BRACES], b"\xFF\xFE{\0}\0").exits(1).says("looks like UTF-16");
}

#[test]
fn matches_may_be_longer_than_a_read_and_straddle_two() {
    let lengths = [65_530, 3, 300_000, 0, 70_000, 5];
    let groups = lengths.map(|length| format!("{{{}}}", "7".repeat(length)));
    let outcome =
        murex(&["find", "-e", BRACES], format!("{}{{{}", groups[0], groups[1..].join("1")));
    assert!(outcome.exits(0).text().lines().eq(&groups));
}

#[test]
fn a_limit_ends_the_search_and_names_its_flag() {
    let shout = r#"p = 'a' p 'a' | 'b' p 'b' | ""; p '!'"#;
    let outcome =
        murex(&["find", "-e", shout, "--max-work", "9999"], "aa! ".to_owned() + &"a".repeat(999));
    assert_eq!(outcome.exits(2).says("`--max-work`").text(), "aa!\n");
    murex(&["find", "-e", BRACES, "--max-depth", "2"], "{{{}}}")
        .exits(2)
        .says("depth limit at byte 2");
}
