//! Finds sources by what a grammar or a citation calls them.

use rustc_hash::FxHashMap;

use super::MOST_VERSIONS;
use crate::diagnostic::Citation;
use crate::id::Id;
use crate::notation::citation;
use crate::notation::unit::{self, Unit, UnitId};

#[derive(Default)]
pub struct Sources {
    aliases: FxHashMap<String, Vec<UnitId>>,
    stems: FxHashMap<String, Vec<UnitId>>,
    documents: FxHashMap<Citation, Vec<UnitId>>,
}

impl Sources {
    pub fn new(units: &[Unit]) -> Self {
        let mut sources = Self::default();
        for (index, unit) in units.iter().enumerate() {
            let add = |list: &mut Vec<UnitId>| {
                list.extend((list.len() < MOST_VERSIONS).then(|| UnitId::new(index)));
            };
            for alias in &unit.aliases {
                add(sources.aliases.entry(unit::key(alias)).or_default());
            }
            if let Some(stem) = &unit.stem {
                add(sources.stems.entry(unit::key(stem)).or_default());
            }
            // Rules that were cut out of a document are often kept under its name.
            let by_name = || unit.stem.as_deref().and_then(citation::document);
            if let Some(document) = unit.identity.clone().or_else(by_name) {
                add(sources.documents.entry(document).or_default());
            }
        }
        sources
    }

    /// The sources that `name::` can mean.
    pub fn named(&self, name: &str) -> &[UnitId] {
        let key = unit::key(name);
        self.aliases.get(&key).or_else(|| self.stems.get(&key)).map_or(&[], Vec::as_slice)
    }

    pub fn cited(&self, citation: &Citation) -> &[UnitId] {
        match (self.documents.get(citation), citation) {
            (Some(units), _) => units,
            (None, Citation::Rfc(number)) => self.named(&format!("rfc{number}")),
            (None, Citation::Address(address)) => {
                self.named(address.trim_end_matches('/').rsplit('/').next().unwrap_or_default())
            }
            (None, Citation::Draft(name) | Citation::Label(name)) => self.named(name),
        }
    }
}
