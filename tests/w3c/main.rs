//! W3C standards from their own grammar files. Those are not distributed with murex, so these
//! tests are ignored by default: `MUREX_CORPUS=folder cargo test --workspace --test w3c -- --ignored`.
//!
//! The folder holds `w3c/turtle/turtle.bnf` and `w3c/sparql/sparql.bnf`, each beside its
//! `cases.jsonl`, and `w3c/xml/xml.ebnf`. The test of XML runs expat's `xmlwf`.

mod xml;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use murex_compiler::Compiler;
use serde_json::Value;

fn corpus(path: &str) -> PathBuf {
    let folder = std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS names the folder");
    Path::new(&folder).join("w3c").join(path)
}

/// `wrapper` has what the standard says in prose, and `attribute` goes before its grammar.
fn body(name: &str, wrapper: &str, attribute: &str) -> String {
    format!("{wrapper} {attribute} include {:?};", corpus(&format!("{name}/{name}.bnf")))
}

/// Where `input` is rejected, if it is.
fn fault(body: &str, input: &str) -> Option<usize> {
    let compiled = Compiler::from_body(body).compile().unwrap();
    compiled.parser().parse(input).err().map(|error| error.offset())
}

/// Checks each case with the recognizer and the parser, and gives their number.
fn suite(name: &str, body: &str) -> usize {
    let cases = std::fs::read_to_string(corpus(&format!("{name}/cases.jsonl"))).unwrap();
    let mut parsers = HashMap::new();
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let start = case["rule"].as_str().unwrap().to_owned();
        let parser = parsers.entry(start).or_insert_with_key(|start| {
            Compiler::from_body(body).start(start).compile().unwrap().parser()
        });
        let hex = case["hex"].as_str().unwrap();
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let input: Vec<_> = (0..hex.len()).step_by(2).map(byte).collect();
        let verdicts = [parser.recognizer().accepts(&input), parser.parse(&input).is_ok()];
        assert_eq!(verdicts, [case["accept"] == true; 2], "{}", case["name"]);
    }
    cases.lines().count()
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn turtle() {
    let body = &body("turtle", include_str!("turtle.murex"), "");
    assert_eq!(suite("turtle", body), 392);
    // The longest match is `:p1`, so the object is missing.
    assert_eq!(fault(body, "@prefix : <x> . :s :p1 ."), Some(23));
    assert_eq!(fault(body, "@prefix : <x> . :s :p 1 ."), None);
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn sparql() {
    let body = &body("sparql", include_str!("sparql.murex"), "#[ignore_case]");
    assert_eq!(suite("sparql", body), 503);
    assert_eq!(fault(body, "SELECT * { ?s ?p1 }"), Some(18));
    assert_eq!(fault(body, "SELECT * { ?s ?p 1 }"), None);
    // `<?a&&?b>` is an IRI.
    assert_eq!(fault(body, "SELECT * { FILTER (?x<?a&&?b>?y) }"), Some(21));
    assert_eq!(fault(body, "SELECT * { FILTER (?x < ?a&&?b > ?y) }"), None);
}
