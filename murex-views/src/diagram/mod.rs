//! Railroad diagrams of a grammar's rules, as HTML.
//!
//! `label` spells what stands in a box, `track` lays out one expression, and `section` puts a rule's
//! diagram among its name, its text and its users.

mod label;
mod section;
mod track;

use std::io::{self, Write};

use murex_compiler::catalog::Catalog;
use murex_compiler::{Compiler, Diagnostic, Error};

use self::label::Html;
use self::section::Index;
use crate::rules::Selection;

/// The width to which the diagrams of a page are folded, in pixels.
const PAGE_WIDTH: u32 = 900;

/// The rules of a grammar as they were written, ready to be drawn.
pub struct Diagrams {
    catalog: Catalog,
    index: Index,
}

impl Diagrams {
    /// Reads the grammar, and builds no tables.
    pub fn new(compiler: &Compiler, selection: Selection) -> Result<Self, Error> {
        let catalog = compiler.catalog(selection)?;
        Ok(Self { index: Index::new(&catalog), catalog })
    }

    /// What the macro would warn of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.catalog.warnings
    }

    /// A `<section>` for each rule, folded to about `width` pixels. They link to one another, and
    /// `sections.css` beside this module styles them.
    pub fn sections(&self, width: u32) -> impl Iterator<Item = String> {
        section::all(&self.catalog, &self.index, width)
    }

    /// Writes a whole page, which has no script and loads nothing.
    pub fn page(&self, title: &str, out: &mut impl Write) -> io::Result<()> {
        write!(
            out,
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
<title>{title}</title>
<style>
{page}
{sections}</style>
</head>
<body>
<nav aria-label="Rules">
{contents}</nav>
<main>
<h1>{title}</h1>
"#,
            title = Html(title),
            page = include_str!("page.css"),
            sections = include_str!("sections.css"),
            contents = section::contents(&self.catalog, &self.index),
        )?;
        self.sections(PAGE_WIDTH).try_for_each(|section| out.write_all(section.as_bytes()))?;
        out.write_all(b"</main>\n</body>\n</html>\n")
    }
}
