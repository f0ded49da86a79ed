//! A lexer's cases with known answers: ties, modes, errors, warnings, and the steps that it takes.

use std::fmt::Write;
use std::ops::Range;

use murex::{ErrorKind, Limits, Parser, Wanted, murex, parser};
use murex_compiler::Compiler;
use murex_runtime::private::lexer::tokens;
use murex_runtime::private::{Progress, searcher};

static SCRIPT: Parser = parser! {
    #![lexer]
    #![skip(space | line | block)]
    #![keep_skipped(line)]

    script    = statement*;
    statement = "let" (name | "type") '=' value ';';
    value     = value '<' value | value "<<" value | value '/' value | value '*' value
              | name #[adjacent] '(' ')' | name | number | string | template;
    template  = '`' (text | "${" value '}')* '`';

    #[token] name   = regex("[a-z][a-z0-9]*");
    #[token] number = ('0'..='9')+;
    #[token] string = '"' [^ '"' | '\n']* '"';
    #[token] #[push(quoted)] _open = '`';
    #[token] #[mode(quoted)] #[pop] _close = '`';
    #[token] #[mode(quoted)] #[push(default)] _hole = "${";
    #[token] #[pop] _end = '}';
    #[token] #[mode(quoted)] text = [^ '`' | '$']+;
    space = [' ' | '\n']+;
    line  = "//" [^ '\n']*;
    block = "/*" (block | !"/*" !"*/" _)* "*/";
};

fn message(input: &str) -> String {
    SCRIPT.recognizer().validate(input).unwrap_err().to_string()
}

fn messages(body: &str) -> Vec<String> {
    let all = |each: &[murex_compiler::Diagnostic]| each.iter().map(|one| one.message()).collect();
    match Compiler::from_body(body).compile() {
        Ok(compiled) => all(compiled.warnings()),
        Err(error) => all(error.diagnostics()),
    }
}

#[test]
fn the_longest_match_wins_and_then_a_literal() {
    let script = SCRIPT.recognizer();
    assert!(script.accepts("let lets = a<<1;let type=2;"));
    assert!(!script.accepts("let let = 1;") && !script.accepts("letx = 1;"));
    assert!(!script.accepts("let x = a < < 1;") && !script.accepts("let x = type;"));
    assert!(script.accepts("let x = f( );") && !script.accepts("let x = f ();"));

    // A pattern is no literal, and comes after the rules that are defined before its own.
    let late =
        murex!(#![lexer] #[token] name = ('a'..='z')+; last = regex("if|IF"); name | '!' last);
    assert!(late.accepts("if") && !late.accepts("!if") && late.accepts("!IF"));

    let each = murex!(#![lexer] ['a' | 'b'] 'a' ['a'..='z']);
    assert!(each.accepts("aaa") && each.accepts("baz") && !each.accepts("bba"));
}

#[test]
fn a_tree_has_tokens_and_kept_skipped_text_as_leaves() {
    let tree = SCRIPT.parse("// a\nlet x = `b ${ 1 // c\n}`; /* d /* e */ */").unwrap();
    let outline = r#"line 0..4 "// a"
script 5..29
  statement 5..29
    name 9..10 "x"
    value 13..28
      template 13..28
        text 14..16 "b "
        value 19..20
          number 19..20 "1"
        line 21..25 "// c""#;
    assert_eq!(format!("{tree:#?}"), outline);
}

#[test]
fn an_error_is_at_a_token_and_names_tokens() {
    let error = SCRIPT.parse("let x = 1;\nlet  let = 2;").unwrap_err();
    assert_eq!((error.kind(), error.range(), error.column()), (ErrorKind::Unexpected, 16..19, 6));
    assert_eq!(error.wanted(), [Wanted::Rule("name".into()), Wanted::Literal("type".into())]);
    assert!(error.expected().contains(b't') && !error.expected().contains(b'='));
    assert_eq!(
        error.to_string(),
        "line 2, column 6: unexpected \"let\", expected `name` or \"type\", in the `statement` \
         that begins at line 2, column 1"
    );
    let error = SCRIPT.parse("let x = ").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Incomplete, 8));
    assert_eq!(error.wanted(), [Wanted::Rule("value".into())]);
}

