//! `ambiguities` and `diff` on published grammars, in the folder that `MUREX_CORPUS` names.

use std::env;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::run::murex;

/// Runs a command in which each word with a `/` is a file of the corpus.
fn report(command: &str) -> Value {
    let corpus = PathBuf::from(env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS is set"));
    let corpus = corpus.canonicalize().unwrap();
    let word = |word: &str| match word.contains('/') {
        true => corpus.join(word).display().to_string(),
        false => word.into(),
    };
    let words: Vec<_> = command.split_whitespace().chain(["--json"]).map(word).collect();
    murex(&words.iter().map(String::as_str).collect::<Vec<_>>(), "").json().remove(0)
}

fn rules(report: &Value) -> Vec<&str> {
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|each| each["rule"].as_str().unwrap())
        .collect()
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn json_and_dates_are_unambiguous() {
    let json = report("ambiguities suites/json/grammar.abnf --keep string,number");
    assert_eq!(json["verdict"], "unambiguous");
    assert_eq!(report("ambiguities rfcs/rfc3339.txt --start date-time")["verdict"], "unambiguous");
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn a_host_and_the_target_of_a_request_are_ambiguous() {
    assert_eq!(rules(&report("ambiguities rfcs/rfc3986.txt --start host")), ["host"]);
    let request = report(
        "ambiguities rfcs/rfc9112.xml --include rfcs/rfc9110.xml --include rfcs/rfc3986.txt \
         --start request-line",
    );
    assert_eq!(rules(&request), ["request-target", "host"]);
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn a_grammar_cut_out_of_its_rfc_is_equal_to_it() {
    let diff =
        report("diff suites/uri/grammar.abnf rfcs/rfc3986.txt --start URI-reference --trees");
    assert_eq!(diff["verdict"], "equal");
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn each_version_of_toml_has_sentences_of_its_own() {
    let diff = report("diff suites/toml/grammar.abnf grammars/toml-1.1.abnf");
    assert_eq!(diff["only_old"], json!({"text": "#\x7F"}));
    assert_eq!(diff["only_new"]["text"].as_str().unwrap().len(), "a={\n}".len());
}
