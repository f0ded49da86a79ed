//! What stops a subcommand, or its work on one input, and how that is said.

use std::io;
use std::path::PathBuf;

use annotate_snippets::Level;
use murex_compiler::Diagnostic;
use murex_views::escape;
use murex_views::paper::TooLarge;

use super::console::{Console, Status};
use super::excerpt::{Excerpt, Location};

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Grammar(#[from] murex_compiler::Error),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("`{}` has no nodes; name it in `--keep`", escape::line(.0.as_bytes()))]
    NotKept(String),
    #[error("cannot read {name}: {cause}")]
    Read { name: String, cause: io::Error },
    #[error("cannot write {}: {cause}", escape::path(path))]
    Write { path: PathBuf, cause: io::Error },
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    /// The work was cut short with this status, as no one reads its results.
    #[error("the output is not read")]
    Unread(Status),
}

impl Failure {
    pub fn report(&self, console: &mut Console) -> io::Result<()> {
        match self {
            Self::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => return Ok(()),
            Self::Unread(status) => {
                console.record(*status);
                return Ok(());
            }
            _ => {}
        }
        console.record(Status::Trouble);
        match self {
            Self::Grammar(error) => diagnostics(&Level::ERROR, error.diagnostics(), console),
            _ => console.say(Level::ERROR, &self.to_string(), None),
        }
    }
}

/// Draws errors or warnings about a grammar.
pub fn diagnostics(level: &Level, list: &[Diagnostic], console: &mut Console) -> io::Result<()> {
    for diagnostic in list {
        // Both can quote the grammar.
        let title = escape::lines(diagnostic.message().as_bytes());
        let help = escape::lines(diagnostic.help().as_bytes());
        let Some((text, mark)) = diagnostic.snippet() else {
            console.say(level.clone(), &title, Some(&help))?;
            continue;
        };
        let before = &text[..mark.start];
        let location = Location {
            name: &diagnostic.path().map_or("<grammar>".into(), escape::path),
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
        };
        let excerpt = Excerpt::new(text.as_bytes(), mark);
        console.message(&excerpt.message((level.clone(), &title), &location, None, Some(&help)))?;
    }
    Ok(())
}
