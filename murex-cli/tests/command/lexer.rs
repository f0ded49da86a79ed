//! Each subcommand on a grammar with a lexer.

use crate::run::murex;

const LANGUAGE: &str = r##"
    #![lexer]
    #![skip(space | comment)]
    program   = statement*;
    statement = "let"i name '=' value ';';
    value     = value ['+' | '<'] value | name #[adjacent] '(' ')' | name | '"' (text | '{' value '}')* '"';
    #[token] name = regex(r"\p{L}+");
    #[token] #[push(string)] _open = '"';
    #[token] #[mode(string)] #[pop] _close = '"';
    #[token] #[mode(string)] #[push(default)] _hole = '{';
    #[token] #[pop] _end = '}';
    #[token] #[mode(string)] text = [^ '"' | '{']+;
    space   = [' ' | '\n']+;
    comment = '#' [^ '\n']* | "(*" (comment | !"(*" !"*)" [^ '#'])* "*)";
"##;

#[test]
fn generated_sentences_are_sentences_and_take_every_alternative() {
    let generated =
        murex(&["generate", "-e", LANGUAGE, "--json", "--count", "200"], "").exits(0).sentences();
    let recognizer = murex_compiler::Compiler::from_body(LANGUAGE).compile().unwrap().recognizer();
    assert!(
        generated.len() == 200
            && generated.iter().all(|text| text.len() <= 256 && recognizer.accepts(text))
    );
    let all = String::from_utf8(generated.concat()).unwrap();
    assert!(["+", "<", "()", "{", "#"].iter().all(|part| all.contains(part)), "{all}");

    // Two names cannot touch, and nothing can stand between them.
    let stuck = "#![lexer] #[token] name = ('a'..='z')+; name name";
    murex(&["generate", "-e", stuck], "").exits(1).says("no sentence was found");
}

#[test]
fn skipped_rules_are_kept_on_request() {
    let outline = "name 4..5 \"x\"\ncomment 6..13 \"(* a *)\"\nname 15..16 \"y\"\n";
    let arguments = ["parse", "-e", LANGUAGE, "--keep", "name", "--keep-skipped", "comment"];
    assert_eq!(murex(&arguments, "let x (* a *)= y;").exits(0).text(), outline);
    murex(&["parse", "-e", LANGUAGE, "--keep-skipped", "value"], "")
        .exits(2)
        .says("no skipped rule `value`");
}

#[test]
fn a_fault_is_shown_at_the_start_of_a_token_of_any_length() {
    let input = "let x = y;\n".repeat(200_000) + "let (*" + &"a\n".repeat(1_500_000);
    let outcome = murex(&["check", "-e", LANGUAGE], &input).exits(1);
    outcome
        .says("<stdin>:200001:5")
        .says("the `comment` that begins at line 200001, column 5 is not closed");
    murex(&["check", "-e", LANGUAGE], "let LET")
        .exits(1)
        .says("unexpected \"LET\"")
        .says("^^^ expected `name`");
}

#[test]
fn matches_are_found_across_reads() {
    let statement = "#![lexer] #![skip(' ')] #[token] name = ('a'..='z')+; \"let\" name ';'";
    let text = "?let purple;".repeat(30_000);
    assert_eq!(murex(&["find", "-e", statement, "--count"], text).exits(0).text(), "30000\n");
}

#[test]
fn views_name_tokens() {
    let pair = "#![lexer] #![skip(' ')] pair = name \"=>\" name; #[token] name = ('a'..='z')+;";
    let shown = |arguments: &[&str]| {
        murex(&[arguments, &["-e", pair]].concat(), "").exits(0).text().to_owned()
    };
    assert!(shown(&["explain"]).contains("lexer:     3 kinds of token"));
    assert!(shown(&["explain", "--table"]).contains("pair = name·\"=>\"·name\n"));
    assert!(shown(&["dot"]).contains("label=\"name\"") && shown(&["diagram"]).contains("name"));

    let skipping = "#![skip(' ')] p = 'a' p 'a' | 'b' p 'b' | \"\";";
    assert!(murex(&["explain", "-e", skipping], "").text().contains("hint:      with `#![lexer]`"));
}
