//! The rules of a grammar as its sources state them, for people to look through.

use std::collections::BinaryHeap;

use crate::diagnostic::{Diagnostic, Notation, Place};
use crate::notation::ast::Definition;
use crate::resolve::loaded::Loaded;
use crate::resolve::names::{EntryId, Names};

/// Rules, and what there is to say about how they were read.
pub struct Listing {
    pub rules: Vec<Listed>,
    /// Each source of the BNF family by name, and how it was read.
    pub notations: Vec<(String, Notation)>,
    pub warnings: Vec<Diagnostic>,
}

/// One `=` or `=/`, or a core rule.
#[derive(Clone, Debug)]
pub struct Listed {
    /// The source and the line. A core rule has none.
    pub location: Option<(String, usize)>,
    /// On one line, without comments.
    pub text: String,
    /// It has a mistake, or is cut short.
    pub is_flawed: bool,
}

impl Listed {
    pub(super) fn new(definition: &Definition) -> Self {
        let location = match &definition.name.place {
            Place::Text(source, name) => {
                Some((source.origin.to_string(), source.line(name.start).0))
            }
            Place::Whole | Place::Tokens(_) => None,
        };
        Self { location, text: definition.text.clone(), is_flawed: definition.flaw.is_some() }
    }
}

/// The definitions of these rules, in their order.
pub fn reached(names: &Names, rules: &[EntryId]) -> Vec<Listed> {
    let mut listed = Vec::new();
    for entry in rules.iter().map(|&id| &names[id]) {
        if entry.base.is_none() {
            listed.push(Listed { location: None, text: entry.name.to_string(), is_flawed: false });
        }
        listed.extend(entry.parts().map(|(_, definition)| Listed::new(definition)));
    }
    listed
}

/// Every definition that was read, source by source and line by line.
pub fn all(loaded: &Loaded) -> Vec<Listed> {
    // A heap, because each use of `sort` adds much to a user's build.
    let mut order = BinaryHeap::new();
    for (index, (unit, rule)) in loaded.definitions.iter().enumerate() {
        if let Place::Text(_, name) = &rule.name.place
            && !rule.is_example()
        {
            order.push((*unit, name.start, index));
        }
    }
    let listed = |&(_, _, index): &(_, _, usize)| Listed::new(&loaded.definitions[index].1);
    order.into_sorted_vec().iter().map(listed).collect()
}
