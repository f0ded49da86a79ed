//! Trees for people to read.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use murex_runtime::Tree;

/// Prints a line for each node, after `margin`. The runtime's outline escapes the input's text.
pub fn outline(tree: &Tree, margin: &str, out: &mut impl Write) -> io::Result<()> {
    if tree.children().next().is_none() {
        return Ok(());
    }
    out.write_all(margin.as_bytes())?;
    let mut indented = Indented { out, margin, outcome: Ok(()) };
    let _ = write!(indented, "{tree:#?}");
    indented.outcome.and_then(|()| out.write_all(b"\n"))
}

/// Puts a margin after each line feed, so that no outline has to be held in memory.
struct Indented<'a, W> {
    out: &'a mut W,
    margin: &'a str,
    outcome: io::Result<()>,
}

impl<W: Write> fmt::Write for Indented<'_, W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.outcome = text.split_inclusive('\n').try_for_each(|piece| {
            self.out.write_all(piece.as_bytes())?;
            self.out.write_all(if piece.ends_with('\n') { self.margin.as_bytes() } else { &[] })
        });
        self.outcome.as_ref().map_or(Err(fmt::Error), |()| Ok(()))
    }
}
