//! `murex parse --each`: the nodes of one rule, as the input arrives.

use std::io::Write;

use murex_runtime::{Error, ErrorKind, Nodes, Recognizer};

use crate::output::console::{Console, Status};
use crate::output::failure::Failure;
use crate::output::json;
use crate::output::outline::outline;
use crate::reading::input::Input;
use crate::verdict::{self, Attempt, Explainer, Format, Unit};

/// The nodes of one input.
pub struct Each<'a> {
    pub nodes: Nodes<'static>,
    pub recognizer: Recognizer,
    pub explainer: &'a Explainer<'a>,
    pub format: Format,
    pub input: Input<'a>,
    /// There are several inputs.
    pub is_named: bool,
}

impl Each<'_> {
    pub fn run(mut self, console: &mut Console) -> Result<(), Failure> {
        if self.is_named && self.format == Format::Text {
            writeln!(console, "{}:", self.input.name)?;
        }
        // It keeps the text around a fault, which the nodes do not.
        let mut attempt = Attempt::new(self.recognizer);
        let (mut buffer, mut done, mut error) = (vec![0; 1 << 16], 0, None);
        while attempt.wants_more() {
            // The read may block, and whoever writes the input may be waiting for these nodes.
            console.flush()?;
            if console.is_unread() {
                return Err(Failure::Unread(Status::Yes));
            } else if !self.input.is_terminal {
                console.progress.show(&self.input.name, done, self.input.length);
            }
            if let Some(chunk) = self.input.chunk(&mut buffer)? {
                attempt.feed(chunk);
                self.nodes.feed(chunk);
                done += chunk.len() as u64;
            } else {
                attempt.end();
                self.nodes.finish();
            }
            error = self.print(console)?;
            if error.is_some() && attempt.error.is_none() {
                break;
            }
        }
        let how = (self.format, self.explainer);
        Ok(match (error, &attempt.error) {
            (Some(error), None) if error.kind() == ErrorKind::LimitExceeded => {
                verdict::stopped(&error, &self.input, self.format, console)
            }
            (None, None) => Ok(()),
            _ => verdict::report(&attempt, &self.input, Unit::Whole, how, console),
        }?)
    }

    /// Prints the nodes that are decided, and gives the error after them.
    fn print(&mut self, console: &mut Console) -> Result<Option<Error>, Failure> {
        let (margin, opening) =
            (if self.is_named { "  " } else { "" }, json::opening(self.input.path)?);
        loop {
            match (self.nodes.next(), self.format) {
                (Ok(Some(tree)), Format::Text) => outline(&tree, margin, console)?,
                (Ok(Some(tree)), Format::Json) => json::node(console, &opening, &tree)?,
                (end, _) => return Ok(end.err()),
            }
        }
    }
}
