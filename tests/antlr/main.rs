//! ANTLR grammars against ANTLR's own answers, and `convert` on grammars in every notation.
//!
//! `answers.jsonl` has what the interpreter of ANTLR 4.13.2 says of inputs to the grammars in
//! `grammars/`: `null` for a rejection, and otherwise the nodes as [`nodes`] writes them.

mod convert;
mod corpus;
mod values;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use murex::{Children, Parser};
use murex_compiler::Compiler;
use serde_json::Value;

fn grammar(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("antlr/grammars/{name}.g4"))
}

fn json_lines(text: &str) -> impl Iterator<Item = Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap())
}

/// Every node of the tree in document order, with its depth, if the input is a sentence.
fn tree(parser: Parser, input: &[u8]) -> Option<Vec<(usize, String, usize, usize)>> {
    let tree = parser.parse(input);
    assert_eq!(tree.is_ok(), parser.recognizer().accepts(input), "{}", input.escape_ascii());
    let tree = tree.ok()?;
    let (mut nodes, mut open): (_, Vec<Children>) = (Vec::new(), vec![tree.children()]);
    while let Some(children) = open.last_mut() {
        let Some(node) = children.next() else {
            open.pop();
            continue;
        };
        let name = node.name().replace(['-', ' ', '.'], "_");
        nodes.push((open.len(), name, node.range().start, node.range().end));
        open.push(node.children());
    }
    Some(nodes)
}

/// `rule:start:end` for each use of a parser rule that is not empty.
fn nodes(parser: Parser, input: &[u8]) -> Option<String> {
    let mut nodes = tree(parser, input)?;
    nodes.retain(|(_, name, start, end)| !name.starts_with(char::is_uppercase) && start < end);
    let words = nodes.iter().map(|(_, name, start, end)| format!("{name}:{start}:{end}"));
    Some(words.collect::<Vec<_>>().join(" "))
}

fn parser(grammar: &Compiler) -> Parser {
    grammar.compile().unwrap().parser()
}

/// The grammar that `murex convert` prints.
fn converted(grammar: &Compiler) -> Compiler {
    Compiler::from_body(murex_views::convert::text(grammar).unwrap().0)
}

#[test]
fn verdicts_and_trees_are_antlrs_also_after_conversion() {
    let (mut parsers, mut wrong) = (HashMap::new(), Vec::new());
    for case in json_lines(include_str!("answers.jsonl")) {
        let [name, input] = ["grammar", "input"].map(|field| case[field].as_str().unwrap());
        let [own, other] = *parsers.entry(name.to_owned()).or_insert_with(|| {
            let grammar = Compiler::from_file(grammar(name)).ignore_code();
            [parser(&grammar), parser(&converted(&grammar))]
        });
        let found = nodes(own, input.as_bytes());
        wrong.extend(
            (found.as_deref() != case["nodes"].as_str()).then(|| format!("{case} {found:?}")),
        );
        assert_eq!(tree(own, input.as_bytes()), tree(other, input.as_bytes()), "{case}");
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn names(grammar: &Compiler, input: &str) -> Vec<String> {
    let nodes = tree(parser(grammar), input.as_bytes()).unwrap();
    nodes.into_iter().map(|(_, name, ..)| name).collect()
}

#[test]
fn parser_rules_and_named_tokens_have_nodes_and_labels_when_they_are_kept() {
    let operators = Compiler::from_file(grammar("Operators"));
    assert_eq!(names(&operators, "a * 1"), ["all", "e", "e", "NAME", "e", "number", "NUMBER"]);
    let labels = operators.keep(["Product", "Sum", "left", "op"]);
    assert_eq!(names(&labels, "a * 1 + b"), ["Sum", "Product", "left", "op", "op"]);

    // A literal has the node of the rule that spells it, and a fragment has none.
    let keywords = Compiler::from_file(grammar("Keywords"));
    assert_eq!(names(&keywords, "vat $aq"), ["all", "keyword", "VAT", "exact", "EXACT"]);
}

#[test]
fn a_replacement_stands_in_for_a_predicate() {
    let main = grammar("Main");
    let body = format!(
        "include {main:?}; #[replace] all = list; #[replace] WORD = ('a'..='z')+ - \"inside\";"
    );
    let grammar = Compiler::from_body(body);
    for parser in [parser(&grammar), parser(&converted(&grammar))] {
        assert_eq!(nodes(parser, b"(up_a)").unwrap(), "all:0:6 list:0:6 item:1:3 item:4:5");
        assert_eq!(nodes(parser, b"(a)(b)"), None);
    }
}

#[test]
fn a_replaced_token_keeps_its_place_its_commands_and_its_literal() {
    let [lexer, rules] = ["TemplateLexer", "TemplateParser"].map(grammar);
    // To include the lexer as well changes nothing.
    let grammar = Compiler::from_body(format!(
        "include {lexer:?}; include {rules:?}; #[replace] CLOSE = \">>\"; #[replace] SPACE = '_';"
    ));
    for parser in [parser(&grammar), parser(&converted(&grammar))] {
        assert_eq!(nodes(parser, b"{{_a>>b").unwrap(), "all:0:7 hole:0:6 name:3:4 text:6:7");
        assert_eq!(nodes(parser, b"{{a}}"), None);
    }
}
