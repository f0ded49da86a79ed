//! Which notation a file is read in, however it was saved, and the files of other tools.

use murex_compiler::{Compiler, Notation};

use crate::support::{body, file, folder, language, one_error, one_warning, pick, plainly};

/// One language in each notation.
const DYES: [(Notation, &str, &str); 6] = [
    (Notation::Gbnf, "gbnf", "root ::= dye (\",\" dye)*\ndye ::= \"red\" | \"blue\"\n"),
    (Notation::IsoEbnf, "ebnf", "order = dye, {',', dye};\ndye = 'red'\n  | 'blue';\n"),
    (Notation::IsoEbnf, "txt", "Order = Dye { \",\" Dye } .\nDye = \"red\" | \"blue\" .\n"),
    (Notation::Bnf, "txt", "<order> ::= <dye> { , <dye> }\n\n<dye> ::= red\n  | blue\n"),
    (
        Notation::SqlBnf,
        "bnf",
        "<order> ::= <dye> [ { <comma> <dye> }... ]\n<comma> ::= ,\n<dye> ::= red | blue\n",
    ),
    (Notation::W3cEbnf, "ebnf", "order ::= dye (',' dye)*\ndye ::= 'red' | 'blu' [e]\n"),
];

#[test]
fn files_as_people_save_them() {
    for (index, (notation, extension, text)) in DYES.into_iter().enumerate() {
        let utf16 = |unit: fn(u16) -> [u8; 2]| {
            format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect()
        };
        let comments =
            ["(* Rob's \"dyes\" *)", "/* a\n b ::= c */", "// it's", "; it's", "#it's", "#", ";;"];
        let mut texts = vec![
            text.into(),
            format!("\u{FEFF}{text}"),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', " \t\n\n"),
            text.replace(' ', "\u{A0}"),
            text.replace(' ', "\t"),
            text.trim_end().into(),
            format!("{text}\u{1A}"),
            format!("Rob's dyes, 2nd edition\n=======\n\n{text}"),
            format!("Dyes\n{text}"),
        ];
        texts.extend(
            comments.map(|line| format!("{line}\n{}", text.replace('\n', &format!("\n{line}\n")))),
        );
        let mut variants: Vec<Vec<u8>> = texts.into_iter().map(String::into_bytes).collect();
        variants.extend([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]);
        variants.push([b"# Caf\xE9\n", text.as_bytes()].concat());
        for bytes in variants {
            let name = format!("DYES.{}", extension.to_uppercase());
            let grammar = Compiler::from_file(
                folder(&format!("saved{index}"), &[(&name, &bytes)]).join(&name),
            );
            let shown = bytes.escape_ascii();
            let parsed = grammar.parse().unwrap_or_else(|error| panic!("{shown}: {error}"));
            assert_eq!((parsed.notations[0].1, parsed.warnings.len()), (notation, 0), "{shown}");
            language(grammar, &["red", "blue,red"], &["Red", "red,", "", "red;"]);
        }
    }
}

#[test]
fn each_notation_comes_from_a_string() {
    for (notation, _, text) in DYES {
        let text = text.replace('\n', "\r\n");
        let grammar = match notation {
            Notation::Gbnf => Compiler::from_gbnf(&text),
            Notation::IsoEbnf => Compiler::from_iso_ebnf(&text),
            Notation::W3cEbnf => Compiler::from_ebnf(&text),
            _ => Compiler::from_bnf(&text),
        };
        plainly(grammar, &["blue,red"], &["red,"]);
        plainly(file("dyes.murex", &text).notation(notation), &["blue,red"], &["red,"]);
    }
}

