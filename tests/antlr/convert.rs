//! What `murex convert` prints has the same language and the same trees.

use murex_compiler::Compiler;
use murex_views::sentences::sentences;
use murex_views::{Grammar, convert};

use crate::{converted, parser, tree};

/// Compares the two on sentences of each, and on those less one byte.
pub fn assert_alike(grammar: &Compiler, other: &Compiler, count: usize) {
    let parsers = [parser(grammar), parser(other)];
    for source in [grammar, other] {
        let source = Grammar::read(source).unwrap();
        for (index, sentence) in sentences(&source, 200, 0).unwrap().take(count).enumerate() {
            let mut shorter = sentence.clone();
            if !shorter.is_empty() {
                shorter.remove(index % sentence.len());
            }
            for input in [sentence, shorter] {
                let [own, other] = parsers.map(|parser| tree(parser, &input));
                assert_eq!(own, other, "{} in {grammar:?}", input.escape_ascii());
            }
        }
    }
}

fn text(body: &str) -> String {
    convert::text(&Compiler::from_body(body)).unwrap().0
}

#[test]
fn every_construct_keeps_its_meaning() {
    for body in [
        r#"s = ('a' | "bc"i){2,3} !'x' ([^ b'\n'] - b'\xFF') (_ & [^ 'é']) b"\x80\x81"? | [] | "";"#,
        r#"s = (mu s. '(' s* ')') t #[lazy] t?; t = textbook("μt. 1 + a·t·b") regex(r"\pL\d?");"#,
        "e = e '+' e | #[right] e '^' e | neg:('-' e) | '(' item:e ** ',' ')' | '0' ++ ('.' | ':');",
        r#"#![skip(' ')] #![word(['a'..='z'])] #![tokens(n)] #![keep(n)]
           s = "if" n textbook("a·b*") regex("x+") "É"i; n = ('a'..='c')+ - "ab";"#,
        r#"abnf("s = 1#(a / \"x\" b) 2#3a #2(a a) 0<prose>\na = %x41.42 / %s\"q\" / DIGIT\n\
                 a =/ %x80-FF\nb = 2*LWSP %x100\nb =/ CRLF\nDIGIT =/ \"z\"");"#,
        r#"#![skip(' ')] abnf("s = 1#(%x41.42 / \"ab\") %x30-31 HEXDIG");"#,
        r#"abnf("a = x x\nx = \"1\"") as one; abnf("b = x\nx = \"2\"") as two; a b two::x"#,
        r#"abnf("a = b c\nb = \"1\"\nc = <b, see [X]>") as one; abnf("b = \"3\"");
           #[replace] one::b = one::b '2'?;"#,
        r#"#[notation(gbnf)] ebnf(r"a-1 ::= | [^\n]{1,2} root ::= a-1? . [\x00-a]+");"#,
        r#"ebnf("s = 2 * two words, {'a' | 'b'}-, ({two words} - ), ; two words = 'c' … 'e' - 'd';");"#,
        r#"#[ignore_case] ebnf("<s t> ::= AB { <u> | := }... [ <s t> ]\n<u> ::= ||\n<u> ::= ε");"#,
        r#"#[empty_elements] abnf("s = 1#'a' ';' 2#3('b' 'c')");"#,
        // `k` is in any case between tokens, and as it is written inside one.
        r#"#[ignore_case] ebnf("s ::= 'ab' k T <two words> k ::= 'c' <two words> ::= [^d]
           Char ::= [a-f] @terminals T ::= k 'e' @pass ::= ' '");"#,
        r#"#![lexer] #![skip(' ')] s = "if" n ('"' t '"')?; #[token] n = ('a'..='z')+;
           t = n; #[token] unused = '#'+;"#,
    ] {
        let grammar = Compiler::from_body(body);
        assert_alike(&grammar, &converted(&grammar), 60);
    }
}

#[test]
fn rules_keep_their_order_and_their_comments() {
    let body = "// A licence.\n\n// Loosest first.\ne = e '+' e | e '*' e | n; n = ['0'..='9' | 'a'];\n\
                /* Unused,\n * but kept. */\n_other = [^ 'a'];";
    let expected = "// A licence.\n\n// Loosest first.\ne = e '+' e\n  | e '*' e\n  | n;\n\n\
                    n = ['0'..='9' | 'a'];\n\n// Unused,\n// but kept.\n_other = [^ 'a'];\n\ne\n";
    assert_eq!(text(body), expected);
}

#[test]
fn long_rules_are_broken_to_fit() {
    let words: Vec<_> = (0..300).map(|number| format!("\"word{number}\"")).collect();
    let (row, choice) = (words.join(" "), words.join(" | "));
    let text = text(&format!("s = {row} ({choice})* | '(' ({row} | {choice}) ')';"));
    assert!(text.lines().all(|line| line.len() <= 100), "{text}");
    assert!(text.lines().count() < 600, "{text}");
}

#[test]
fn rules_that_are_incomplete_or_not_reached_from_a_named_start_are_left_out() {
    let grammar = Compiler::from_abnf("a = \"1\"\nb = c\nc = <prose>\nd = a \"2\"\ne = \"3\"");
    let text = |grammar| convert::text(&grammar).unwrap().0;
    assert_eq!(text(grammar.clone()), "a = '1';\nd = a '2';\ne = '3';\n\na\n");
    assert_eq!(text(grammar.clone().start("d")), "a = '1';\nd = a '2';\n\nd\n");
    assert!(convert::text(&grammar.start("b")).is_err());
}
