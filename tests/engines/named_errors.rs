//! A parser's errors, in the grammar's own words.

use murex::{Limits, Parser, Wanted, parser};

static PROGRAM: Parser = parser! {
    #![keep(statement, block, name, space)]
    statement = "if" space name space block (space "else" space block)? | name ';';
    block     = '{' space? (statement space?)* '}';
    name      = ('A'..='Z' | 'É')+;
    space     = [' ' | '\n']+;
};

#[track_caller]
fn message(parser: Parser, input: &str) -> String {
    parser.parse(input).unwrap_err().to_string().split_once(": ").unwrap().1.to_owned()
}

#[test]
fn rules_and_whole_literals_are_named() {
    for (input, words) in [
        ("?", "unexpected '?', expected `statement`"),
        (
            "if A {} ?",
            r#"unexpected '?', expected "else" or white space, in the `statement` that begins at line 1, column 1"#,
        ),
        (
            "if A {} els",
            r#"unexpected end of input, expected the rest of "else", in the `statement` that begins at line 1, column 1"#,
        ),
        (
            "if É {\n  if B {\nC;",
            "unexpected end of input, expected `statement`, white space or '}', in the `block` that begins at line 2, column 8: its '{' is not closed",
        ),
        (
            "if A {È",
            "unexpected 'È', expected `statement`, white space or '}', in the `block` that begins at line 1, column 6",
        ),
        (
            "AB?",
            "unexpected '?', expected ';', 'A'..='Z' or 'É', in the `statement` that begins at line 1, column 1",
        ),
    ] {
        assert_eq!(message(PROGRAM, input), words);
    }
    let method = parser!(#![keep()] abnf("request = (\"get\" / %s\"PUT\") SP"););
    assert_eq!(message(method, "x"), r#"unexpected 'x', expected "PUT" or "get""#);
}

#[test]
fn a_rule_that_may_have_ended_is_not_open() {
    let error = PROGRAM.parse("if A {if B {}?").unwrap_err();
    let open: Vec<_> = error.open_rules().iter().map(|open| (open.name(), open.offset())).collect();
    assert_eq!(open, [("statement", 0), ("block", 5)]);
    let rule = |name: &str| Wanted::Rule(name.into());
    assert_eq!(error.wanted(), [rule("space"), rule("statement"), Wanted::Byte(b'}')]);
    assert!(PROGRAM.recognizer().validate("?").unwrap_err().wanted().is_empty());
}

#[test]
fn a_typed_value_has_the_same_words() {
    #[murex::grammar(pair = key '=' value; key = 'k'; value = '0'..='9';)]
    struct Pair {
        value: u8,
    }
    assert_eq!(Pair::parse("k=7").unwrap().value, 7);
    assert!(Pair::parse("k=").err().unwrap().to_string().ends_with("expected `value`"));
}

#[test]
fn long_and_deep_inputs_are_explained_within_the_limits() {
    let list = parser!(list = '[' (list | '1')* ']';);
    let (long, deep) = (format!("[{}", "[1]".repeat(300_000)), "[".repeat(200_000));
    assert_eq!(list.parse(&long).unwrap_err().open_rules().len(), 1);
    assert_eq!(list.parse(&deep).unwrap_err().open_rules().len(), 200_000);

    let hasty = list.with_limits(Limits::default().max_work(1_000));
    assert_eq!(hasty.parse(&long).unwrap_err().open_rules().len(), 1);
    // All readings of this are cubic.
    let sum = parser!(e = e '+' e | '1';).with_limits(Limits::default().max_work(10_000_000));
    assert!(
        message(sum, &"1+".repeat(100_000)).starts_with("unexpected end of input, expected `e`")
    );
}

static SPACED: Parser = parser! {
    #![keep(name, sum)]
    #![skip(' ' | '\n' | "/*" (!"*/" _)* "*/")]
    #![word(['a'..='z'])]
    statement = "let" name '=' sum ';' | "if" sum statement;
    sum = name (sign name)*;
    sign = '+' | '-';
    #[token] name = ('a'..='z')+ - ("let" | "if");
};

#[test]
fn a_comment_that_is_left_open_is_found() {
    for (input, place) in [
        ("/* one\nlet x = y;", "line 1, column 1"),
        ("let x = y /* one */\n /* two;", "line 2, column 2"),
    ] {
        let words = "unexpected end of input, expected any character, in the skipped text";
        assert_eq!(message(SPACED, input), format!("{words} that begins at {place}"));
    }
    let error = SPACED.parse("let x = y + /*").unwrap_err();
    assert_eq!(error.open_rules().iter().map(|open| open.name()).collect::<Vec<_>>(), ["sum"]);
}

#[test]
fn a_token_that_begins_like_a_comment_is_offered_once() {
    let product = parser! {
        #![skip(' ' | "/*" (!"*/" _)* "*/")]
        #![keep(sign)]
        sign = '*' | '/';
        '1' (sign '1')* ';'
    };
    assert_eq!(message(product, "1 x"), "unexpected 'x', expected `sign` or ';'");
}

#[test]
fn a_keyword_in_the_place_of_a_name_is_said_to_be_none() {
    assert!(message(SPACED, "let if = x;").ends_with(r#"column 5: "if" is no `name`"#));
    assert!(message(SPACED, "let x = y + let;").ends_with(r#"column 13: "let" is no `name`"#));
    assert!(!message(SPACED, "let x = ifs?").contains("is no"));
}

fn compiled(body: &str) -> Parser {
    murex_compiler::Compiler::from_body(body).compile().unwrap().parser()
}

#[test]
fn a_long_list_keeps_what_closes_and_says_where_that_was_opened() {
    let signs = ["+", "-", "*", "/", "%", "<", ">", "==", "&", "|", "^", "and", "or", "in", "is"];
    let rules: String = (0..).zip(signs).map(|(at, sign)| format!("o{at} = {sign:?};")).collect();
    let any = Vec::from_iter((0..signs.len()).map(|at| format!("o{at}"))).join(" | ");
    let body = format!("#![skip(' ')] e = e ({any}) e | 'f' '(' e ** ',' ')' | 'a' | 'b'; {rules}");
    for options in ["", "#![lexer]"] {
        let message = message(compiled(&format!("{options} {body}")), "f(a, b");
        assert!(message.starts_with("unexpected end of input, expected ')', ',', `o"), "{message}");
        assert!(message.matches('`').count() <= 12, "{message}");
        assert!(message.ends_with("the '(' at line 1, column 2 is not closed"), "{message}");
    }
}

#[test]
fn a_bracket_in_a_string_or_a_comment_is_not_the_open_one() {
    for parser in crate::recovery::languages() {
        let message = message(parser, r#"f(g(1), "(\"(" /* ( */;"#);
        assert!(message.ends_with("the '(' at line 1, column 2 is not closed"), "{message}");
    }
}

#[test]
fn a_string_that_is_not_closed_says_where_it_begins() {
    let [_, parser] = crate::recovery::languages();
    let start = "the `string` that begins at line 1, column 8 is not closed";
    assert_eq!(
        message(parser, r#"f("a", "b\"c"#),
        format!("unexpected end of input, expected '\"': {start}")
    );
    assert!(message(parser, "f(\"a\", \"b);\n").ends_with(&format!("{start} on its line")));
    let unnamed = compiled(r#"'x' '\'' [^ '\'']* '\'' ' ' [^ '\n']* '\n'"#);
    assert!(
        message(unnamed, "x'a")
            .ends_with("the string that begins at line 1, column 2 is not closed")
    );
    assert!(message(unnamed, "x'a' b").ends_with("expected any character"));
}

#[test]
fn after_a_word_comes_what_a_space_would_allow() {
    let head = "#![skip(' ')] #![word(['a'..='z'])]";
    let name = "#[token] name = ('a'..='z')+;";
    let binding = compiled(&format!(r#"{head} {name} "let" name ';'"#));
    assert_eq!(message(binding, "let;"), "unexpected ';', expected `name`");
    assert_eq!(binding.parse("let;").unwrap_err().wanted(), [Wanted::Rule("name".into())]);
    assert_eq!(message(binding, "letx;"), "unexpected 'x', expected ' '");
    let part = compiled(&format!(r#"{head} {name} mode = "on" | "off"; "[Part" name mode ']'"#));
    assert!(
        message(part, "[Part one]").starts_with("unexpected ']', expected `mode` or 'a'..='z'")
    );
}

#[test]
fn a_reserved_word_in_the_place_of_a_name_is_marked() {
    let [_, parser] = crate::recovery::languages();
    for (input, word) in [("let let;", "let"), ("let goto;", "goto"), ("f(a, while b);", "while")] {
        let error = parser.parse(input).unwrap_err();
        assert!(error.to_string().ends_with(&format!("{word:?} is no `name`")), "{error}");
        assert_eq!((&input[error.range()], error.offset()), (word, error.range().end));
    }
}

#[test]
fn a_described_rule_is_spoken_of_in_its_own_words() {
    let body = r#"
        #![skip(' ')] #![keep(sum, item)]
        #[describe("a sum")] sum = item (sign item)* ';';
        #[describe("an operator")] sign = '+' | "--" | times;
        times = '*';
        item = digits | 'x';
        #[describe("a number")] #[token] digits = '0'..='9';
        '=' sum | '#' digits
    "#;
    for options in ["", "#![lexer]"] {
        let parser = compiled(&format!("{options} {body}"));
        assert_eq!(
            message(parser, "=1 x"),
            "unexpected 'x', expected an operator or ';', in the sum that begins at line 1, column 2"
        );
        assert_eq!(message(parser, "#"), "unexpected end of input, expected a number");
        let kept = compiled(&format!("{options} {}", body.replace("keep(", "keep(sign, digits, ")));
        let repair = |input| kept.parse_recovering(input).1[0].repair().unwrap().to_string();
        assert_eq!(
            (repair("#"), repair("=1 x;")),
            ("missing number".into(), "missing operator".into())
        );
        assert_eq!(parser.parse("=1+2;").unwrap().all("sign").count(), 0);
    }
}
