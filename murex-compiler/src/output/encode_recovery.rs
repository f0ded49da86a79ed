//! What recovery reads, as bytes.

use murex_runtime::private::recovery::{Param, Section, Writer};

use super::encode;
use crate::automaton::lookahead::Pushdown;

/// What recovery takes for tokens in a grammar without a lexer.
#[derive(Default)]
pub struct Vocabulary {
    pub skips: bool,
    /// Each is shorter than 256 bytes.
    pub literals: std::collections::BTreeSet<std::sync::Arc<str>>,
}

/// The automaton is left out if the recognizer `has_automaton` itself.
pub fn recovery(pushdown: &Pushdown, has_automaton: bool, vocabulary: &Vocabulary) -> Vec<u8> {
    let mut writer = Writer::default();
    if !has_automaton {
        let mut own = murex_runtime::private::Writer::default();
        encode::pushdown(&mut own, pushdown);
        writer.bytes(Section::Automaton, &own.finish());
    }
    for symbol in pushdown.start.iter().flatten().rev() {
        writer.words(Section::Start, &[symbol.0]);
    }
    writer.param(Param::Skips, vocabulary.skips.into());
    for literal in &vocabulary.literals {
        writer.bytes(Section::Literals, &[literal.len() as u8]);
        writer.bytes(Section::Literals, literal.as_bytes());
    }
    writer.finish()
}
