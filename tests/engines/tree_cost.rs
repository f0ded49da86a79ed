//! What a tree and its errors cost, counted in steps, and what murex says of that.

use fastrand::Rng;
use murex::{ErrorKind, Limits, Parser, Wanted, parser};
use murex_compiler::Compiler;
use murex_compiler::build_tree::{self, Cost, TreeConfig};
use murex_runtime::private::tree::{Effort, Engine, last_effort};

/// A parser that has learned nothing.
fn learning(grammar: &str) -> Parser {
    Compiler::from_body(grammar).compile().unwrap().parser_in(TreeConfig::default().learned())
}

fn effort(grammar: &str, input: &str) -> Effort {
    learning(grammar).parse(input).unwrap_or_else(|error| panic!("{grammar}: {error}"));
    last_effort()
}

fn cost(grammar: &str) -> Cost {
    build_tree::cost(Compiler::from_body(grammar).compile().unwrap().parsed().for_trees())
}

#[test]
fn left_recursion_that_the_input_never_uses_costs_nothing() {
    let input = "f(a,g(b),c);".repeat(10_000);
    let [recursive, looped] = ["dims? '[' ']'", "('[' ']')+"].map(|dims| {
        let calls = "file = (e ';')*; e = 'a'..='z' ('(' e ** ',' ')')? | '<' dims '>';";
        effort(&format!("{calls} dims = {dims};"), &input)
    });
    assert_eq!((recursive.engine, recursive.steps), (Engine::Learned, looped.steps));
}

#[test]
fn any_left_recursion_takes_the_same_steps_at_any_length() {
    for (grammar, first, more) in [
        ("s = s? item; item = 'a'..='z'+ ';';", "a;", "abc;"),
        (
            "p = call | field | 'x'; call = q '(' p? ')'; field = q '.' 'x'; q = '!'? p '?'?;",
            "x",
            ".x(x.x)",
        ),
        ("a = b 'x' | 'a'; b = c? 'y'; c = a 'z';", "a", "zyx"),
        ("a = none a 'x' | 'a'; none = \"\";", "a", "x"),
    ] {
        let [short, long] =
            [100, 100_000].map(|n| effort(grammar, &(first.to_owned() + &more.repeat(n))));
        assert_eq!((long.engine, long.steps), (Engine::Learned, short.steps), "{grammar}");
    }
}

#[test]
fn ten_megabytes_of_a_list_that_begins_with_itself() {
    let grammar = "stmts = stmts? statement; statement = 'a'..='z'+ ';';";
    assert_eq!(cost(grammar), Cost::Linear);
    let input = "statement;".repeat(1_000_000);
    let tree = Compiler::from_body(grammar).compile().unwrap().parser().parse(&input).unwrap();
    assert_eq!(last_effort().engine, Engine::Prepared);
    let lists = tree.all("stmts").map(|list| list.range());
    assert!(lists.eq((1..=1_000_000).rev().map(|count| 0..10 * count)));
    let last = tree.get("stmts").unwrap().children().map(|node| (node.name(), node.range().end));
    assert!(last.eq([("stmts", 9_999_990), ("statement", 10_000_000)]));
}

#[test]
fn nodes_come_between_those_that_left_recursion_has_put_around_a_long_operand() {
    // The operand `(b ';')` of the chain is begun late, and then is a left operand itself.
    let parser = learning("top = e; e = e '+' e | b ';' | 'n'; b = e? '!' | n+; n = 'x';");
    let input = "x".repeat(20) + ";+n!;+n";
    let tree = parser.parse(&input).unwrap();
    let mut pending: Vec<_> = tree.children().collect();
    while let Some(node) = pending.pop() {
        let names: Vec<_> = node.children().map(|child| child.name()).collect();
        let mut rest = node.as_str().to_owned();
        for child in node.children().collect::<Vec<_>>().into_iter().rev() {
            let start = child.range().start - node.range().start;
            rest.replace_range(start..start + child.range().len(), "");
            pending.push(child);
        }
        let is_true = match (node.name(), &names[..], &*rest) {
            ("top", ["e"], "") | ("n", [], "x") | ("b", ["e"], "!") => true,
            ("e", ["e", "e"], "+") | ("e", ["b"], ";") | ("e", [], "n") => true,
            ("b", names, "") => names == ["n"; 20],
            _ => false,
        };
        assert!(is_true, "{node:?}");
    }
}

const TAILS: &str = r#"
    e = (w | "not" s e | '-' e | '(' e ')') sum? test? logic?;
    sum = s ("add" | "mul") s e;
    test = s ("eq" | "lt") s e | s "has" s w | s "in" s e;
    logic = s "and" s e | s "or" s e;
    w = ['a'..='z' | '0'..='9']+;
    s = ' '+;"#;

#[test]
fn operators_as_optional_tails_take_linear_steps() {
    let operators = ["add", "eq", "and not", "has y or", "lt -y or", "in (a eq b) or"];
    let compiled = Compiler::from_body(TAILS).compile().unwrap();
    let search = TreeConfig { max_threads: 0, ..TreeConfig::default().learned() };
    for config in [compiled.tree_config(), search] {
        let [small, large] = [4000, 16_000].map(|terms| {
            let mut rng = Rng::with_seed(1);
            let term = |_| format!(" {} x1", operators[usize::from(rng.u8(..6))]);
            let input = "id".to_owned() + &(0..terms).map(term).collect::<String>();
            let tree = compiled.parser_in(config).parse(&input).unwrap();
            assert_eq!(tree.all("w").filter(|w| w.as_str() == "x1").count(), terms);
            last_effort().steps
        });
        assert!(large < 5 * small, "{small} and {large}");
    }
}

#[test]
fn the_rule_whose_readings_pile_up_is_named() {
    assert_eq!(cost(TAILS), Cost::Unbounded(Some("e".into())));
    let grammar = "top = '<' p '>'; p = 'a' p 'a' | 'a' p | \"\" | p 'a' p 'b';";
    assert_eq!(cost(grammar), Cost::Unbounded(Some("p".into())));
}

#[test]
fn a_work_limit_names_that_rule() {
    let parser = learning("top = p | 'a'* 'b'; p = 'a' p p 'c'? | 'a';");
    let parser = parser.with_limits(Limits::default().max_work(1 << 22));
    let message = parser.parse(&("a".repeat(5000) + "b")).unwrap_err().to_string();
    assert!(message.contains("too many readings of `p`"), "{message}");
}

#[test]
fn an_error_keeps_its_names_at_any_size_and_under_any_work_limit() {
    let json =
        parser!(#![keep(array, object, member, value)] include "../examples/json.murex"; json);
    let input = "[".to_owned() + &r#"{"key": [1, 2, "three"]},"#.repeat(340_000) + r#"{"key": ?"#;
    let error = json.with_limits(Limits::default().max_work(1000)).parse(&input).unwrap_err();
    assert!(error.wanted().contains(&Wanted::Rule("value".into())), "{error}");
    let open: Vec<_> = error.open_rules().iter().map(|open| (open.name(), open.offset())).collect();
    let last = input.len() - 9;
    let inner = [("value", last), ("object", last), ("member", last + 1)];
    assert_eq!(open, [&[("value", 0), ("array", 0)][..], &inner].concat());
}

#[test]
fn an_error_after_very_many_readings_takes_few_steps() {
    let parser = learning("e = s '+' s | 'n'; s = ' '* e ' '*;");
    let parser = parser.with_limits(Limits::default().max_work(1 << 20));
    let error = parser.parse(&"n+".repeat(1000)).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Incomplete, 2000));
    assert!(last_effort().steps < 1 << 22, "{:?}", last_effort());
}
