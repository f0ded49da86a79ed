//! What is left of a document without its pages or its markup.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Citation, Place};
use crate::notation::abnf::lex::is_name_part;
use crate::notation::ast::fold;
use crate::notation::citation::{self, References};
use crate::notation::passage::Passage;

/// The line that stands where a page ended.
pub const PAGE_BREAK: &str = "\x0C";

pub struct Sheet {
    /// With LF line ends.
    pub passage: Passage,
    pub stretches: Vec<Stretch>,
    pub identity: Option<Citation>,
    pub references: References,
    /// The other files in which it keeps parts, and where it names them.
    pub missing: Vec<(String, Place)>,
}

/// Lines of a sheet that no rule runs out of.
pub struct Stretch {
    pub range: Range<usize>,
    /// The markup says that this is ABNF.
    pub is_declared: bool,
}

impl Sheet {
    /// Older documents import a rule with a comment: `; addr-spec: from RFC 2822`.
    pub fn mentions(&self) -> FxHashMap<String, Citation> {
        let mut mentions = FxHashMap::default();
        for line in self.passage.text().lines() {
            let Some(comment) = line.trim_start().strip_prefix(';') else { continue };
            let mut cited = citation::all(comment, &self.references);
            cited.retain(Citation::is_document);
            if let [only] = &cited[..] {
                let words = comment.split(|next| !is_name_part(next));
                mentions.extend(words.map(|word| (fold(word), only.clone())));
            }
        }
        mentions
    }
}
