//! Further rules that a sentence may start at, for types with `#[murex(start)]`.
//!
//! All are lowered whichever is chosen, so rules have the same numbers in each choice, and a lexer
//! has the same tokens.

use super::Lowering;
use crate::diagnostic::Place;
use crate::notation::ast::{Name, squashed};
use crate::resolve::names::{EntryId, Scope};
use crate::term::{Id, TermId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entries<'a> {
    /// For each, the names of its rules as Rust has them.
    pub names: &'a [Vec<String>],
    pub chosen: Entry,
}

/// Where a sentence starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Entry {
    /// At the grammar's own start, or at any entry.
    #[default]
    Any,
    Own,
    /// At the one with this index.
    Other(usize),
}

impl Lowering<'_> {
    /// The term for the chosen entry, where that for the grammar's own start is `own`.
    pub(super) fn entry_term(&mut self, own: TermId, entries: Entries) -> TermId {
        let mut terms = vec![own];
        for names in entries.names {
            let rules: Vec<_> = names.iter().flat_map(|name| self.meant(name)).collect();
            let each: Vec<_> = rules.into_iter().map(|rule| self.reach(rule)).collect();
            terms.push(self.grammar.terms.union(&each));
        }
        match entries.chosen {
            Entry::Any => self.grammar.terms.union(&terms),
            Entry::Own => own,
            Entry::Other(index) => terms[1 + index],
        }
    }

    /// The rule of this name, or else those that differ from it in case and separators alone.
    fn meant(&self, text: &str) -> Vec<EntryId> {
        let name = Name { text: text.into(), place: Place::Whole };
        if let Ok(entry) = self.names.find(&name, Scope::Outside) {
            return vec![entry];
        }
        let mut found: Vec<_> = (0..self.names.entries.len()).map(EntryId::new).collect();
        found.retain(|&id| squashed(&self.names[id].name) == squashed(text));
        let is_helper = |id: &EntryId| self.names[*id].name.starts_with('_');
        if !found.iter().all(is_helper) {
            found.retain(|id| !is_helper(id));
        }
        found
    }
}
