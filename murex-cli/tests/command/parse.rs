//! `murex parse`, and the trees of `murex find`.

use serde_json::json;

use crate::run::{Folder, murex};

const PAIR: &str = "pair = key '=' value; key = ('a'..='z')+; value = [^ b'\\n' | b' ']*;";

#[test]
fn a_tree_is_an_outline() {
    let outline = "pair 0..6\n  key 0..1 \"a\"\n  value 2..6 \"\\u{1b}[1m\"\n";
    assert_eq!(murex(&["parse", "-e", PAIR], "a=\x1B[1m").exits(0).text(), outline);
    assert_eq!(murex(&["parse", "-e", PAIR, "--keep", "key"], "a=1").text(), "key 0..1 \"a\"\n");
    murex(&["parse", "-e", PAIR, "--keep", "key,valeu"], "").exits(2).says("did you mean `value`?");
}

#[test]
fn json_has_nodes_and_text_at_the_leaves() {
    let leaf = |rule, start, end, text| json!({"rule": rule, "start": start, "end": end, "text": text, "children": []});
    let outcome = murex(&["parse", "-e", PAIR, "--json"], "a=\"\u{9B}\u{202E}é").exits(0);
    let children = [leaf("key", 0, 1, "a"), leaf("value", 2, 10, "\"\u{9B}\u{202E}é")];
    let pair = json!({"rule": "pair", "start": 0, "end": 10, "children": children});
    assert_eq!(outcome.json(), [json!({"input": "<stdin>", "accepted": true, "nodes": [pair]})]);
    assert!(outcome.text().contains(r"\u009b\u202eé"));
}

#[test]
fn rejections_are_those_of_check() {
    for flags in [&[][..], &["--json"], &["--lines"], &["--lines", "--json"]] {
        for input in ["a=1 ", "a", "\u{FEFF}a=1", "1\r\n2\n"] {
            let [check, parse] = ["check", "parse"]
                .map(|name| murex(&[&[name, "-e", PAIR], flags].concat(), input).exits(1));
            assert_eq!((parse.stdout, parse.stderr), (check.stdout, check.stderr));
        }
    }
    let deep = murex(&["parse", "-e", "g = '(' g? ')';", "--max-depth", "1"], "(())");
    deep.exits(2).says("<stdin>:1:2").says("--max-depth");
}

#[test]
fn lines_have_offsets_in_the_whole_input() {
    let folder = Folder::with(&[("one", "a=1\r\n?\nbc=2"), ("two", "d=")]);
    let parse =
        |args: &[&str]| folder.murex(&[&["parse", "-e", PAIR, "--keep", "key"], args].concat(), "");
    let outline = "line 1:\n  key 0..1 \"a\"\nline 3:\n  key 7..9 \"bc\"\n";
    assert_eq!(parse(&["one", "--lines"]).exits(1).says("one:2:1").text(), outline);
    let last = &parse(&["one", "--lines", "--json"]).json()[2];
    assert_eq!((&last["line"], &last["nodes"][0]["start"]), (&json!(3), &json!(7)));
    assert_eq!(parse(&["two", "two"]).exits(0).text(), "two:\n  key 0..1 \"d\"\n".repeat(2));
}

#[test]
fn a_deep_tree_is_printed() {
    let input = "(".repeat(200_000) + &")".repeat(200_000);
    let outcome = murex(&["parse", "-e", "g = '(' g? ')';", "--json"], &input).exits(0);
    assert!(
        outcome.text().ends_with(
            &("\"text\":\"()\",\"children\":[".to_owned() + &"]}".repeat(200_001) + "\n")
        )
    );
}

#[test]
fn find_adds_nodes_if_asked() {
    let find = |args: &[&str]| murex(&[&["find", "-e", PAIR], args].concat(), "1 ab=2 ").exits(0);
    let key = json!({"rule": "key", "start": 2, "end": 4, "text": "ab", "children": []});
    let found = json!({"input": "<stdin>", "start": 2, "end": 6, "nodes": [key]});
    assert_eq!(find(&["--keep", "key", "--json"]).json(), [found]);
    assert_eq!(find(&["--keep", "key"]).text(), "ab=2\n  key 2..4 \"ab\"\n");
}
