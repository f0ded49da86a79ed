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

use self::sheet::Sheet;
use super::abnf::{self, Reader};
use super::ast::{Alphabet, Definition};
use super::body::{Body, Input};
use super::unit::{Notation, Unit};

/// Reads a whole document or, if the source is none, plain ABNF.
pub fn read(input: Input) -> Body {
    let mut unit = Unit::new(Notation::Document);
    match xml::open(input.passage).or_else(|| text::open(input.passage).map(Ok)) {
        Some(Ok(sheet)) => {
            let (rules, alphabet) = parse(sheet, input.alphabet, &mut unit);
            Body { alphabet: Some(alphabet), ..Body::of_rules(unit, rules) }
        }
        Some(Err(error)) => {
            input.report.push(error);
            Body { unit, alphabet: Some(Alphabet::Bytes), incomplete: true, ..Body::default() }
        }
        None => abnf::read(input),
    }
}

/// The rules of a document, and what its values were taken for. Tells `unit` what the document is.
fn parse(sheet: Sheet, alphabet: Option<Alphabet>, unit: &mut Unit) -> (Vec<Definition>, Alphabet) {
    let (passage, references) = (&sheet.passage, &sheet.references);
    let (statements, known) = layout::statements(passage.text(), &sheet.stretches);
    let reader = Reader { passage, references, alphabet: Alphabet::Unicode };
    let counted = select::select(&rank::rank(&statements, &known, &reader));
    // An example has no say in the alphabet.
    let rules = counted.iter().filter(|choice| choice.is_readable);
    let tokens = rules.flat_map(|choice| &choice.statement.tokens);
    let reader = Reader { alphabet: alphabet.unwrap_or_else(|| abnf::alphabet(tokens)), ..reader };
    unit.mentions = sheet.mentions();
    unit.identity = sheet.identity.clone();
    (counted.into_iter().map(|choice| choice.definition(&reader)).collect(), reader.alphabet)
}
