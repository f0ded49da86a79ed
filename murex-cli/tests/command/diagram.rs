//! `murex diagram`. What the diagrams show is tested with `murex-views`.

use crate::run::{Folder, murex};

fn sections(page: &str) -> Vec<&str> {
    let rests = page.split("<section class=\"rule\" id=\"").skip(1);
    rests.map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn the_page_has_the_rules_that_the_start_reaches_or_all() {
    let folder = Folder::with(&[("g.abnf", "a = b DIGIT\nb = \"x\"\nc = b missing\n")]);
    let page = |args: &[&str]| folder.murex(&[&["diagram", "g.abnf"], args].concat(), "");
    assert_eq!(sections(page(&[]).exits(0).text()), ["rule-a", "rule-b", "rule-DIGIT"]);
    let from_b = page(&["--start", "b"]).exits(0);
    assert_eq!(sections(from_b.text()), ["rule-b"]);
    assert!(from_b.text().contains("<title>g.abnf: b</title>"));
    assert_eq!(page(&["--start", "c"]).exits(2).says("`missing`").text(), "");
    let all = page(&["--all"]).exits(0);
    assert_eq!(sections(all.text()), ["rule-a", "rule-b", "rule-c", "rule-DIGIT"]);
}

#[test]
fn warnings_stay_out_of_the_page() {
    let outcome = murex(&["diagram", "-e", "a = 'a'; b = 'b';"], "").exits(0).says("never used");
    assert!(outcome.text().starts_with("<!DOCTYPE html>") && outcome.text().ends_with("</html>\n"));
}

#[test]
fn the_start_comes_before_what_is_skipped() {
    let grammar = "#![skip(space)] sum = n '+' n; n = '1'; space = ' ';";
    let page = murex(&["diagram", "-e", grammar], "").exits(0);
    assert_eq!(sections(page.text()), ["rule-sum", "rule-n", "rule-space", "skip"]);
}

#[test]
fn a_grammar_without_rules_gets_no_page() {
    let folder = Folder::with(&[("empty.murex", "// nothing\n")]);
    assert_eq!(folder.murex(&["diagram", "empty.murex", "--all"], "").exits(2).text(), "");
}