#[test]
fn text_that_is_no_token_has_a_clear_error() {
    assert_eq!(
        message("let x é"),
        "line 1, column 7: unexpected 'é', expected '=': no token begins with it"
    );
    assert!(
        message("let x = \"ab\n;")
            .starts_with("line 1, column 9: this `string` is not closed on its line")
    );
    assert!(message("let x = \"ab").starts_with("line 1, column 9: this `string` is not closed,"));
    for comment in ["/* a", "/* /* a */ b"] {
        let message = message(&format!("let x = 1 {comment}"));
        assert!(
            message.ends_with("the `block` that begins at line 1, column 11 is not closed"),
            "{message}"
        );
    }
    let pop = message("let x = 1; }");
    assert!(
        pop.starts_with("line 1, column 12: unexpected '}'") && pop.ends_with("none to go back to")
    );

    let nest = murex!(#![lexer] #[token] t = 'b' t? 'a';);
    let kind = |input| nest.validate(input).unwrap_err().kind();
    assert_eq!([kind("bba"), kind("bbc")], [ErrorKind::Incomplete, ErrorKind::Unexpected]);

    let kind = |input| SCRIPT.parse(input).unwrap_err().kind();
    assert_eq!(
        [kind("let x = \"ab"), kind("let \"ab")],
        [ErrorKind::Incomplete, ErrorKind::Unexpected]
    );
}

#[test]
fn a_stream_fails_at_the_chunk_that_ends_the_token() {
    let mut stream = SCRIPT.recognizer().stream();
    stream.feed("let le").unwrap();
    assert!(stream.expected().contains(b'x') && stream.expected().contains(b'='));
    stream.feed("t").unwrap();
    assert_eq!(stream.clone().feed(" ").unwrap_err().offset(), 4);
    stream.feed("s = 1").unwrap();
    assert!(!stream.is_accepting() && stream.clone().feed(";").is_ok());
    // Nothing can go on with a `;`, so there is no need to wait.
    assert_eq!(stream.feed(";;").unwrap_err().offset(), 13);
}

#[test]
fn modes_nest_within_the_depth_limit() {
    let nest = murex!(#![lexer] #[token] #[push(default)] open = '('; open*);
    let error = nest.with_limits(Limits::default().max_depth(3)).validate("((((").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::LimitExceeded, 3));
}

