//! JSON that is safe on a terminal, and trees as JSON.

use std::io::{self, Write};
use std::path::Path;

use murex_runtime::{Children, Tree};
use murex_views::escape;
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// Bytes as the field `text` or, if they are not UTF-8, `hex`.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Text {
    #[serde(rename = "text")]
    Utf8(String),
    Hex(String),
}

impl From<Vec<u8>> for Text {
    fn from(bytes: Vec<u8>) -> Self {
        match String::from_utf8(bytes) {
            Ok(text) => Self::Utf8(text),
            Err(error) => Self::Hex(error.as_bytes().iter().map(|b| format!("{b:02x}")).collect()),
        }
    }
}

/// Escapes what JSON allows as it is and a terminal would act on: C1 controls, direction
/// overrides and the like.
struct Harmless;

impl Formatter for Harmless {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().fold(true, |is_plain, byte| is_plain & (byte < 0x7F)) {
            return out.write_all(text.as_bytes());
        }
        let mut done = 0;
        for (at, found) in text.match_indices(escape::is_unprintable) {
            out.write_all(&text.as_bytes()[done..at])?;
            found.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            done = at + found.len();
        }
        out.write_all(&text.as_bytes()[done..])
    }
}

fn value(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut Serializer::with_formatter(out, Harmless))?)
}

/// Writes `object` on a line, and with a tree, its `nodes` as a last field.
pub fn line(out: &mut impl Write, object: &impl Serialize, tree: Option<&Tree>) -> io::Result<()> {
    let Some(tree) = tree else { return value(out, object).and_then(|()| out.write_all(b"\n")) };
    let mut fields = Vec::new();
    value(&mut fields, object)?;
    out.write_all(fields.strip_suffix(b"}").unwrap_or(&fields))?;
    out.write_all(b",\"nodes\":[")?;
    nodes(out, b"{", tree.children())?;
    out.write_all(b"]}\n")
}

/// The start of the line of a [`node`] in this input.
pub fn opening(input: &Path) -> io::Result<Vec<u8>> {
    let mut opening = b"{\"input\":".to_vec();
    value(&mut opening, &input.to_string_lossy())?;
    opening.push(b',');
    Ok(opening)
}

/// Writes the one outermost node of `tree` on a line.
pub fn node(out: &mut impl Write, opening: &[u8], tree: &Tree) -> io::Result<()> {
    nodes(out, opening, tree.children())?;
    out.write_all(b"\n")
}

/// Writes the elements of an array, of which the first begins with `opening`. A tree can be deeper
/// than serde may recurse.
fn nodes(out: &mut impl Write, mut opening: &[u8], outermost: Children) -> io::Result<()> {
    let (mut open, mut number) = (vec![outermost], itoa::Buffer::new());
    while let Some(siblings) = open.last_mut() {
        let Some(node) = siblings.next() else {
            open.pop();
            out.write_all(if open.is_empty() { b"" } else { b"]}" })?;
            opening = b",{";
            continue;
        };
        out.write_all(opening)?;
        out.write_all(b"\"rule\":")?;
        value(out, &node.name())?;
        out.write_all(b",\"start\":")?;
        out.write_all(number.format(node.range().start).as_bytes())?;
        out.write_all(b",\"end\":")?;
        out.write_all(number.format(node.range().end).as_bytes())?;
        out.write_all(b",")?;
        if node.is_repaired() {
            out.write_all(b"\"repaired\":true,")?;
        }
        if node.children().next().is_none() {
            out.write_all(b"\"text\":")?;
            match str::from_utf8(node.as_bytes()) {
                Ok(text) => value(out, &text),
                Err(_) => value(out, &String::from_utf8_lossy(node.as_bytes())),
            }?;
            out.write_all(b",")?;
        }
        out.write_all(b"\"children\":[")?;
        open.push(node.children());
        opening = b"{";
    }
    Ok(())
}
