//! Which types get `parse`.

use proc_macro2::Span;

use super::fault::{Fault, Problem};
use super::items::Items;
use super::places::{Places, Rules};
use super::shape::TypeId;
use crate::lower::Entry;
use crate::term::{Id, RuleId};

/// A type with `parse`, and where its sentences start.
#[derive(Clone, Copy)]
pub struct Start {
    pub ty: TypeId,
    pub entry: Entry,
}

/// Those with `#[murex(start)]`, and the one for the grammar's own start. `rules` has the rules of
/// each type, and `outermost` the typed ones that the grammar's own start can hold.
pub fn starts(
    items: &Items,
    places: Places,
    rules: &[Rules],
    outermost: &[RuleId],
) -> Result<Vec<Start>, Fault> {
    let mut starts = Vec::new();
    for (index, each) in items.types.iter().enumerate().filter(|(_, each)| each.is_entry) {
        if rules[index].iter().any(|&rule| places.0.is_label(rule)) {
            return Err(Problem::StartAtLabel.at(each.ident.span()));
        }
        starts.push(Start { ty: TypeId::new(index), entry: Entry::Other(starts.len()) });
    }
    let is_start = |&index: &usize| {
        !items.is_module() || rules[index].iter().any(|rule| outermost.contains(rule))
    };
    let found: Vec<_> = (0..rules.len()).filter(is_start).collect();
    let covers = |&&index: &&usize| outermost.iter().all(|rule| rules[index].contains(rule));
    match found.iter().find(covers) {
        Some(&index) if !items.types[index].is_entry => {
            starts.push(Start { ty: TypeId::new(index), entry: Entry::Own });
        }
        _ if !starts.is_empty() => {}
        _ if found.is_empty() => return Err(Problem::NoStartType.at(Span::call_site())),
        _ => {
            let names = found.iter().map(|&index| items.types[index].ident.to_string());
            return Err(Problem::SeveralStartTypes(names.collect()).at(Span::call_site()));
        }
    }
    Ok(starts)
}
