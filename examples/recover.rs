//! Draws every error of a program with `annotate-snippets`, and prints its statements all the same.
//!
//! `cargo run --example recover -- 'f(a,,b) ++ g(1 2);'`

use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Patch, Renderer, Snippet};
use murex::{Parser, parser};

static PROGRAM: Parser = parser! {
    #![lexer]
    #![skip([' ' | '\n'])]
    #![keep(statement)]
    statement = ("let" name '=')? expr ';';
    #[describe("an expression")]
    expr = expr operator expr | name '(' expr ** ',' ')' | '(' expr ')' | name | number;
    #[describe("an operator")]
    operator = '+' | '-' | '*' | '/';
    #[token] name   = ('a'..='z')+;
    #[token] number = ('0'..='9')+;
    statement*
};

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1).unwrap_or_else(|| "f(a,,b) ++ g(1 2);".into());
    let text = &*argument.to_string_lossy();
    let (tree, errors) = PROGRAM.parse_recovering(text);
    for error in &errors {
        let fault = Snippet::source(text).annotation(AnnotationKind::Primary.span(error.range()));
        let mut report = vec![Level::ERROR.primary_title(error.to_string()).element(fault)];
        report.extend(error.repair().map(|repair| {
            let patched = Snippet::source(text).patch(Patch::new(repair.range(), repair.insert()));
            Level::HELP.secondary_title(repair.to_string()).element(patched)
        }));
        println!("{}\n", Renderer::plain().render(&report));
    }
    for statement in tree.children() {
        let state = if statement.is_repaired() { "repaired" } else { "sound" };
        println!("{state}: {:?}", statement.as_str());
    }
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
