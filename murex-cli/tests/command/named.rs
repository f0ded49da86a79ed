//! Rejections in the grammar's own words.

use crate::run::{Folder, JSON, murex};

#[test]
fn an_unclosed_bracket_is_marked_whatever_is_kept() {
    let grammar = "#![keep(digit)] list = '[' (digit | list | '\\n')* ']'; digit = '0'..='9';";
    for command in ["check", "parse"] {
        let outcome = murex(&[command, "-e", grammar], "[1\n[2][3\n").exits(1);
        outcome
            .says("expected `digit`, `list`, '\\n' or ']'")
            .says("`list` that begins at line 2, column 4")
            .says("2 | [2][3\n  |    ^");
    }
    murex(&["check", "-e", grammar, "--lines"], "[]\n[[1\n")
        .exits(1)
        .says("begins at line 2, column 2");
}

#[test]
fn a_file_is_read_again_and_a_long_pipe_is_not() {
    let input = format!("[{}", "\"some text\", ".repeat(100_000));
    let folder = Folder::with(&[("long", &input)]);
    folder.murex(&["check", JSON, "long"], "").exits(1).says("expected `value`").says("long:1:1\n");
    let piped = murex(&["check", JSON], &input).exits(1).says("expected '\\t'");
    assert!(!piped.stderr.contains("note:"), "{}", piped.stderr);
    murex(&["parse", JSON], &input).exits(1).says("expected `value`");
}
