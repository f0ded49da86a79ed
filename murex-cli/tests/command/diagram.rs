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
