//! `murex generate`: its sentences are sentences, repeatable, varied, and come to an end.

use std::collections::BTreeSet;
use std::fs;

use murex_compiler::Compiler;

use crate::run::{Folder, JSON, PALINDROMES, murex};

/// Also asserts that the grammar accepts each.
fn sentences(body: &str, args: &[&str]) -> Vec<Vec<u8>> {
    let folder = Folder::with(&[("g.murex", body)]);
    let outcome = folder.murex(&[&["generate", "g.murex", "--json"], args].concat(), "");
    let sentences = outcome.exits(0).sentences();
    let recognizer = Compiler::from_body(body).compile().unwrap().recognizer();
    for sentence in &sentences {
        assert!(recognizer.accepts(sentence), "{body}: {}", sentence.escape_ascii());
    }
    sentences
}

#[test]
fn sentences_are_accepted_and_fit() {
    let grammars = [
        &fs::read_to_string(JSON).unwrap(),
        PALINDROMES,
        "e = e e e | e '+' e | 'n';",
        r#"s = s s s s | s | "" | 'a';"#,
        "a = b | 'x' dead; b = a | 'y'{3,5}; dead = 'z' dead;",
        "('a'? | ('b'*)*){2,9} []* 'c'",
    ];
    for body in grammars {
        for most in [3, 7, 100] {
            let made = sentences(body, &["--count", "100", "--max-length", &most.to_string()]);
            assert_eq!(made.len(), 100);
            assert!(made.iter().all(|sentence| sentence.len() <= most), "{body}");
        }
    }
}

#[test]
fn a_small_language_comes_out_whole() {
    let made = sentences("('a' | 'b')*", &["--count", "300", "--max-length", "2"]);
    let all = ["", "a", "b", "aa", "ab", "ba", "bb"].map(Vec::from);
    assert_eq!(BTreeSet::from_iter(made), all.into());
}

#[test]
fn every_alternative_is_reached_however_deep() {
    let rule = |n| format!("r{n} = \"<{n}>\" | '.' r{};", n + 1);
    let body = (0..60).map(rule).collect::<String>() + "r60 = \"<60>\";";
    let text = String::from_utf8(sentences(&body, &["--count", "61"]).concat()).unwrap();
    assert_eq!((0..=60).find(|n| !text.contains(&format!("<{n}>"))), None);
}

#[test]
fn a_seed_fixes_the_output() {
    let with = |seed| murex(&["generate", JSON, "--seed", seed], "").exits(0).stdout;
    assert_eq!(with("7"), with("7"));
    assert_ne!(with("7"), with("8"));
}

#[test]
fn characters_are_whole_and_bytes_come_as_hex() {
    let text = sentences(r#"_ [^ 'a'] regex(r"\p{Greek}")"#, &["--count", "200"]);
    assert!(text.iter().all(|sentence| str::from_utf8(sentence).is_ok()));
    let bytes = murex(&["generate", "-e", r#"b"\xFF\n""#, "--count", "1", "--json"], "");
    assert_eq!(bytes.exits(0).text(), "{\"hex\":\"ff0a\"}\n");
}

#[test]
fn deep_and_exponential_grammars_end() {
    let lengths = |body: &str| {
        let args = ["generate", "g.murex", "--json", "--count", "2", "--max-length", "1000000"];
        let made = Folder::with(&[("g.murex", body)]).murex(&args, "").exits(0).sentences();
        made.iter().map(Vec::len).collect::<Vec<_>>()
    };
    assert_eq!(lengths("(('a' | 'b'){1000}){1000}"), [1_000_000; 2]);
    let chain: String = (0..50_000).map(|n| format!("r{n} = r{} 'a';", n + 1)).collect();
    assert_eq!(lengths(&(chain + "r50000 = 'a';")), [50_001; 2]);

    let doubling: String = (0..99).map(|n| format!("r{n} = r{0} r{0};", n + 1)).collect();
    assert_eq!(lengths(&format!("{doubling} r99 = \"\";")), [0; 2]);
    let outcome = murex(&["generate", "-e", &format!("{doubling} r99 = 'a';")], "");
    outcome.exits(1).says("the shortest has at least");
}

#[test]
fn it_says_when_nothing_fits() {
    let outcome = murex(&["generate", "-e", "'a'{5,}", "--max-length", "4"], "").exits(1);
    assert_eq!(outcome.says("the shortest has 5").says("--max-length").text(), "");
    murex(&["generate", "-e", "mu x. 'a' x"], "").exits(1).says("no sentence at all");
}

#[test]
fn line_endings_inside_sentences_get_a_warning() {
    murex(&["generate", "-e", r#""a\nb""#], "").exits(0).says("`--json` or `--out`");
    assert_eq!(murex(&["generate", "-e", "'a'"], "").exits(0).stderr, "");
}

#[test]
fn out_writes_exactly_the_sentences() {
    let folder = Folder::with(&[("file", "")]);
    assert_eq!(folder.murex(&["generate", JSON, "--out", "new/folder"], "").exits(0).text(), "");
    let read = |n| fs::read(folder.path(format!("new/folder/sentence-{n:02}"))).unwrap();
    let printed = folder.murex(&["generate", JSON, "--json"], "").sentences();
    assert_eq!((1..=10).map(read).collect::<Vec<_>>(), printed);
    folder.murex(&["generate", JSON, "--out", "file"], "").exits(2).says("cannot write file");
}

#[test]
fn a_length_that_cannot_be_raised_far_enough_gets_no_such_advice() {
    let outcome = murex(&["generate", "-e", "a = b{100000}; b = 'b'{100000};"], "").exits(1);
    assert!(!outcome.says("the shortest has 10000000000").stderr.contains("raise"));
}
