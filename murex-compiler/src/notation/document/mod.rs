//! A whole RFC or Internet-Draft as a source of rules.
//!
//! `text` and `xml` reduce a document to a [`Sheet`]: the stretches that may hold ABNF. `layout`
//! finds all that has the shape of a rule there, `rank` tells rules from their look-alikes by what
//! they are made of and by their neighbours, and `select` picks the statement that counts for each
//! name. Nothing in a document's text is an error here. A rule that cannot be read keeps its
//! mistake, for the case that the start reaches it.

mod evidence;
mod layout;
mod rank;
mod select;
mod sheet;
mod text;
mod xml;

use self::select::Choice;
use self::sheet::Sheet;
use super::abnf::{self, Reader, folding};
use super::ast::Alphabet;
use super::body::{Body, Input};
use super::unit::{Naming, Unit};
use crate::diagnostic::{Doubt, Warning};

/// Whether `text` is a whole document.
pub fn claims(text: &str) -> bool {
    xml::is_xml(text) || text::identity(text).is_some()
}

/// Reads a whole document or, if the source is none, plain ABNF.
pub fn read(input: Input) -> Body {
    match xml::open(input.passage).or_else(|| text::open(input.passage).map(Ok)) {
        Some(Ok(sheet)) => parse(sheet, input),
        Some(Err(error)) => {
            input.report.push(error);
            let unit = Unit::new(Naming::Document);
            Body { unit, alphabet: Some(Alphabet::Bytes), incomplete: true, ..Body::default() }
        }
        None => abnf::read(input),
    }
}

fn parse(
    mut sheet: Sheet,
    Input { alphabet, has_empty_elements, is_stated, report, .. }: Input,
) -> Body {
    let ranges = sheet.stretches.iter_mut().map(|stretch| &mut stretch.range);
    if let Some(unfolded) = folding::unfold(&sheet.passage, ranges) {
        sheet.passage = unfolded;
    }
    for (file, place) in std::mem::take(&mut sheet.missing) {
        report.add(Warning::Doubt(Doubt::Missing(file)), place);
    }
    let (passage, references) = (&sheet.passage, &sheet.references);
    let (statements, known) = layout::statements(passage.text(), &sheet.stretches);
    let reader =
        Reader { passage, references, alphabet: Alphabet::Unicode, has_empty_elements: false };
    let counted = select::select(&rank::rank(&statements, &known, &reader));
    // An example has no say in the alphabet.
    let rules = || counted.iter().filter(|choice| choice.is_readable);
    if !is_stated
        && let Some(first) = rules().next()
        && rules().all(Choice::may_be_example)
    {
        let place = reader.name(&first.statement.tokens[0]).place;
        report.add(Warning::Doubt(Doubt::NoGrammar), place);
    }
    let tokens = rules().flat_map(|choice| &choice.statement.tokens);
    let alphabet = alphabet.unwrap_or_else(|| abnf::alphabet(tokens));
    let reader = Reader { alphabet, has_empty_elements, ..reader };
    let (mentions, identity) = (sheet.mentions(), sheet.identity.clone());
    let unit = Unit { mentions, identity, ..Unit::new(Naming::Document) };
    let rules = counted.into_iter().map(|choice| choice.definition(&reader)).collect();
    Body { alphabet: Some(alphabet), ..Body::of_rules(unit, rules) }
}
