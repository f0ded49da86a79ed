//! Trees of inputs and grammars that are long, deep or hostile. A parse that took more than linear
//! time on the long ones would pass the work limit.

use std::fmt::Write;

use murex::{ErrorKind, Parser, parser};
use murex_compiler::Compiler;
use murex_compiler::build_tree::TreeConfig;

use crate::{nested, on_small_stack};

const MILLION: usize = 1_000_000;

/// The parser as the macro makes it, and on each of the other engines.
fn engines(grammar: &str) -> [Parser; 3] {
    let compiled = Compiler::from_body(grammar).compile().unwrap();
    let learned = TreeConfig::default().learned();
    [compiled.tree_config(), learned, TreeConfig { max_threads: 0, ..learned }]
        .map(|c| compiled.parser_in(c))
}

/// Counts what is written to it.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

#[test]
fn a_million_brackets_are_parsed_printed_cloned_and_dropped_on_a_small_stack() {
    let parsers = engines("group = '(' group? ')';");
    on_small_stack(move || {
        let input = nested("(", ")", MILLION);
        for parser in parsers {
            let tree = parser.parse(&input).unwrap().clone();
            let ranges = tree.all("group").map(|group| group.range());
            assert!(ranges.eq((0..MILLION).map(|depth| depth..2 * MILLION - depth)));
        }
        let mut length = Length(0);
        write!(length, "{0:#?}{0:?}", parsers[0].parse(&input).unwrap()).unwrap();
        assert!((40 * MILLION..200 * MILLION).contains(&length.0), "{}", length.0);
    });
}

#[test]
fn a_million_terms_however_the_list_is_written() {
    // The end of the second `s` in document order, in bytes from either end of the input.
    let (to_the_left, to_the_right) = (Some((0, 2)), Some((2, 0)));
    for (grammar, second) in [
        ("s = s '+' n | n;", to_the_left),
        ("s = s '+' s | n;", to_the_left),
        ("s = #[right] s '+' s | n;", to_the_right),
        ("s = n '+' s | n;", to_the_right),
        ("s = n | n '+' s;", to_the_right),
        ("s = n ('+' s)?;", to_the_right),
        ("s = n _rest; _rest = \"\" | '+' s;", to_the_right),
        ("s = n ('+' n)*;", None),
        ("s = _front n; _front = s '+' | \"\";", to_the_left),
        ("s = (s '+')? n;", to_the_left),
    ] {
        let parsers = engines(&format!("{grammar} n = '1';"));
        on_small_stack(move || {
            let input = "1+".repeat(MILLION - 1) + "1";
            for parser in parsers {
                let tree =
                    parser.parse(&input).unwrap_or_else(|error| panic!("{grammar}: {error}"));
                assert_eq!(tree.all("n").count(), MILLION, "{grammar}");
                let long = tree.all("s").filter(|s| s.range().len() > 1).nth(1);
                assert_eq!(
                    long.map(|s| (s.range().start, input.len() - s.range().end)),
                    second,
                    "{grammar}"
                );
            }
        });
    }
}

#[test]
fn forty_levels_with_shared_prefixes() {
    let level =
        |i: usize| format!(r#"r{i} = r{j} "<{i}>" r{j} | r{j} "[{i}]" r{j} | r{j};"#, j = i + 1);
    let grammar = (0..40).map(level).collect::<String>() + "r40 = '(' r0 ')' | 'v';";
    let parser = Compiler::from_body(grammar).compile().unwrap().parser();
    let every_level = (0..40).fold("v".to_owned(), |text, level| format!("{text}[{level}]v"));
    let input = (0..200).fold(every_level.clone(), |text, _| format!("({text})<7>({every_level})"));
    let tree = parser.parse(&input).unwrap();
    assert_eq!(tree.all("r40").filter(|operand| operand.as_bytes() == b"v").count(), 41 * 201);
    assert_eq!(tree.get("r7").unwrap().children().count(), 2);
}

#[test]
fn readings_that_pile_up_cost_little_if_the_first_is_right() {
    let dangling = parser!(s = 'i' s ('e' s)? | 'x';);
    let input = "i".repeat(100_000) + "xex";
    let innermost = dangling.parse(&input).unwrap().all("s").nth(99_999).map(|s| s.as_str());
    assert_eq!(innermost, Some("ixex"));
}

#[test]
fn exponentially_many_empty_nodes_meet_the_limit() {
    let rules: String = (0..60).map(|i| format!("r{i} = r{j} r{j};", j = i + 1)).collect();
    let grammar = Compiler::from_body(rules + "r60 = \"\";");
    let error = grammar.compile().unwrap().parser().parse("").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    assert_eq!(
        grammar.keep(["r3"]).compile().unwrap().parser().parse("").unwrap().children().count(),
        8
    );
}

#[test]
fn long_chains_of_rules_and_large_counts() {
    for (rule, length) in [("rI = 'a' rJ;", 10_001), ("rI = rJ 'a';", 10_001), ("rI = rJ;", 1)] {
        for last in ["'a'", "r0 'b' | 'a'"] {
            let rules = (0..10_000)
                .map(|i| rule.replace('I', &i.to_string()).replace('J', &(i + 1).to_string()));
            let grammar =
                Compiler::from_body(format!("{} r10000 = {last};", rules.collect::<String>()));
            let (parser, input) = (grammar.compile().unwrap().parser(), "a".repeat(length));
            assert_eq!(parser.parse(&input).unwrap().get("r10000").unwrap().as_str(), "a");
        }
    }
    let (parser, input) = (parser!(#![compact] row = 'a'{1000}; row{0,1000}), "a".repeat(MILLION));
    assert_eq!(parser.parse(&input).unwrap().children().count(), 1000);
}

#[test]
fn a_grammar_too_large_for_trees_says_so() {
    let counts: String = (0..30).map(|less| format!("(_none{{0,{}}})", 100_000 - less)).collect();
    let compiled = Compiler::from_body(format!("_none = \"\"; 'a' {counts}")).compile().unwrap();
    assert!(compiled.parser().parse("a").unwrap_err().to_string().contains("too large for a tree"));
    assert_eq!(compiled.parser().parse("b").unwrap_err().kind(), ErrorKind::Unexpected);
}
