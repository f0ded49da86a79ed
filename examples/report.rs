//! Draws a parser's error with `annotate-snippets`.
//!
//! `cargo run --example report -- 'let x = (1 + ;'`

use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use murex::{Parser, parser};

static PROGRAM: Parser = parser! {
    #![keep(statement, expr, name)]
    statement = "let" ' '+ name gap '=' gap expr gap ';';
    expr      = expr gap ['+' | '*'] gap expr | '(' gap expr gap ')' | name | ('0'..='9')+;
    name      = ('a'..='z')+;
    gap       = ' '*;
    (gap statement)* gap
};

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1).unwrap_or_else(|| "let x = (1 + ;".into());
    let text = argument.to_string_lossy();
    let error = match PROGRAM.parse(&*text) {
        Ok(tree) => {
            println!("{tree:#?}");
            return ExitCode::SUCCESS;
        }
        Err(error) => error,
    };
    let fault = AnnotationKind::Primary.span(error.range()).label("here");
    let open = error.open_rules().first().map(|open| {
        let label = format!("this `{}` is open", open.name());
        AnnotationKind::Context.span(open.offset()..error.range().start).label(label)
    });
    let snippet = Snippet::source(&*text).annotation(fault).annotations(open);
    let report = Level::ERROR.primary_title(error.to_string()).element(snippet);
    println!("{}", Renderer::plain().render(&[report]));
    ExitCode::FAILURE
}
