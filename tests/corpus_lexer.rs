//! The corpus's C and SQL, rewritten for a lexer, beside the same grammars without one. They are not
//! distributed with murex: `MUREX_CORPUS=folder cargo test --workspace --test corpus_lexer -- --ignored`.

use std::path::Path;
use std::process::Command;

use murex_compiler::Compiler;
use regex::Regex;

/// The same language with `#![lexer]`, and with no `-`, `!` or `#![word]`.
fn rewritten(grammar: &str) -> String {
    let comment = r#"([^ '*'] | '*'+ [^ '*' | '/'])* '*'+ '/'"#;
    let mut text = format!("#![lexer]\n{}", grammar.replace(r#"(!"*/" _)* "*/""#, comment));
    for (pattern, replacement) in [
        (r"(?m)^(#!\[word|keyword =).*$", ""),
        (r#" !(\("[^)]*"\)|"[&+\-/*]{2}"|\[\^ '\\n'\])"#, ""),
        (r" - keyword.*;", ";"),
        // The narrower token has to come first.
        (r"(#\[token\] ident.*\n)(#\[token\] typedef_name.*\n)", "$2$1"),
    ] {
        text = Regex::new(pattern).unwrap().replace_all(&text, replacement).into_owned();
    }
    let code = Regex::new(r#"(?m)^//.*|'.'|"[^" ]*"|#!"#).unwrap().replace_all(&text, "");
    assert!(!code.contains('!') && !code.contains(" - ") && !code.contains("word"), "{code}");
    text
}

fn compare(name: &str, sample: &str) {
    let cases =
        Path::new(&std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS is set")).join("cases");
    let grammar = std::fs::read_to_string(cases.join(name)).unwrap();
    let [old, new] = [grammar.clone(), rewritten(&grammar)]
        .map(|body| Compiler::from_body(body).compile().unwrap());
    assert!(new.warnings().is_empty(), "{:?}", new.warnings());

    let input = Command::new("python3")
        .arg(cases.join("sample.py"))
        .args([sample, "20000"])
        .output()
        .unwrap()
        .stdout;
    let [expected, tree] =
        [&old, &new].map(|each| format!("{:#?}", each.parser().parse(&input).unwrap()));
    assert!(input.len() >= 20_000 && tree == expected);
    // `#![word]` keeps a number from touching a word, and a lexer does not.
    let touching = regex::bytes::Regex::new(r"\b[0-9]+[A-Za-z_]").unwrap();
    for cut in (0..2_000).step_by(7) {
        let edited = [&input[..cut], &input[cut + 1..]].concat();
        if touching.is_match(&edited) {
            continue;
        }
        assert_eq!(
            new.recognizer().accepts(&edited),
            old.recognizer().accepts(&edited),
            "without byte {cut}"
        );
    }
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn c() {
    compare("c99.murex", "c");
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn sql() {
    compare("sql.murex", "sql");
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn a_name_minus_a_thousand_keywords_compiles_without_a_lexer() {
    let corpus = std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS is set");
    let compiled =
        Compiler::from_file(Path::new(&corpus).join("cases/tsql.murex")).compile().unwrap();
    assert!(compiled.build().sizes.symbols < 200_000);
    assert!(compiled.recognizer().accepts("select a, fromage from [t] where b > 1;"));
    assert!(!compiled.recognizer().accepts("select from from t;"));
}