#[test]
fn a_token_that_never_wins_is_named_with_those_that_do() {
    let never = |body: &str| messages(&format!("#![lexer] {body}"));
    assert_eq!(
        never("#[token] a = 'a'..='m'; #[token] b = 'n'..='z'; #[token] c = 'k'..='p'; a b c"),
        ["the token `c` can never be produced: `a`, `b` take all its texts"]
    );
    assert_eq!(
        never(r#"#[token] name = ('a'..='z')+; name regex("if")"#),
        [r#"the token "if" can never be produced: `name` takes all its texts"#]
    );
    assert_eq!(
        never(r#"#[token] boolean = "true" | "false"; boolean "true" "false""#),
        [r#"the token `boolean` can never be produced: "true", "false" take all its texts"#]
    );
    assert!(never("#[token] a = 'a'+; #[token] b = 'a'+ 'b'?; a b").is_empty());
    assert!(never("#[token] #[push(m)] a = 'a'; #[token] #[mode(m)] b = 'a'; a b").is_empty());
}

#[test]
fn mistakes_are_refused_or_warned_of() {
    for (body, message) in [
        ("#[token] #[pop] a = 'a';", "this attribute needs a lexer"),
        ("#![lexer] #[pop] a = 'a';", "this attribute applies to a token rule"),
        ("#![lexer] #[token] #[push(m)] a = 'a';", "no token is in the mode `m`"),
        ("#![lexer] #[token] #[as(b)] a = 'a'; b = 'b'; a b", "`b` is no token rule"),
        ("#![lexer] #[spaced] a = 'a';", "`#[spaced]` is for grammars without a lexer"),
        ("#![lexer] #![word('a')] 'a'", "`#![word(…)]` has no effect with a lexer"),
        ("#![lexer] #![skip(a)] #[token] a = 'a'; a?", "`a` is skipped, so no rule can match it"),
        ("#![keep_skipped(a)] a = 'a';", "there is no skipped rule `a`"),
        (
            "#![lexer] #![skip(a+)] #![keep_skipped(a)] a = 'a'; 'b'",
            "`a` is just a part of a skipped token",
        ),
        (
            "#![lexer] #![keep(b)] #[token] a = b b; b = 'b';",
            "`b` is used inside tokens alone, and has no nodes",
        ),
        (
            "#![lexer] regex(\"[ab]*a[ab]{20}\")",
            "the lexer has more than the limit of 60000 states",
        ),
    ] {
        assert_eq!(messages(body), [message], "{body}");
    }
}

#[test]
fn a_grammar_that_skips_without_a_lexer_is_pointed_to_one() {
    let body = "#![deterministic] #![skip(' ')] p = 'a' p 'a' | 'b' p 'b' | \"\";";
    let help =
        |body: &str| Compiler::from_body(body).compile().unwrap_err().diagnostics()[0].help();
    assert!(
        help(body).contains("#![lexer]")
            && !help(&format!("#![lexer] {body}")).contains("#![lexer]")
    );
}

/// The steps for each byte of `unit`, repeated, and then `tail`. All of that must be tokens.
fn steps(body: &str, unit: &str, tail: &str, times: usize) -> u64 {
    let recognizer =
        Compiler::from_body(format!("#![lexer] {body}")).compile().unwrap().recognizer();
    let (input, mut end) = (unit.repeat(times) + tail, 0);
    let steps = tokens(recognizer, input.as_bytes(), |batch| {
        end = batch.last().map_or(end, |last| last.end)
    });
    assert_eq!(end, input.len(), "{body}");
    steps / input.len() as u64
}

#[test]
fn lexing_is_linear() {
    let comment = |body| format!("#![skip(' ' | c)] c = {body}; ['/' | '*']*");
    let flat = comment(r#""/*" (!"*/" _)* "*/""#);
    let nested = comment(r#""/*" (c | !"/*" !"*/" _)* "*/""#);
    let ambiguous = comment(r#""/*" (c | !"*/" _)* "*/""#);
    for (body, unit, tail) in [
        ("#[token] a = 'a'; #[token] b = 'a'* 'b'; (a | b)*", "a", ""),
        ("#[token] a = 'a'; #[token] b = ('a'{7})* 'b'; (a | b)*", "a", ""),
        ("#[token] a = 'a' !('a'* 'b'); a*", "a", ""),
        (&flat, "/* ", ""),
        (&nested, "/* ", ""),
        (&nested, "/* ", "*/"),
        (&nested, "/* /* */ ", ""),
        (&ambiguous, "/* ", ""),
        (&ambiguous, "/* ", "*/"),
        (&ambiguous, "/*", &"*/".repeat(2_000)),
        (&ambiguous, "/* /* */ ", ""),
        (&comment(r#""/*" #[lazy] (c | _)* "*/""#), "/* /* */ ", ""),
        // Each start reads to its own closing bracket, and fails there.
        ("#[token] t = p '!'; p = '(' p* ')'; (t | ['(' | ')'])*", "(()", &")".repeat(8_000)),
    ] {
        let [small, large] = [2_000, 8_000].map(|times| steps(body, unit, tail, times));
        assert!(
            large <= small + 1 && large < 64,
            "{body} on {unit:?}: {small}, {large} steps a byte"
        );
    }
}

#[test]
fn a_search_is_linear_in_long_tokens_and_in_long_failures() {
    let body = "#![lexer] #![skip(' '+)] #[token] name = ('a'..='z')+; name ('+' name)* ';'";
    let recognizer = Compiler::from_body(body).compile().unwrap().recognizer();
    for unit in [" ", "a", "a + "] {
        let (mut searcher, input) = (searcher(recognizer), unit.repeat(20_000));
        assert_eq!(
            searcher.find(input.as_bytes(), 0, true).unwrap(),
            Progress::Pending(input.len())
        );
        assert!(searcher.steps() < 400 * input.len() as u64, "{unit:?}: {}", searcher.steps());
    }
    // A match is a sentence by itself, so it may begin or end inside a token of the text.
    let short = murex!(#![lexer] #![skip(' ')] #[token] name = ('a'..='z')+; name "in");
    assert_eq!(short.find_iter("1 go inside").collect::<Vec<_>>(), [Range { start: 1, end: 7 }]);
}

#[test]
fn two_thousand_keywords_in_any_case_are_told_apart() {
    let word = |number: usize| -> String {
        let mixed = number * 7919 % 100_003;
        (0..4 + number % 6)
            .map(|place| {
                (b'a' + ((mixed / 26_usize.pow(place as u32 % 4) + place) % 26) as u8) as char
            })
            .collect()
    };
    let mut body =
        String::from("#![lexer] #![skip(' ')] #[token] name = regex(\"[a-zA-Z]+\"); (name");
    (0..2000)
        .step_by(2)
        .for_each(|at| write!(body, " | {:?}i {:?}i", word(at), word(at + 1)).unwrap());
    let pairs = Compiler::from_body(body + ")*").compile().unwrap().recognizer();
    let text = |at: usize, next: usize| format!("{} {} x", word(at).to_uppercase(), word(next));
    for at in (0..1998).step_by(54) {
        assert!(pairs.accepts(text(at, at + 1)));
        let error = pairs.validate(text(at, at + 3)).unwrap_err();
        assert_eq!(
            (error.offset(), error.wanted()),
            (word(at).len() + 1, &[Wanted::Literal(word(at + 1))][..])
        );
    }
}
