//! `murex rules`.

use crate::run::Folder;

const DOCUMENT: &str = "Request for Comments: 1

   A tag is:

   tag = \"#\" word ; short
         *DIGIT
   word = <name, see [NAMES]>
   spare = ( tag
   tag =/ \"@\"

   as in

   colour=\"purple\"
";

fn folder() -> Folder {
    let names = "// Letters.\nname = ('a'..='z')+ // any\n  | \"\u{1B}\";\n";
    Folder::with(&[("rfc1.txt", DOCUMENT), ("names.murex", names)])
}

#[test]
fn the_rules_that_the_start_reaches() {
    let outcome = folder().murex(&["rules", "rfc1.txt", "--include", "names.murex"], "").exits(0);
    let expected = r##"rfc1.txt:5: tag = "#" word *DIGIT
rfc1.txt:9: tag =/ "@"
rfc1.txt:7: word = <name, see [NAMES]>
<core>: DIGIT
names.murex:2: name = ('a'..='z')+ | "\u{1b}";
"##;
    assert_eq!((outcome.text(), &*outcome.stderr), (expected, ""));
}

#[test]
fn the_notation_is_told_and_can_be_stated() {
    let folder = Folder::with(&[("s.txt", "<s> ::= [ <t> ] \"b\"\n<t> ::= \"a\"\n")]);
    let outcome = folder.murex(&["rules", "s.txt"], "").exits(0);
    assert_eq!(outcome.text().lines().count(), 2);
    outcome.says("s.txt is read as BNF with brackets");
    let outcome = folder.murex(&["explain", "s.txt", "--notation", "w3c-ebnf"], "").exits(0);
    assert!(outcome.text().contains("s.txt is read as W3C EBNF"));
}

#[test]
fn the_start_can_name_its_source() {
    let args = ["rules", "rfc1.txt", "--include", "names.murex", "--start", "names::name"];
    let outcome = folder().murex(&args, "").exits(0);
    assert!(
        outcome.text().starts_with("names.murex:2: name") && outcome.text().lines().count() == 1
    );
}

#[test]
fn all_rules_are_listed_though_names_are_open() {
    folder()
        .murex(&["rules", "rfc1.txt"], "")
        .exits(2)
        .says("`word` holds prose that cites [NAMES]");
    let expected = r##"rfc1.txt:5: tag = "#" word *DIGIT
rfc1.txt:7: word = <name, see [NAMES]>
rfc1.txt:8: spare = ( tag  ; cannot be read
rfc1.txt:9: tag =/ "@"
"##;
    assert_eq!(folder().murex(&["rules", "rfc1.txt", "--all"], "").exits(0).text(), expected);
    folder().murex(&["rules", "gone.txt", "--all"], "").exits(2).says("cannot read");
}
