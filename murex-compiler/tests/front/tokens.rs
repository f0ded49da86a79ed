//! `#![skip]`, `#![word]`, tokens and `#[ignore_case]`.

use murex_compiler::Compiler;

use crate::support::{body, language, one_error, warnings};

const LET: &str = r#"
    #![skip(space)]
    #![word(['a'..='z' | '0'..='9' | '_'])]
    statement = "let" name '=' number ';';
    #[token] name = ('a'..='z')+ - "let";
    #[token] number = ('0'..='9')+;
    space = ' ' | '\n' | "/*" (!"*/" _)* "*/";
"#;

/// Each node's name and text, in document order.
fn nodes(grammar: Compiler, input: &str) -> Vec<String> {
    let tree = grammar.compile().unwrap().parser().parse(input).unwrap();
    let (mut pending, mut nodes): (Vec<_>, _) = (tree.children().collect(), Vec::new());
    pending.reverse();
    while let Some(node) = pending.pop() {
        nodes.push(format!("{} {}", node.name(), node.as_str()));
        pending.extend(node.children().collect::<Vec<_>>().into_iter().rev());
    }
    nodes
}

#[test]
fn text_is_skipped_between_tokens_and_words_stay_apart() {
    let members = ["let x=1;", " let/**/lets\n= 12 ; /* ; */"];
    language(
        body(LET),
        &members,
        &["letx=1;", "let let=1;", "let x y=1;", "let x=1 2;", "l et x=1;"],
    );
    assert!(warnings(body(LET)).is_empty());
    language(body("#![skip(' ')] regex(\"a+\") \"b\"i ['c' | 'd']*"), &["aa B c d"], &["a ab"]);
    language(body("#![skip(' ')] #![skip('.')] 'a'*"), &["", " .", ".a a"], &["b"]);
    language(body("#![word(regex(r\"\\w\"))] _ _"), &["é.", "..", "€é"], &["éж", "a1"]);
}

#[test]
fn skipped_text_may_nest_and_may_begin_like_a_word() {
    let nested = r#"#![skip(' ' | c)] s = !keyword name (name - keyword); keyword = "if" | "in";
        #[token] name = ('a'..='z')+; c = '(' c* ')';"#;
    language(body(nested), &["a(()) b", "a ifs"], &["if b", "a ( b"]);
    let dashes = r#"#![skip("--" 'c'* '.')] #![word(['a' | '-'])] 'a' ['a' | '-']"#;
    language(body(dashes), &["a--c.a", "a--.-"], &["aa", "a-"]);
}

#[test]
fn a_right_side_of_several_tokens_skips_too() {
    let text = r#"#![skip(' ')] #![word('a'..='z')]
        s = !("not" "in") word+; #[token] word = ('a'..='z')+;"#;
    language(body(text), &["notin", "not on", "in not"], &["not in", " not  inn"]);
}

#[test]
fn nodes_have_no_skipped_text_at_their_ends() {
    let expected = ["statement let x /* y */ = 1 ;", "name x", "number 1"];
    assert_eq!(nodes(body(LET), " let x /* y */ = 1 ; /* z */ "), expected);
    let sum = "#![skip(' ')] e = e '+' e | e '*' e | e '!' | '1';";
    assert_eq!(
        nodes(body(sum), " 1 * 1 ! + 1 ")[..4],
        ["e 1 * 1 ! + 1", "e 1 * 1 !", "e 1", "e 1 !"]
    );
    let both = "#![skip(' ')] s = pair t; #[token] t = '<' pair '>'; pair = 'a' 'b';";
    assert_eq!(nodes(body(both), "a b <ab> "), ["s a b <ab>", "pair a b", "t <ab>", "pair ab"]);
}

#[test]
fn included_rules_become_tokens_and_ignore_case() {
    let abnf = r#"abnf("s = %s\"set\" id \"==\" %x30.31 CRLF\nid = %s\"x\" 1*DIGIT");"#;
    let grammar = |attribute| body(&format!("#![skip(' ')] #![tokens(id)] {attribute} {abnf}"));
    let others = ["set x 1==01\r\n", "set x1= =01\r\n", "set x1==0 1\r\n", "set x1==01\r \n"];
    language(grammar(""), &["set x12 == 01 \r\n"], &[&others[..], &["SET x1==01\r\n"]].concat());
    language(grammar("#[ignore_case]"), &["SET x1==01\r\n"], &["set X1==01\r\n"]);
    let ebnf =
        r#"#[ignore_case] ebnf("s ::= 'a' [b] (T - 'if') @terminals T ::= [a-zA-Z]+ 'x'?"); s 'z'"#;
    language(body(ebnf), &["AbIz"], &["aBiz", "abIFz", "abiZ"]);
    let replaced = r#"#![skip(' ')] ebnf("s ::= T @terminals T ::= 'a'"); #[replace] T = 'b' 'c';"#;
    language(body(replaced), &[" bc "], &["b c"]);
}

#[test]
fn messages_do_not_offer_skipped_text() {
    let text = r#"#![skip([' ' | '\n' | '\u{A0}'] | "/*" (!"*/" _)* "*/")]
        sum = number ('/' number)? ';'; #[token] number = '1' | '(' ' ' ')';"#;
    let parser = body(text).compile().unwrap().parser();
    let error = |input| parser.recognizer().validate(input).unwrap_err();
    assert_eq!(error(" ?").expected().to_string(), "'(' or '1'");
    assert!(b" \n/\xC2".iter().all(|&byte| error(" ?").expected().contains(byte)));
    assert_eq!(error("1 ?").expected().to_string(), "'/' or ';'");
    assert_eq!(error("1;?").expected().to_string(), "end of input");
    assert_eq!(error("(?").expected().to_string(), "' '");
    assert_eq!(error("/?").expected().to_string(), "'*'");
    assert_eq!(
        parser.parse("1 / ?").unwrap_err().to_string(),
        "line 1, column 5: unexpected '?', expected `number`, in the `sum` that begins at line 1, column 1",
    );
    let error = body(LET).compile().unwrap().parser().parse("let let = 1;").unwrap_err();
    assert_eq!((error.offset(), error.open_rules().last().unwrap().name()), (7, "name"));
}

#[test]
fn mistakes() {
    for (text, place, words) in [
        ("#![skip] 'a'", "#![skip]", "one expression"),
        ("#![word = 'a'] 'a'", "#![word = 'a']", "one expression"),
        ("#![skip(spce)] s = 'a'; space = ' ';", "spce", "`space`"),
        ("#![tokens(nme)] name = 'a';", "nme", "`name`"),
        ("s = 'a'; #![skip(' ')]", "#![skip(' ')]", "before all items"),
        ("#[token] 'a'", "#[token]", "applies to a rule"),
        ("#[ignore_case] s = 'a';", "#[ignore_case]", "applies to an include"),
        ("#[bytes] ebnf(\"s ::= 'a'\");", "#[bytes]", "applies to ABNF"),
    ] {
        one_error(body(text), place, words);
    }
}
