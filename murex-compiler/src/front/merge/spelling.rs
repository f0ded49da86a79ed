//! Names and patterns, as the macro's syntax spells them.

use std::sync::Arc;

use regex_syntax::hir::{Class, HirKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Origin, Place, Source};
use crate::notation::ast::{CharSet, Expr};

/// `name`, with `_` for what Rust does not take in one.
pub fn identifier(name: &str) -> Arc<str> {
    let name = name.replace(|next| !unicode_ident::is_xid_continue(next), "_");
    let is_sound = name.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first));
    if is_sound && name != "_" { name.into() } else { format!("r_{name}").into() }
}

/// Gives out each name once.
#[derive(Default)]
pub struct Namer {
    taken: FxHashSet<Arc<str>>,
    /// The last number that was put after each name.
    numbers: FxHashMap<String, usize>,
}

impl Namer {
    /// Says whether `name` was still free.
    pub fn take(&mut self, name: &Arc<str>) -> bool {
        self.taken.insert(name.clone())
    }

    /// `name`, or that with a number.
    pub fn fresh(&mut self, name: &str) -> Arc<str> {
        let mut candidate: Arc<str> = name.into();
        while !self.take(&candidate) {
            let number = self.numbers.entry(name.into()).or_insert(1);
            *number += 1;
            candidate = format!("{name}_{number}").into();
        }
        candidate
    }
}

/// The place of a `regex(…)` for `expr`, which is written at `place`: that itself, or a new one for a
/// class with a Unicode property, which would fill a page with ranges.
pub fn pattern(expr: &Expr, place: &Place) -> Option<Place> {
    let text = place.text()?;
    if matches!(expr, Expr::Token(_)) && text.starts_with("regex") {
        return Some(place.clone());
    }
    let Expr::Chars(set) = expr else { return None };
    let pattern = text.strip_prefix("~[").map_or(text.into(), |rest| format!("[^{rest}"));
    let is_fit = pattern.to_ascii_lowercase().contains(r"\p{") && means(&pattern, set);
    let text = is_fit.then(|| match pattern.contains('"') {
        true => format!("regex({pattern:?})"),
        false => format!("regex(r\"{pattern}\")"),
    })?;
    let range = 0..text.len();
    Some(Source::new(Origin::Inline("<regex>"), text, None).place(range))
}

fn means(pattern: &str, set: &CharSet) -> bool {
    let Ok(HirKind::Class(Class::Unicode(class))) =
        regex_syntax::parse(pattern).map(|hir| hir.into_kind())
    else {
        return false;
    };
    class.iter().map(|range| (range.start(), range.end())).eq(set.iter().copied())
}
