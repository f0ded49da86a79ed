//! Trees for people to read.

use std::io::{self, Write};

use murex_runtime::Tree;
use murex_views::escape;

/// Past this depth a line is indented no further and states its depth, as in a tree's `{:#?}`.
const DEEPEST_INDENT: usize = 64;

/// Prints what `{tree:#?}` does, several times as fast, with `margin` before each line.
pub fn outline(tree: &Tree, margin: &str, out: &mut impl Write) -> io::Result<()> {
    let (mut open, mut number) = (vec![tree.children()], itoa::Buffer::new());
    while let Some(siblings) = open.last_mut() {
        let Some(node) = siblings.next() else {
            open.pop();
            continue;
        };
        let depth = open.len() - 1;
        out.write_all(margin.as_bytes())?;
        out.write_all(&[b' '; 2 * DEEPEST_INDENT][..2 * depth.min(DEEPEST_INDENT)])?;
        if depth > DEEPEST_INDENT {
            write!(out, "({depth}) ")?;
        }
        out.write_all(node.name().as_bytes())?;
        out.write_all(b" ")?;
        out.write_all(number.format(node.range().start).as_bytes())?;
        out.write_all(b"..")?;
        out.write_all(number.format(node.range().end).as_bytes())?;
        match (node.children().next(), node.as_bytes()) {
            (Some(_), _) => open.push(node.children()),
            (None, bytes) if let Ok(text) = str::from_utf8(bytes) => quoted(text, out)?,
            (None, bytes) => write!(out, " b\"{}\"", bytes.escape_ascii())?,
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

fn quoted(text: &str, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b" \"")?;
    let mut done = 0;
    for (at, found) in text.char_indices().filter(|&(_, each)| escape::is_escaped_in_string(each)) {
        out.write_all(&text.as_bytes()[done..at])?;
        match found {
            '"' | '\\' => out.write_all(&[b'\\', found as u8]),
            '\n' => out.write_all(br"\n"),
            '\r' => out.write_all(br"\r"),
            '\t' => out.write_all(br"\t"),
            _ => write!(out, "{}", found.escape_debug()),
        }?;
        done = at + found.len_utf8();
    }
    out.write_all(&text.as_bytes()[done..])?;
    out.write_all(b"\"")
}
