//! Real grammars, which are not distributed with murex. These tests are ignored by default:
//! `MUREX_CORPUS=folder cargo test --workspace --test antlr -- --ignored`.
//!
//! The folder holds `antlr/INDEX.tsv`, whose columns are folder, grammar, start rule, number of rules
//! and whether there is code. Each of those folders has a `cases.jsonl` with ANTLR's answers.

use std::fs;
use std::path::{Path, PathBuf};

use murex_compiler::Compiler;
use serde_json::Value;

use crate::convert::assert_alike;
use crate::{converted, json_lines, nodes, parser, tree};

fn corpus(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS names the folder")).join(path)
}

fn rows(index: &str) -> Vec<Vec<String>> {
    let index = fs::read_to_string(corpus(index)).unwrap();
    index.lines().skip(1).map(|row| row.split('\t').map(Into::into).collect()).collect()
}

/// The file that a case names, after its edit.
fn input(folder: &Path, case: &Value) -> Vec<u8> {
    let mut bytes = fs::read(folder.join(case["input"].as_str().unwrap())).unwrap();
    let range = |field: &str| {
        let [start, end] = [0, 1].map(|end| case[field][end].as_u64().unwrap_or(0) as usize);
        start..end
    };
    bytes.splice(range("cut"), bytes[range("put")].to_vec());
    bytes
}

/// Gives the number of cases, and those whose verdict or tree is not ANTLR's.
fn compare(rows: &[Vec<String>]) -> (usize, Vec<String>) {
    let (mut count, mut wrong) = (0, Vec::new());
    for row in rows {
        let folder = corpus("antlr").join(&row[0]);
        let grammar = Compiler::from_file(folder.join(&row[1])).start(&row[2]);
        let grammar = if row[4] == "yes" { grammar.ignore_code() } else { grammar };
        let [own, other] = [parser(&grammar), parser(&converted(&grammar))];
        for case in json_lines(&fs::read_to_string(folder.join("cases.jsonl")).unwrap()) {
            let input = input(&folder, &case);
            let digest = |nodes| sha1_smol::Sha1::from(nodes).digest().to_string()[..12].to_owned();
            let found = nodes(own, &input).map(digest);
            if found.as_deref() != case["tree"].as_str() {
                wrong.push(format!("{}: {case} gets {found:?}", row[0]));
            }
            if tree(own, &input) != tree(other, &input) {
                wrong.push(format!("{}: {case} changes with conversion", row[0]));
            }
            count += 1;
        }
    }
    (count, wrong)
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn the_collection_gets_antlrs_verdicts_and_trees_also_after_conversion() {
    let (count, wrong) = compare(&rows("antlr/INDEX.tsv"));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert_eq!(count, 3317);
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(corpus(folder)).unwrap().map(|entry| entry.unwrap().path())
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn abnf_and_ebnf_keep_their_trees_after_conversion() {
    let mut grammars: Vec<_> =
        files("suites").map(|suite| Compiler::from_file(suite.join("grammar.abnf"))).collect();
    // Those with no start rule leave names open.
    for row in rows("grammars/INDEX.tsv").iter().filter(|row| !row[1].is_empty()) {
        grammars.push(Compiler::from_file(corpus("grammars").join(&row[0])).start(&row[1]));
    }
    for (file, start) in [("rfc3986.txt", "URI-reference"), ("rfc5322.txt", "address-list")] {
        grammars.push(Compiler::from_file(corpus("rfcs").join(file)).start(start));
    }
    let http = Compiler::from_file(corpus("rfcs/rfc9110.xml")).start("Via");
    grammars.push(http.include(corpus("rfcs/rfc3986.txt")));
    grammars.push(Compiler::from_file(corpus("w3c/xml/xml.ebnf")));
    for (name, wrapper, attribute) in [
        ("turtle", include_str!("../w3c/turtle.murex"), ""),
        ("sparql", include_str!("../w3c/sparql.murex"), "#[ignore_case]"),
    ] {
        let path = corpus(&format!("w3c/{name}/{name}.bnf"));
        grammars.push(Compiler::from_body(format!("{wrapper} {attribute} include {path:?};")));
    }
    for grammar in grammars {
        assert_alike(&grammar, &converted(&grammar), 40);
    }
}
