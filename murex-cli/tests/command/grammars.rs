//! The ways to name a grammar, and what is said about a bad one.

use crate::run::{Folder, murex};

const SUBCOMMANDS: [&str; 6] = ["check", "find", "explain", "dot", "expand", "generate"];

#[test]
fn start_and_include() {
    let folder = Folder::with(&[("tag.abnf", "tag = \"@\" name\n"), ("n.murex", "name = 'n'+;")]);
    folder.murex(&["check", "tag.abnf"], "@n").exits(2).says("name");
    folder.murex(&["check", "tag.abnf", "--include", "n.murex"], "@nn").exits(0);
    folder.murex(&["check", "tag.abnf", "--include", "n.murex", "--start", "name"], "n").exits(0);
    folder.murex(&["check", "n.murex", "--start", "nam"], "n").exits(2).says("`name`");
}

#[test]
fn bytes_and_unicode() {
    let folder = Folder::with(&[("e.abnf", "e = %xE9\n")]);
    folder.murex(&["check", "e.abnf"], b"\xE9").exits(0);
    folder.murex(&["check", "e.abnf", "--bytes"], "é").exits(1);
    folder.murex(&["check", "e.abnf", "--unicode"], "é").exits(0);
    folder.murex(&["check", "e.abnf", "--unicode", "--bytes"], "é").exits(2);
}

#[test]
fn every_subcommand_shows_a_grammar_error_in_place() {
    let folder = Folder::with(&[("g.murex", "a = b;\nb = 'é' / 'y'; // \x1b\n")]);
    for subcommand in SUBCOMMANDS {
        let outcome = folder.murex(&[subcommand, "g.murex"], "").exits(2).says("--> g.murex:2:9");
        let outcome = outcome.says("2 | b = 'é' / 'y'; // \\u{1b}\n  |         ^\n").says("help: ");
        assert_eq!(outcome.text(), "");
        murex(&[subcommand, "absent.abnf"], "").exits(2).says("absent.abnf");
        murex(&[subcommand], "").exits(2).says("GRAMMAR_FILE");
    }
}

#[test]
fn a_warning_leaves_the_status_alone() {
    murex(&["check", "-e", "a = 'a'; b = 'b';"], "a").exits(0).says("warning: the rule `b`");
}

#[test]
fn a_file_beside_a_body_is_refused_where_there_is_no_input() {
    for subcommand in &SUBCOMMANDS[2..] {
        murex(&[subcommand, "-e", "'a'", "file"], "").exits(2).says("cannot be used with");
    }
}

#[test]
fn help_names_every_subcommand() {
    let help = murex(&["--help"], "").exits(0);
    for subcommand in SUBCOMMANDS {
        assert!(help.text().contains(&format!("\n  {subcommand} ")));
        assert!(murex(&[subcommand, "--help"], "").exits(0).text().contains("--start <RULE>"));
    }
}
