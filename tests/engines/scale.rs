//! Grammars that are large or hostile to some stage of the back end. Each gets the right answer or
//! a refusal, on an ordinary native stack.

use murex::{ErrorKind, Limits, Recognizer};
use murex_compiler::Compiler;
use murex_compiler::build::Obstacle;

/// `rule` for each `I` below `count`, with `J` for the next number, and then `last`.
fn chain(count: usize, rule: &str, last: &str) -> String {
    let rules =
        (0..count).map(|i| rule.replace('I', &i.to_string()).replace('J', &(i + 1).to_string()));
    rules.collect::<String>() + &format!("r{count} = {last};")
}

fn compile(grammar: String) -> Recognizer {
    Compiler::from_body(grammar).compile().unwrap().recognizer()
}

#[test]
fn chains_of_ten_thousand_rules() {
    for (rule, last, length) in [
        ("rI = 'a' rJ;", "'a'", 10_001),
        ("rI = rJ 'a';", "'a'", 10_001),
        ("rI = 'a' rJ 'a';", "'a'", 20_001),
        ("rI = rJ;", "'a'", 1),
        ("rI = rJ 'a';", "r0 | 'a'", 20_001),
        ("rI = 'a' rJ 'a';", "r0 | 'a'", 20_001),
    ] {
        let recognizer = compile(chain(10_000, rule, last));
        let answers = [length - 1, length, length + 1].map(|n| recognizer.accepts("a".repeat(n)));
        assert_eq!(answers, [false, true, false], "{rule} {last}");
    }
}

#[test]
fn a_long_cycle_of_left_recursion_is_deterministic() {
    let cycle = compile(chain(100, "rI = rJ 'a' | 'b';", "r0 'c'"));
    assert!(cycle.is_deterministic());
    assert!(cycle.accepts(format!("baac{}", "a".repeat(100))) && !cycle.accepts("baaca"));
}

#[test]
fn a_conflict_is_found_before_the_budget_runs_out() {
    for grammar in [
        r#"e = "if " e " then " e " else " e | '(' e ')' | ['a'..='z']+;"#,
        r#"e = e ws ['+' | '/'] ws e | '(' ws e ws ')' | ['a'..='z']+;
           ws = (' ' | "//" [^ '\n']* '\n' | "/*" ([^ '*'] | '*'+ [^ '*' | '/'])* '*'+ '/')*;"#,
    ] {
        let compiled = Compiler::from_body(grammar).compile().unwrap();
        assert!(matches!(compiled.build().obstacle, Some(Obstacle::Conflict { .. })), "{grammar}");
    }
}

#[test]
fn a_union_of_ten_thousand_words() {
    let mut rng = fastrand::Rng::with_seed(1);
    let words: Vec<String> =
        (0..10_100).map(|_| (0..8).map(|_| rng.lowercase()).collect()).collect();
    let (known, unknown) = words.split_at(10_000);
    let union = compile(known.iter().map(|word| format!("{word:?}")).collect::<Vec<_>>().join("|"));
    assert!(union.is_deterministic());
    assert!(known.iter().all(|word| union.accepts(word)));
    assert!(!unknown.iter().any(|word| union.accepts(word)));
}

#[test]
fn forty_levels_of_precedence_in_each_style() {
    let operand = "'(' r0 ')' | 'v'";
    let left = compile(chain(40, r#"rI = rI "<I>" rJ | rJ;"#, operand));
    let right = compile(chain(40, r#"rI = rJ "<I>" rI | rJ;"#, operand));
    let shared = compile(chain(40, r#"rI = rJ "<I>" rJ | rJ "[I]" rJ | rJ;"#, operand));
    assert!(left.is_deterministic() && right.is_deterministic());

    let every_level = (0..40).fold("v".to_owned(), |text, level| format!("{text}<{level}>v"));
    for recognizer in [left, right, shared] {
        assert!(recognizer.accepts(format!("({every_level})<39>((v))<3>({every_level})")));
        assert!(!recognizer.accepts("v<40>v") && !recognizer.accepts("(v<1>)"));
    }
    // In the shared style an operator does not associate.
    assert!(
        left.accepts("v<7>v<7>v") && right.accepts("v<7>v<7>v") && !shared.accepts("v<7>v[7]v")
    );
    assert!(shared.accepts("v<7>v<6>v[7]v"));
}

#[test]
fn the_largest_counts_are_exact() {
    for (grammar, length) in [("'a'{100000}", 100_000), ("('a'{1000}){1000}", 1_000_000)] {
        let error = compile(grammar.into()).validate("a".repeat(length + 1)).unwrap_err();
        assert_eq!((error.offset(), error.expected().allows_end()), (length, true));
    }
}

#[test]
fn a_table_past_the_limit_is_refused() {
    let literal = |length| Compiler::from_body(format!("{:?}", "a".repeat(length))).compile();
    assert!(literal(199_000).unwrap().recognizer().accepts("a".repeat(199_000)));
    for (length, limit) in [(201_000, "200000 stack symbols"), (2_100_000, "2000000 steps")] {
        let message = literal(length).unwrap_err().to_string();
        assert!(message.contains("table size") && message.contains(limit), "{message}");
    }
}

#[test]
fn sets_of_threads_that_never_recur_count_as_work() {
    let hostile = compile("'a'? ".repeat(20_000)).with_limits(Limits::default().max_work(1_000));
    assert_eq!(hostile.validate("a".repeat(20_000)).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

/// With `#![word]` each level has a copy for each way to end, so the threads are some 2²⁰.
#[test]
fn copies_of_many_levels_share_their_threads() {
    let levels = (0..20).map(|n| format!("e{n} = e{0} (\"op{n}\" e{0} | \"is{n}\" '?')*;", n + 1));
    let grammar = format!(
        "#![skip(' ')] #![word(['a'..='z' | '0'..='9'])] s = e0 \"end\"; {}
         e20 = name | '(' e0 ')'; #[token] name = ('a'..='z')+;",
        levels.collect::<String>(),
    );
    let parsed = murex_compiler::Compiler::from_body(grammar).parse().unwrap();
    let compiled = parsed.build(&murex_compiler::build::Config::general_only()).unwrap();
    let terms = (0..5_000).map(|n| format!("name op{} ", n * n % 20));
    let text = terms.collect::<String>() + "(last)end";
    // Learning is counted once it is heavy, and so is each step that is more than a look-up.
    let limits = murex::Limits::default().max_work(text.len() as u64);
    assert_eq!(compiled.recognizer().with_limits(limits).validate(&text), Ok(()));
}
