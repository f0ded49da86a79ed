//! Mistakes in `.g4` files, their code, and how they are saved. What they mean is in `tests/antlr`.

use murex_compiler::Compiler;

use crate::support::{body, errors, folder, language, marked, one_error, warnings};

/// A grammar whose first file is included.
fn files(texts: &[(&str, &str)]) -> Compiler {
    let given = texts.iter().map(|&(name, text)| (name.into(), text.into()));
    Compiler::from_file(texts[0].0).with_files(given.collect())
}

fn combined(rules: &str) -> Compiler {
    files(&[("G.g4", &format!("grammar G; {rules}"))])
}

#[test]
fn a_mistake_is_shown_at_its_place() {
    for (rules, place, words) in [
        ("s : 'a'  t : 'b' ;", "'a'", "missing `;`"),
        ("s : 'a' fragment T : 'b' ;", "'a'", "missing `;`"),
        ("s : 'a'", "'a'", "missing `;`"),
        ("s = 'a' ;", "=", "missing `:`"),
        ("s : ('a' ;", "(", "unclosed `(`"),
        ("s : 'a') ;", ")", "closes nothing"),
        ("s : 'a ;\nt : 'b' ;", "'", "unterminated string literal"),
        ("s : A ; A : [a ;", "[", "unterminated set"),
        ("s : 'a' { ;", "{", "unterminated action"),
        ("s : 'a' ; /* ", "/", "unterminated comment"),
        ("s : \"a\" ;", "\"", "double quotes"),
        ("s : ‘a’ ;", "‘", "typographic"),
        ("s : 'a' % ;", "%", "expected an element"),
        ("s : '' ;", "''", "cannot be empty"),
        ("s : A ; A : [] ;", "[]", "cannot be empty"),
        (r"s : 'a\d' ;", r"\d", "invalid escape"),
        (r"s : '\u12' ;", r"\u", "invalid escape"),
        (r"s : '\u{110000}' ;", r"\u{110000}", "invalid escape"),
        (r"s : A ; A : [\p{Purple}] ;", r"\p{Purple}", "unknown Unicode property"),
        (r"s : A ; A : [\p{L}-z] ;", r"\p{L}-", "not allowed in a range"),
        ("s : A ; A : [z-a] ;", "z-a", "reversed"),
        ("s : A ; A : 'z'..'a' ;", "'z'..'a'", "reversed"),
        ("s : A ; A : ~'ab' ;", "'ab'", "multi-character"),
        ("s : A ; A : ~B ; B : 'b' ;", "B", "not supported in a set"),
        ("s : ~('a' 'b') ;", "'", "applies to a set"),
        ("s : 'a'..'z' ;", "'a'..'z'", "not allowed in a parser rule"),
        ("s : snial ; snail : 'a' ;", "snial", "did you mean `snail`?"),
        ("s : A ; A : B ;", "B", "reference to undefined rule `B`"),
        ("s : A ; A : s ;", "s", "parser rule `s` in a lexer rule"),
        ("s : 'a' ; s : 'b' ;", "s", "already defined"),
        ("fragment s : 'a' ;", "s", "only a lexer rule"),
        ("s : ('a' # A) ;", "#", "outermost alternative"),
        ("s : <assoc=up> 'a' ;", "up", "`left` or `right`"),
        ("s : 'a' -> skip ;", "->", "not allowed in a parser rule"),
        ("s : A ; A : 'a' | 'b' -> skip ;", "->", "single outermost"),
        ("s : A ; A : 'a' -> hide ;", "hide", "no such lexer command"),
        ("s : A ; A : 'a' -> type(B) ;", "B", "not a recognized token name"),
        ("s : A ; A : 'a' -> channel(B) ;", "B", "not a recognized channel name"),
        ("s : A ; A : 'a' -> pushMode(B) ;", "B", "not a recognized mode name"),
        ("s : A ; mode M; A : 'a' ;", "mode", "only allowed in lexer grammars"),
        ("s : 'a' ; options { }", "options", "come before the rules"),
        ("options { caseInsensitive = yes; } s : 'a' ;", "yes", "`true` or `false`"),
        ("import Gone; s : 'a' ;", "Gone", "put `Gone.g4` beside this file"),
    ] {
        one_error(combined(rules), place, words);
    }
    one_error(files(&[("G.g4", "s : 'a' ;")]), "s", "begins with its name");
    one_error(combined(&format!("s : {}", "(".repeat(100_000))), "(", "nested deeper");
    one_error(body("#[ignore_code] s = 'a';"), "#[ignore_code]", "applies to an include");
}

