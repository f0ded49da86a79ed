//! Trees of real standards' suites, against the corpus's reference for the first reading. They are
//! ignored by default, like those of `corpus.rs`. The reference is `tools/first_reading.py`, beside
//! the folder that `MUREX_CORPUS` names.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use murex::Children;
use murex_compiler::build_tree::TreeConfig;
use murex_compiler::{Alphabet, Compiler};
use murex_runtime::private::tree::{Engine, last_effort};
use serde_json::{Value, json};

/// The reference is slow, and gets no longer input than this.
const SHORT: usize = 400;

/// Reads `[kept, rule, texts]`, and writes each text's tree. One process serves a whole suite.
const REFERENCE: &str = "
import json, sys
sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
from first_reading import OrderedGrammar, first_reading
grammar = OrderedGrammar(open(sys.argv[2], encoding='utf-8', newline='').read())
kept, rule, texts = json.load(sys.stdin)
json.dump([first_reading(grammar, rule, set(kept), text) for text in texts], sys.stdout)
";

fn corpus() -> PathBuf {
    std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS names the folder").into()
}

fn reference(grammar: &Path, question: &Value) -> Vec<Value> {
    let mut python = Command::new("python3");
    python.args(["-c", REFERENCE]).arg(corpus().join("../tools")).arg(grammar);
    let mut child = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(question.to_string().as_bytes()).unwrap();
    serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap()
}

fn lists(nodes: Children) -> Value {
    let list = |n: murex::Node| {
        json!([n.name().to_lowercase(), n.range().start, n.range().end, lists(n.children())])
    };
    nodes.map(list).collect()
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn suites_parse_to_their_first_readings() {
    let mut compared = 0;
    for suite in fs::read_dir(corpus().join("suites")).unwrap().map(|entry| entry.unwrap().path()) {
        let path = suite.join("grammar.abnf");
        let mut by_rule: BTreeMap<String, Vec<(Vec<u8>, bool)>> = BTreeMap::new();
        for line in fs::read_to_string(suite.join("cases.jsonl")).unwrap().lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            let hex = case["hex"].as_str().unwrap();
            let input = (0..hex.len())
                .step_by(2)
                .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap());
            let cases = by_rule.entry(case["rule"].as_str().unwrap().into()).or_default();
            cases.push((input.collect(), case["accept"] == true));
        }
        for (rule, cases) in by_rule {
            // The reference reads code points.
            let compiled = Compiler::from_file(&path)
                .alphabet(Alphabet::Unicode)
                .start(&rule)
                .compile()
                .unwrap();
            let learned = TreeConfig::default().learned();
            let configs =
                [compiled.tree_config(), learned, TreeConfig { max_threads: 0, ..learned }];
            let parsers = configs.map(|config| compiled.parser_in(config));
            let (mut texts, mut trees) = (Vec::new(), Vec::new());
            for (input, accept) in &cases {
                let (shown, error) =
                    (input.escape_ascii(), compiled.recognizer().validate(input).err());
                assert_eq!(error.is_none(), *accept, "{path:?} on {shown}");
                let outlines =
                    parsers.map(|parser| parser.parse(input).map(|tree| format!("{tree:?}")));
                assert_eq!(outlines[0].as_ref().err(), error.as_ref(), "{path:?} on {shown}");
                assert!(
                    outlines.iter().all(|outline| *outline == outlines[0]),
                    "{path:?} on {shown}"
                );
                if *accept && input.len() <= SHORT {
                    texts.push(str::from_utf8(input).unwrap());
                    trees.push(lists(parsers[0].parse(input).unwrap().children()));
                }
            }
            let written = &compiled.parsed().written.grammar;
            let kept =
                compiled.parsed().kept.iter().map(|&rule| written.rule(rule).name.to_lowercase());
            let right = reference(&path, &json!([kept.collect::<Vec<_>>(), rule, texts]));
            assert_eq!(right.len(), texts.len());
            for ((text, tree), right) in texts.iter().zip(trees).zip(right) {
                assert_eq!(tree, right, "{path:?} on {text:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 700, "{compared}");
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn c_with_left_recursion_needs_no_search_for_a_tree_or_an_error() {
    let cases = corpus().join("cases");
    let sample =
        Command::new("python3").arg(cases.join("sample.py")).args(["c", "2000000"]).output();
    let mut input = sample.unwrap().stdout;
    let parser = Compiler::from_file(cases.join("c99.murex")).compile().unwrap().parser();
    assert_eq!(parser.parse(&input).unwrap().range(), 0..input.len());
    assert_eq!(last_effort().engine, Engine::Learned);

    input.extend(b"int x = (1 + ;");
    let error = parser.with_limits(murex::Limits::default().max_work(1 << 22)).parse(&input);
    let error = error.unwrap_err();
    let innermost = error.open_rules().last().map(|open| (open.name(), open.offset()));
    assert_eq!(innermost, Some(("add", input.len() - 5)), "{error}");
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn java_as_its_standard_writes_it_needs_no_search() {
    let grammar = Compiler::from_file(corpus().join("antlr/java-java8/Java8Parser.g4"));
    let parser = grammar.start("compilationUnit").ignore_code().compile().unwrap().parser();
    let nested =
        (0..30).fold("x".to_owned(), |inner, _| format!("a.b((T) c[{inner}], d -> d.e + 1).f"));
    let input = format!("class A {{ void m() {{ {} }} }}", format!("y = {nested};").repeat(20));
    assert_eq!(parser.parse(&input).unwrap().all("lambdaExpression").count(), 30 * 20);
    assert_eq!(last_effort().engine, Engine::Learned);
}
