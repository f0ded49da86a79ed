//! Recovery on grammars whose repairs are known, and what it costs on hopeless input.

use murex::{ErrorKind, Limits, Parse, Parser, ValueErrorKind};
use murex_compiler::Compiler;

use crate::repairs::recovered;

const RULES: &str = r#"
    #![skip(' ' | '\n' | comment)]
    program   = statement*;
    statement = "let" name '=' expr ';' | "return" expr ';' | "while" expr block | expr ';';
    block     = '{' statement* '}';
    expr      = expr operator expr | name '(' expr ** ',' ')' | '(' expr ')' | name | number | string;
    operator  = '+' | '-' | '*' | '/' | '<' | "==";
    #[token] number = ('0'..='9')+;
    #[token] string = '"' ([^ '"' | '\\' | '\n'] | "\\\"" | "\\n")* '"';
    comment = "/*" (!"*/" _)* "*/";
"#;

fn parser(body: &str) -> Parser {
    Compiler::from_body(body).compile().unwrap().parser()
}

/// One language, with a lexer and without.
pub fn languages() -> [Parser; 2] {
    let name = "#[token] name = ('a'..='z')+";
    let keywords = r#"("let" | "return" | "while" | "goto")"#;
    [
        parser(&format!(r#"#![lexer] {RULES} #[token] _goto = "goto"; {name};"#)),
        parser(&format!("#![word(['a'..='z' | '0'..='9'])] {RULES} {name} - {keywords};")),
    ]
}

fn json() -> Parser {
    parser(include_str!("../../examples/json.murex"))
}

/// Each repair, as `line:column words`.
fn repairs(parser: Parser, input: &str) -> Vec<String> {
    let errors =
        recovered(parser, input.as_bytes(), &mut |text| parser.recognizer().accepts(text), "");
    let repairs = errors.iter().map(|error| error.repair().unwrap());
    repairs.map(|repair| format!("{}:{} {repair}", repair.line(), repair.column())).collect()
}

#[test]
fn each_mistake_gets_the_repair_that_a_person_would_make() {
    let cases: &[(&str, &[&str])] = &[
        ("let a = f(1, 2);", &[]),
        (
            "f(a,,b) ++ g(1 2);",
            &["1:5 remove this `,`", "1:10 remove this `+`", "1:15 missing `,`"],
        ),
        ("let a = 1\nlet b = 2;", &["1:10 missing `;`"]),
        ("let a = ;", &["1:9 missing `expr`"]),
        ("f(a, g(b;", &["1:9 missing `))`"]),
        ("f(a];", &["1:4 replace this `]` with `)`"]),
        ("retrun a;", &["1:1 replace this `retrun` with `return`"]),
        ("let let a = 1;", &["1:5 remove this `let`"]),
        ("let while = 1;", &["1:5 replace this `while` with a `name`"]),
        ("let a = 1 @;", &["1:11 remove this `@`"]),
        ("f(\"a);\nf(b);", &["1:5 missing `\"`"]),
        ("f(\"a\\qb\");", &["1:5 remove this `\\`"]),
        ("while a {\n  while b {\n    c;\n  d;\n}\ne;", &["3:7 missing `}`"]),
        ("while a {\n  while b {\n    c;\n}\ne;", &["3:7 missing `}`"]),
    ];
    let mut wrong = Vec::new();
    for (index, parser) in languages().into_iter().enumerate() {
        let found =
            cases.iter().map(|&(input, right)| (index, input, repairs(parser, input), right));
        wrong.extend(found.filter(|(_, _, found, right)| found != right));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_grammar_without_tokens_is_repaired_in_characters() {
    let json = json();
    assert_eq!(repairs(json, "[1, tru, 3,]"), ["1:8 missing `e`", "1:11 remove this `,`"]);
    assert_eq!(
        repairs(json, r#"{"é" 1; "b": 2}"#),
        ["1:5 missing `:`", "1:7 replace this `;` with `,`"]
    );
    assert_eq!(repairs(json, "[1,,2"), ["1:4 remove this `,`", "1:6 missing `]`"]);
    assert_eq!(
        repairs(json, "{name: 1, 'b': 2}"),
        ["1:2 replace this `name` with `\"name\"`", "1:11 replace this `'b'` with `\"b\"`"]
    );
    assert_eq!(repairs(json, "[1,,2,,3,,4,,5,,6,,7]").len(), 6);
    assert_eq!(repairs(parser("'é' 'ü' '😀'"), "é😀"), ["1:2 missing `ü`"]);
    let (_, errors) = parser(r"b'\xFF' b'a'").parse_recovering("a");
    assert_eq!(errors[0].repair().unwrap().insert_bytes(), b"\xFF");
}

#[test]
fn a_line_of_prose_and_an_open_comment_are_one_error_each() {
    let [parser, _] = languages();
    assert_eq!(
        repairs(parser, "this line is not a program at all and it goes on for quite some time\nlet a = 1; let b = 2;").len(),
        1
    );
    assert_eq!(repairs(parser, "let a = 1; /* a note\nlet b = 2;"), ["1:21 missing `*/`"]);
}

#[test]
fn later_errors_have_their_own_places_and_words() {
    for parser in languages() {
        let (tree, errors) = parser.parse_recovering("let a = 1\nlet b = (2 + );\nf(\n1;");
        let messages: Vec<_> = errors.iter().map(ToString::to_string).collect();
        assert!(
            messages[0].starts_with("line 2, column ")
                && messages[0].ends_with("; missing `;` at line 1, column 10"),
            "{messages:#?}"
        );
        assert!(messages[1].starts_with("line 2, column 14: unexpected ')', expected `expr`, in the `statement` that begins at line 2, column 1"), "{messages:#?}");
        assert!(
            messages[2].ends_with("the '(' at line 3, column 2 is not closed; missing `)`"),
            "{messages:#?}"
        );
        let statements: Vec<_> =
            tree.all("statement").map(|node| (node.as_str(), node.is_repaired())).collect();
        assert_eq!(statements, [("let a = 1", true), ("let b = (2 + );", true), ("f(\n1;", true)]);
        assert!(!tree.get("number").unwrap().is_repaired());
    }
}

#[test]
fn the_hundredth_error_is_the_last() {
    for parser in languages() {
        let input = "let a = f(1, 2) + g(3, 4) + h(5 6);\n".repeat(300);
        let (tree, errors) = parser.parse_recovering(&input);
        assert_eq!(repairs(parser, &input).len(), 100);
        assert_eq!(
            (errors[99].line(), errors[99].repair().unwrap().range().end),
            (100, input.len())
        );
        assert!(
            errors[99]
                .to_string()
                .ends_with("too many errors, so the rest of the input is left out")
        );
        assert_eq!(tree.all("statement").count(), 100);
    }
}

#[test]
fn hopeless_input_still_gets_a_tree() {
    let mut rng = fastrand::Rng::with_seed(0);
    let random: Vec<_> = (0..20_000).map(|_| rng.u8(..)).collect();
    for parser in languages().into_iter().chain([json()]) {
        for input in [&random[..], include_bytes!("../../README.md"), b""] {
            let (_, errors) = parser.parse_recovering(input);
            let mut text = input.to_vec();
            for repair in errors.iter().rev().map(|error| error.repair().unwrap()) {
                text.splice(repair.range(), repair.insert_bytes().to_vec());
            }
            assert!(parser.recognizer().accepts(text) && errors.len() <= 100);
        }
    }
}

#[test]
fn deep_nesting_is_closed_on_a_small_stack() {
    let parser = json();
    crate::on_small_stack(move || {
        let input = "[".repeat(20_000);
        let (tree, errors) = parser.parse_recovering(&input);
        assert_eq!(errors[0].repair().unwrap().insert(), "]".repeat(20_000));
        assert_eq!(tree.all("array").filter(|array| array.is_repaired()).count(), 20_000);
    });
}

#[test]
fn a_limit_or_an_empty_language_leaves_no_nodes_and_no_repair() {
    let shallow = json().with_limits(Limits::default().max_depth(2));
    let doubled: String = (0..40).map(|at| format!("a{at} = a{0} a{0};", at + 1)).collect();
    for (parser, input, count, kind) in [
        (shallow, "[[[[1]]]]", 1, ErrorKind::LimitExceeded),
        (shallow, "[1 2, [[[3]]]]", 2, ErrorKind::LimitExceeded),
        (parser("a = 'a' [];"), "a", 1, ErrorKind::Unexpected),
        (parser(&format!("{doubled} a40 = 'a' | '(' a0 ')';")), "aa", 1, ErrorKind::Incomplete),
    ] {
        let (tree, errors) = parser.parse_recovering(input);
        let last = errors.last().unwrap();
        assert_eq!(
            (tree.children().count(), errors.len(), last.kind(), last.repair()),
            (0, count, kind, None),
            "{input}"
        );
    }
}

#[murex::grammar(
    #![skip(' ')]
    pair = key '=' count ';';
    #[token] key = ('a'..='z')+;
    #[token] count = ('0'..='9')+;
)]
#[derive(Debug, PartialEq)]
struct Pair<'a> {
    key: &'a str,
    count: u8,
}

#[test]
fn a_typed_parse_has_a_value_unless_a_conversion_fails() {
    let kinds = |input| {
        let (value, errors) = Pair::parse_recovering(input);
        (value, Vec::from_iter(errors.iter().map(|error| error.kind())))
    };
    let rejected = ValueErrorKind::Rejected;
    assert_eq!(kinds("a = 1;"), (Some(Pair { key: "a", count: 1 }), vec![]));
    assert_eq!(kinds("a = 1"), (Some(Pair { key: "a", count: 1 }), vec![rejected]));
    assert_eq!(kinds("= 1;"), (Some(Pair { key: "", count: 1 }), vec![rejected]));
    assert_eq!(kinds("a = ;"), (None, vec![rejected, ValueErrorKind::Conversion]));
}
