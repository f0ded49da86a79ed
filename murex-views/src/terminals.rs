//! What the terminals of an automaton are called, where they are the codes of a lexer's tokens.

use murex_compiler::Parsed;
use murex_compiler::term::{ByteSet, Id};

use crate::escape;

/// A name for each byte.
pub struct Codes(Vec<String>);

impl Codes {
    /// `None` without a lexer. Where some codes have two bytes, all bytes go by their numbers.
    pub fn of(parsed: &Parsed) -> Option<Self> {
        let lexer = parsed.lexer.as_ref()?;
        if lexer.codes.iter().flatten().any(|code| code.length == 2) {
            return Some(Self((0..=u8::MAX).map(|byte| format!("#{byte}")).collect()));
        }
        let mut names = vec![Vec::new(); 256];
        for (meaning, [near, far]) in lexer.kinds.meanings.iter().zip(&lexer.codes) {
            let text =
                meaning.candidates.iter().find_map(|id| lexer.dfa.texts[id.index()].as_ref());
            let name = match (&lexer.lexicon[meaning.candidates[0]].name, text) {
                (Some(rule), _) if text.is_none() || !rule.starts_with('_') => rule.to_string(),
                (_, Some(text)) => escape::literal(text.as_bytes()),
                _ => format!("[{}]", escape::line(&meaning.first.iter().collect::<Vec<_>>())),
            };
            let spaced = (near != far).then(|| (far, format!("␣{name}")));
            for (code, name) in
                [(near, name)].into_iter().chain(spaced).filter(|(code, _)| code.length > 0)
            {
                let own = &mut names[usize::from(code.bytes[0])];
                own.extend((!own.contains(&name)).then_some(name));
            }
        }
        let joined = |names: Vec<String>| match &names[..] {
            [only] => only.clone(),
            _ => format!("{{{}}}", names.join(", ")),
        };
        Some(Self(names.into_iter().map(joined).collect()))
    }

    pub fn items(&self, set: ByteSet) -> Vec<String> {
        set.iter().map(|byte| self.0[usize::from(byte)].clone()).collect()
    }
}
