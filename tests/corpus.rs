//! Real standards' grammars and test suites. They are not distributed with murex, so these tests
//! are ignored by default: `MUREX_CORPUS=folder cargo test --workspace --test corpus -- --ignored`.
//!
//! The folder holds `suites/NAME/{grammar.abnf,cases.jsonl}`, `pitfalls.jsonl`, and `grammars/`
//! with an `INDEX.tsv` whose first columns are file and start rule.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use murex::{ErrorKind, Recognizer};
use murex_compiler::build::Config;
use murex_compiler::{Alphabet, Compiler};
use serde_json::Value;

fn corpus(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS names the folder")).join(path)
}

fn json_lines(path: &Path) -> Vec<Value> {
    let text = fs::read_to_string(path).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn input(case: &Value) -> Vec<u8> {
    let hex = case["hex"].as_str().unwrap();
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

/// With the deterministic table, and without.
fn engines(grammar: &Compiler) -> [Recognizer; 2] {
    let parsed = grammar.parse().unwrap();
    [Config::default(), Config::general_only()]
        .map(|config| parsed.clone().build(&config).unwrap().recognizer())
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn suites_get_the_recorded_answers() {
    let mut count = 0;
    for suite in fs::read_dir(corpus("suites")).unwrap() {
        let suite = suite.unwrap().path();
        let grammar = Compiler::from_file(suite.join("grammar.abnf"));
        let mut recognizers = HashMap::new();
        for case in json_lines(&suite.join("cases.jsonl")) {
            let rule = case["rule"].as_str().unwrap().to_owned();
            let both = recognizers
                .entry(rule)
                .or_insert_with_key(|rule| engines(&grammar.clone().start(rule)));
            let answers = both.map(|recognizer| recognizer.accepts(input(&case)));
            assert_eq!(
                answers,
                [case["accept"] == true; 2],
                "{}: {}",
                suite.display(),
                case["name"]
            );
            count += 1;
        }
    }
    assert_eq!(count, 1739);
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn pitfalls_get_the_recorded_answers() {
    let pitfalls = json_lines(&corpus("pitfalls.jsonl"));
    assert!(!pitfalls.is_empty());
    for pitfall in pitfalls {
        let grammar = Compiler::from_abnf(pitfall["abnf"].as_str().unwrap());
        if pitfall["bytes"] == true {
            assert_eq!(grammar.parse().unwrap().alphabets[0].1, Alphabet::Bytes);
        }
        for recognizer in engines(&grammar) {
            for case in pitfall["cases"].as_array().unwrap() {
                let answer = match recognizer.validate(input(case)) {
                    Ok(()) => "yes".to_owned(),
                    Err(error) if error.kind() == ErrorKind::Incomplete => "more".to_owned(),
                    Err(error) => format!("no@{}", error.offset()),
                };
                assert_eq!(case["expect"], answer, "pitfall {}: {case}", pitfall["id"]);
                assert_eq!(recognizer.accepts(input(case)), answer == "yes");
            }
        }
    }
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn common_formats_are_deterministic() {
    for (suite, start) in [
        ("json", "JSON_text"),
        ("toml", "toml"),
        ("uri", "URI"),
        ("uri", "URI_reference"),
        ("iri", "IRI"),
        ("iri", "IRI_reference"),
        ("email", "addr_spec"),
    ] {
        let path = corpus("suites").join(suite).join("grammar.abnf");
        let body = format!("#![deterministic] include {path:?}; {start}");
        let compiled = Compiler::from_body(body).compile().unwrap();
        assert!(
            compiled.recognizer().is_deterministic() && compiled.build().sizes.bytes <= 512_000
        );
    }
}

/// The rules that an error lists as missing, with a definition for each.
fn supplements(error: &murex_compiler::Error) -> String {
    let [error] = error.diagnostics() else { panic!("{error}") };
    let message = error.message();
    assert!(message.contains("leaves open"), "{error}");
    let names = message.lines().skip(1).map(|line| line.split('`').nth(1).unwrap());
    names.map(|name| format!("{} = '?';", name.replace('-', "_"))).collect()
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn every_grammar_compiles_once_its_gaps_are_filled() {
    let index = fs::read_to_string(corpus("grammars/INDEX.tsv")).unwrap();
    let mut with_gaps = Vec::new();
    for row in index.lines().skip(1) {
        let [file, start, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let path = corpus("grammars").join(file);
        let grammar = |rules: &str| {
            Compiler::from_body(format!("include {path:?}; {rules} {}", start.replace('-', "_")))
        };
        let rules = grammar("").parse().err().map(|error| supplements(&error));
        let compiled = grammar(rules.as_deref().unwrap_or("")).compile();
        let sizes = compiled.unwrap_or_else(|error| panic!("{file}: {error}")).build().sizes;
        assert!(sizes.bytes <= 512_000, "{file}: {sizes:?}");
        with_gaps.extend(rules.map(|_| file));
    }
    assert_eq!(with_gaps, ["imap4rev1.abnf", "rfc5322-page-break.txt"]);
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn irregular_files_mean_what_their_authors_meant() {
    let recognizer = |file: &str, rest: &str| {
        let body = format!("include {:?}; {rest}", corpus("grammars").join(file));
        Compiler::from_body(body).compile().map(|compiled| compiled.recognizer())
    };
    let zone = recognizer("rfc5322-page-break.txt", "obs_zone").unwrap();
    assert!(zone.accepts("PDT") && zone.accepts("A") && zone.accepts("z") && !zone.accepts("J"));

    let message = recognizer("irc.abnf", "message").unwrap();
    assert!(message.accepts(":nick!user@example.org PRIVMSG #room :hello there\r\n"));
    assert!(message.accepts(format!("CMD{} last words\r\n", " p".repeat(14))));
    let error = recognizer("irc.abnf", "msgto").unwrap_err().to_string();
    assert!(
        error.contains("`channel` has an unclosed `(`") && error.contains("`mask` is undefined")
    );

    let case_sensitive = recognizer("sabnf.abnf", "cs").unwrap();
    assert!(case_sensitive.accepts("%s") && !case_sensitive.accepts("%S"));
}
