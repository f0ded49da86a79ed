//! The alphabet of the rules: kinds of token, each with or without skipped text before it.

use std::collections::BTreeMap;

use murex_runtime::private::lexer::Code;

use super::kinds::Kinds;
use super::lexicon::{Lexicon, Terminal};
use crate::term::{ByteSet, Id, RuleId, TermId, Terms};

/// Twice the number of a kind, plus one if text was skipped just before the token.
pub type Symbol = usize;

/// Symbols in ascending order.
pub type Set = Vec<Symbol>;

/// The symbols that each terminal stands for.
pub struct Symbols<'a> {
    pub lexicon: &'a Lexicon,
    kinds: &'a Kinds,
    /// Those that count as each candidate.
    of_candidate: Vec<Set>,
    pub all: Set,
    /// Something asks whether text was skipped. If not, symbols are even.
    has_spacing: bool,
}

impl<'a> Symbols<'a> {
    pub fn new(lexicon: &'a Lexicon, kinds: &'a Kinds) -> Self {
        let has_spacing = lexicon.terminals.values().any(|each| matches!(each, Terminal::Spaced));
        let (mut of_candidate, mut all) = (vec![Set::new(); lexicon.candidates.len()], Set::new());
        for (kind, meaning) in kinds.meanings.iter().enumerate() {
            let own = &lexicon[meaning.candidates[0]];
            if !own.is_skipped && !own.is_more {
                let symbols = 2 * kind..=2 * kind + usize::from(has_spacing);
                all.extend(symbols.clone());
                for &id in &meaning.candidates {
                    of_candidate[lexicon[id].meaning.index()].extend(symbols.clone());
                }
            }
        }
        Self { lexicon, kinds, of_candidate, all, has_spacing }
    }

    pub fn of(&self, terminal: &Terminal) -> Set {
        match terminal {
            Terminal::OneOf(ids) => union(ids.iter().map(|id| &self.of_candidate[id.index()])),
            Terminal::Any => self.all.clone(),
            Terminal::Spaced => self.all.iter().copied().filter(|symbol| symbol % 2 == 1).collect(),
        }
    }

    /// The token rule that a symbol is a token of.
    pub fn rule(&self, symbol: Symbol) -> Option<RuleId> {
        let first = self.kinds.meanings[symbol / 2].candidates[0];
        self.lexicon[self.lexicon[first].meaning].rule
    }

    /// For each symbol, the code of its class. `classes` has the members of each, the most used first.
    pub fn codes(&self, classes: &[Set]) -> Vec<[Code; 2]> {
        let short = short_codes(classes.len());
        let mut codes = vec![[Code::default(); 2]; self.kinds.meanings.len()];
        for (number, class) in classes.iter().enumerate() {
            let code = match number.checked_sub(short) {
                None => Code { bytes: [number as u8, 0], length: 1 },
                Some(long) => Code { bytes: [(short + long / 256) as u8, long as u8], length: 2 },
            };
            for symbol in class {
                let own = &mut codes[symbol / 2];
                if self.has_spacing { own[symbol % 2] = code } else { *own = [code; 2] }
            }
        }
        codes
    }
}

/// How many of `count` codes have one byte.
fn short_codes(count: usize) -> usize {
    256 - count.saturating_sub(256).div_ceil(255)
}

pub fn union<'s>(sets: impl Iterator<Item = &'s Set>) -> Set {
    let mut all: Set = sets.flatten().copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}

/// The term that reads the code of one of `symbols`.
pub fn term(
    terms: &mut Terms,
    codes: &[[Code; 2]],
    symbols: impl Iterator<Item = Symbol>,
) -> TermId {
    let mut lasts = BTreeMap::<Option<u8>, ByteSet>::new();
    for symbol in symbols {
        if let [ref lead @ .., last] = *codes[symbol / 2][symbol % 2].as_bytes() {
            *lasts.entry(lead.first().copied()).or_default() |= ByteSet::single(last);
        }
    }
    let alternatives = lasts.into_iter().map(|(lead, lasts)| {
        let factors = [terms.literal(lead.as_slice()), terms.bytes(lasts)];
        terms.seq(&factors)
    });
    let alternatives: Vec<_> = alternatives.collect();
    terms.union(&alternatives)
}