#[test]
fn a_mistake_in_a_pair_of_files_is_shown_once_and_in_its_file() {
    let pair = |rules: &str, lexer: &str| {
        let parser = format!("parser grammar P; options {{ tokenVocab = L; }} {rules}");
        files(&[("P.g4", &parser), ("L.g4", lexer)])
    };
    let sound = "lexer grammar L; A : 'a' ;";
    for (rules, lexer, file, place, words) in [
        ("s : 'b' ;", sound, "P.g4", "'b'", "non-combined grammar"),
        ("s : A ; B : 'b' ;", sound, "P.g4", "B", "not allowed in a parser grammar"),
        ("import L; s : A ;", sound, "P.g4", "L", "cannot import `L`"),
        ("s : A ;", "parser grammar L;", "P.g4", "L", "which is a parser grammar"),
        ("s : A ;", "lexer grammar L; a : 'a' ;", "L.g4", "a", "not allowed in a lexer grammar"),
        ("s : A ;", "lexer grammar L; A : B ;", "L.g4", "B", "undefined rule"),
    ] {
        assert_eq!(one_error(pair(rules, lexer), place, words).path(), Some(file.as_ref()));
    }
    one_error(files(&[("P.g4", "parser grammar P; s : A ;")]), "P", "does not name its lexer");
    one_error(files(&[("L.g4", sound)]), "", "no parser rule to start at");

    let alone = folder("antlr-alone", &[("P.g4", b"parser grammar P; options { tokenVocab=L; }")]);
    one_error(Compiler::from_file(alone.join("P.g4")), "L", "cannot find the lexer grammar `L`");
}

#[test]
fn imports_may_form_a_cycle() {
    let cycle =
        [("A.g4", "grammar A; import B; a : b ;"), ("B.g4", "grammar B; import A; b : 'b' ;")];
    language(files(&cycle), &["b"], &[""]);
}

#[test]
fn actions_get_one_warning_and_predicates_an_error_each() {
    let actions = combined("@header { a } s : 'a' { b } A ; A : 'b' { c } ;");
    assert_eq!(warnings(actions.clone()), ["the actions in this file are code, and are ignored"]);
    assert_eq!(warnings(actions.ignore_code()), [""; 0]);

    let text = "grammar G; s : { a(\n) }? A ; A : 'a' {b}? { c } ;";
    let found = errors(&files(&[("G.g4", text)]));
    assert_eq!(found.iter().map(marked).collect::<Vec<_>>(), ["{ a(\n) }?", "{b}?"]);
    assert_eq!(found[0].message(), "the predicate `{ a( ) }?` is code, which cannot run here");

    let ignored =
        body("#[ignore_code] include \"G.g4\";").with_files(vec![("G.g4".into(), text.into())]);
    assert_eq!(warnings(ignored.clone()), [""; 0]);
    language(ignored, &["a"], &[""]);
}

#[test]
fn a_token_that_no_rule_makes_gets_a_warning_unless_it_is_declared() {
    let grammar = combined("tokens { A } s : t | B | B | C | 'x' ; t : A ; fragment C : 'c' ;");
    let found = warnings(grammar.clone());
    assert!(
        matches!(&found[..], [b, c] if b.contains("`B`") && c.contains("fragment")),
        "{found:?}"
    );
    language(grammar, &["x"], &["", "c"]);
}

#[test]
fn the_start_is_the_first_rule_that_ends_in_eof() {
    language(combined("a : 'a' ; b : 'b' EOF ; c : 'c' EOF ;"), &["b"], &["a", "c"]);
    language(combined("A : 'a' ; b : 'b' ; c : 'c' ;"), &["b"], &["a", "c"]);
    language(combined("end : ';' | EOF ; b : 'b' end EOF | 'c' ;"), &["b;", "b", "c"], &[";"]);
}

#[test]
fn files_load_however_they_are_saved() {
    let parser = "parser grammar P; // Café\noptions { tokenVocab = L; }\ns : A+ ; // The end";
    let lexer = "lexer grammar L; /* © */\nA : 'a' // One\n | '\\u00E9' ;\n";
    let savers: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|latin| latin as u8).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for save in savers {
        let folder = folder("antlr-saved", &[("P.G4", &save(parser)), ("L.g4", &save(lexer))]);
        language(Compiler::from_file(folder.join("P.G4")), &["aé"], &["b"]);
    }
    // Outside a comment, the encoding cannot be guessed.
    let folder = folder("antlr-latin", &[("G.g4", b"grammar G; s : '\xE9' ;")]);
    one_error(Compiler::from_file(folder.join("G.g4")), "é", "UTF-8");
}