#[test]
fn a_notation_can_be_stated() {
    plainly(body(r#"#[notation(gbnf)] ebnf(r"root ::= [\n]");"#), &["\n"], &["n"]);
    one_error(body("#[notation(peg)] ebnf(\"s ::= 'a'\");"), "#[notation(peg)]", "`iso_ebnf`");
    one_error(body("#[notation(murex)] ebnf(\"s = _;\");"), "#[notation(murex)]", "for files");
    one_error(body("#[notation(bnf)] s = 'a';"), "#[notation(bnf)]", "applies to an include");
}

#[test]
fn abnf_keeps_its_meaning() {
    let both = "s = \"a\" [t];\nt = \"b\";";
    plainly(file("s.abnf", both), &["AB"], &[]);
    plainly(file("s.ebnf", both), &["ab"], &["AB"]);
    one_warning(file("s.txt", both), "s", "`--notation iso-ebnf`");
    language(file("s.txt", both), &["AB"], &[]);
    one_error(file("s.abnf", "s = \"a\"+"), "+", "in ABNF");
    plainly(file("s.lark", "s = \"a\""), &["A"], &[]);
}

#[test]
fn w3c_ebnf_keeps_its_meaning() {
    plainly(
        file("s.bnf", "<s> ::= [ #x9 ] [ ] <t>\n<t> ::= [<>] | [\"']"),
        &["  <", "\t '"],
        &[" <"],
    );
}

#[test]
fn gbnf_under_another_name() {
    plainly(file("s.txt", r#"root ::= "\"" [\n]{2}"#), &["\"\n\n"], &[]);
    one_warning(file("s.txt", r"root ::= [^\n]"), r"[^\n]", "`*.gbnf`");
}

#[test]
fn a_backslash_is_itself_and_gets_a_warning() {
    for (name, text, place, fix, member) in [
        ("s.ebnf", r"s ::= [ \t\r\n]", r"[ \t\r\n]", "`#x09`", "t"),
        ("s.ebnf", r"s ::= '\n'", r"'\n'", "`#x0A`", r"\n"),
        ("s.abnf", r#"s = "\n""#, r#""\n""#, "`%x0A`", r"\n"),
    ] {
        one_warning(file(name, text), place, fix);
        language(file(name, text), &[member], &["\n"]);
    }
    plainly(file("s.ebnf", r#"s ::= '\u' | '\' [tn"\] | '\newline'"#), &[r"\t"], &[]);
}

#[test]
fn other_tools_are_named() {
    for (name, text, tool) in [
        ("a.pest", "word = @{ ASCII_ALPHA+ ~ \"!\" }", "pest"),
        ("a.txt", "// Dyes\ndye = { \"red\" | \"blue\" }\nall = { dye* }", "pest"),
        ("a.lark", "dye: \"red\"", "Lark"),
        ("a.txt", "?start: dye+\ndye: \"red\" -> red", "Lark"),
        ("a.y", "dye : RED ;", "yacc"),
        ("a.txt", "%{\nint x = 1;\n%}\n%%\ndye : RED ;\n", "yacc"),
        (
            "grammar.js",
            "module.exports = grammar({\n rules: { dye: $ => 'red' } });",
            "tree-sitter",
        ),
        ("grammar.json", r#"{"rules": {"dye": {"type": "STRING"}}}"#, "tree-sitter"),
        ("a.ebnf", "s ::= dye\n<?TOKENS?>\ndye ::= 'red'", "REx"),
        ("a.json", r#"{ "$schema": "", "type": "string" }"#, "JSON Schema"),
    ] {
        let error = one_error(file(name, text), "", tool);
        assert!(error.help().contains("coming-from.md"));
    }
}

#[test]
fn token_soup_is_read_or_refused_with_a_true_place() {
    let pieces: Vec<_> = r#"a b root <a> <b ::= = -> ; . , | / ( ) [ ] { } * + ? - 3 {1,2} # #x41 !! ^ .. ...
        … ' " ` \ \n \x4 'a' "b" "é" [a-z] [^ (* *) /* */ // -- (: (/ ε é “ < > @pass [http://a#NT-b]"#
        .split_whitespace()
        .chain([" ", " ", " ", "\n", "\n\n", "\r", "\u{A0}", "\n<a> ::= ", "\nb = "])
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let (mut read, mut refused) = (0, 0);
    for _ in 0..4_000 {
        let soup: String = (0..=random.usize(..10)).map(|_| pick(&mut random, &pieces)).collect();
        let text = format!("{}{soup}", pick(&mut random, &["", "<a> ::= ", "root ::= ", "a = "]));
        for grammar in [
            file("soup", &text),
            Compiler::from_bnf(&text),
            Compiler::from_gbnf(&text),
            Compiler::from_iso_ebnf(&text),
        ] {
            let outcome = grammar.parse();
            *if outcome.is_ok() { &mut read } else { &mut refused } += 1;
            for each in outcome.map_or_else(|error| error.diagnostics().to_vec(), |ok| ok.warnings)
            {
                assert!(each.to_string().contains("help: "));
                assert!(each.snippet().is_none_or(|(text, range)| text.get(range).is_some()));
            }
        }
    }
    assert!(read > 500 && refused > 500, "{read} read, {refused} refused");
}
