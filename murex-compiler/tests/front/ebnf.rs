//! W3C's EBNF.

use murex_compiler::{Compiler, Notation};

use crate::support::{body, folder, language, one_error, one_warning, plainly, warnings};

fn ebnf(text: &str) -> Compiler {
    body(&format!("ebnf(r####\"{text}\"####);"))
}

const DYES: &str = "/* Dyes, in € */\n[1] order ::= Dye (',' Dye)* [VC: In Stock]\n\
                    [2a] Dye ::= [a-z]+ - 'red' [ wfc: Not Red ]\n\t| \"#\" [01]\n";

#[test]
fn characters_strings_and_classes() {
    language(ebnf(r#"s ::= #x41 #x20AC '\' "'" '"'"#), &["A€\\'\""], &["a€\\'\""]);
    language(
        ebnf(r"s ::= [-a-c#x30-#x31\] [+-] [#@]"),
        &["-+#", "b-@", "1+#", "\\+#"],
        &["d+#", "a,#"],
    );
    language(
        ebnf("s ::= [^a-c#xA] [#xD7FF-#xE000]"),
        &["é\u{E000}", "\0\u{D7FF}"],
        &["\n\u{E000}"],
    );
    language(ebnf("s ::= 'a'? ('b' | \"\")+ 'c' *"), &["", "abbcc"], &["aa"]);
    assert!(warnings(ebnf("s ::= 'a' | #x110000"))[0].contains("matches nothing"));
}

#[test]
fn a_complement_is_within_char() {
    language(ebnf("s ::= [^a] Char ::= [a-c] | D D ::= [^#x0-y]"), &["b", "z"], &["a", "d"]);
    language(ebnf("s ::= [^a] char ::= [a-c]"), &["b", "d"], &["a"]);
}

#[test]
fn numbers_are_told_from_classes() {
    language(ebnf("s ::= t [12]\nt ::= [01]\nu ::= 'u'"), &["01", "12"], &["0", "21"]);
    language(ebnf("[1] s ::= t [2] t ::= 'a' [01]\n[3]\nu ::= 'u'"), &["a0"], &["a02", "a03"]);
}

#[test]
fn names() {
    let bnf =
        "<full name> ::= <first-name> ' ' Name\n<first-name> ::= 'a'\nName ::= name\nname ::= 'b'";
    language(ebnf(bnf), &["a b"], &["ab"]);
    language(body(&format!("ebnf({bnf:?}) as b; full_name b::first_name")), &["a ba"], &[]);
    language(ebnf("s ::= A-B a-b A ::= [xy] B ::= 'y' a-b ::= 'z'"), &["xz"], &["yz"]);
    one_error(ebnf("s ::= NAME name ::= 'a'"), "NAME", "unknown name");
    assert!(warnings(ebnf("s ::= 'a' unused ::= missing")).is_empty());
    language(body("ebnf = 'e'; ebnf 'f'"), &["ef"], &[]);
}

#[test]
fn terminals_and_pass() {
    for pass in ["@pass ::=", "@pass"] {
        let text = format!("s ::= N ('+' N)* # a sum\n@terminals\nN ::= [0-9]+\n{pass} [ #x9]+");
        language(ebnf(&text), &[" 12 +\t3 "], &["1 2"]);
    }
}

#[test]
fn files_in_any_encoding_and_under_any_name() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let utf32 = |unit: fn(u32) -> [u8; 4]| DYES.chars().flat_map(|c| unit(c.into())).collect();
    let marked = format!("\u{FEFF}{DYES}");
    let variants: [(&str, Vec<u8>); 11] = [
        ("plain.ebnf", DYES.into()),
        ("marked.abnf", marked.clone().into()),
        ("crlf.murex", DYES.replace('\n', "\r\n").into()),
        ("cr.txt", DYES.replace('\n', "\r").into()),
        ("unended", DYES.trim_end().into()),
        ("spaces.bnf", DYES.replace(" ::= ", "\u{A0}::=\u{A0}").into()),
        ("little.bnf", utf16(&marked, u16::to_le_bytes)),
        ("big.bnf", utf16(DYES, u16::to_be_bytes)),
        ("wide.bnf", utf32(u32::to_le_bytes)),
        ("wider.bnf", utf32(u32::to_be_bytes)),
        ("latin.bnf", DYES.chars().map(|c| u8::try_from(c).unwrap_or(0x80)).collect()),
    ];
    let mut files: Vec<_> = variants.iter().map(|(name, bytes)| (*name, &bytes[..])).collect();
    files.push(("uncertain.bnf", b"s ::= '\xE9'"));
    let folder = folder("ebnf", &files);
    for (name, _) in &variants {
        language(Compiler::from_file(folder.join(name)), &["reds,#1"], &["red", "#2"]);
    }
    one_error(Compiler::from_file(folder.join("uncertain.bnf")), "'é'", "not UTF-8");
}

#[test]
fn mistakes() {
    for (text, place, words) in [
        ("s ::= 'a' 'b' - 'c'", "-", "parentheses"),
        ("s ::= 'a\nt ::= 'b'", "'a", "does not end"),
        ("s ::= ('a'", "(", "unclosed"),
        ("s ::= 'a')", ")", "closes nothing"),
        ("s ::= 'a' |", "|", "expected a name"),
        ("s ::= [z-a]", "[z-a]", "reversed"),
        ("s ::= []", "[]", "empty"),
        ("s ::= {'a'}", "{", "`r*`"),
        ("s ::= #41", "#", "`#x41`"),
        ("s ::= ‘a’", "‘", "typographic"),
        ("s ::= 'a' /* b", "/* b", "never ends"),
        ("s ::= 'a'\n@tokens", "@tokens", "`@terminals`"),
        ("s = 'a'", "s", "`name ::= …`"),
        ("s ::= 'a'\ns ::= 'b'", "s", "twice"),
        ("s ::= [a-z]* - t t ::= '(' t? ')'", "t", "`t` nests"),
    ] {
        one_error(Compiler::from_ebnf(text).notation(Notation::W3cEbnf), place, words);
        // These are sound in other notations.
        if !["s ::= 'a' |", "s ::= {'a'}"].contains(&text) {
            one_error(ebnf(text), place, words);
        }
    }
    one_error(ebnf(&format!("s ::= {}'a'", "(".repeat(100_000))), "(", "nested deeper");
}

#[test]
fn an_address_is_a_rule_of_that_document() {
    let text = "s ::= '$' QName\nQName ::= [http://www.w3.org/TR/REC-xml/#NT-Name]XML /* xgc */";
    let place = "[http://www.w3.org/TR/REC-xml/#NT-Name]XML";
    one_error(ebnf(text), place, "`QName` holds prose that cites http://www.w3.org/TR/REC-xml/");
    language(body(&format!("ebnf({text:?}); ebnf(\"Name ::= 'n'\");")), &["$n"], &["$w"]);
    language(body(&format!("ebnf({text:?}); QName = 'q';")), &["$q"], &["$w"]);
}

#[test]
fn a_comment_that_can_end_early_gets_a_warning() {
    let with =
        |pass: &str| format!("s ::= 'a' '=' 'b'\n@pass ::= {pass}\n@terminals\nC ::= '#' [^#xA]*");
    one_warning(ebnf(&with("#x20 | C")), "[^#xA]", "`#![lexer]`");
    one_warning(ebnf(&with("(#x20 | '//' [^#xD]* #xA?)+")), "[^#xD]", "`#![lexer]`");
    assert!(warnings(ebnf(&with("[#x20#xA]+ | C #xA"))).is_empty());
    let lexed = body(&format!("#![lexer] ebnf({:?});", with("[#x20#xA] | C")));
    plainly(lexed, &["a = # c\n b"], &["a = # b"]);
}
