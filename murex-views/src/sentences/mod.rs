//! Random sentences, which between them take every alternative.

mod dice;
mod lexed;
mod routes;
mod walk;

use murex_compiler::term::shortest::Shortest;

use self::lexed::Texts;
use self::walk::Generator;
use crate::Grammar;

/// Why there are no sentences to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoSentence {
    /// The language is empty.
    #[error("the grammar has no sentence at all")]
    AtAll,
    /// All are longer than was asked for.
    #[error(
        "no sentence fits a length of {most}: the shortest has {}{shortest}",
        if *shortest == u64::MAX { "at least " } else { "" }
    )]
    Fits {
        /// The length that was asked for.
        most: u64,
        /// The length of the shortest sentence, saturated.
        shortest: u64,
    },
    /// With a lexer, no text was found for the tokens of any sentence that was tried.
    #[error("no sentence was found that fits a length of {0}")]
    Found(u64),
}

/// Endless sentences of at most `max_length` bytes. A seed gives the same on every platform.
pub fn sentences(
    grammar: &Grammar,
    max_length: u64,
    seed: u64,
) -> Result<impl Iterator<Item = Vec<u8>>, NoSentence> {
    let parsed = grammar.parsed();
    let not_found = NoSentence::Found(max_length);
    let terms =
        if parsed.lexer.is_some() { grammar.tokens().ok_or(not_found)? } else { grammar.terms() };
    let lengths = Shortest::of(terms);
    let shortest = lengths.length(terms.start).ok_or(NoSentence::AtAll)?;
    let sentences: Box<dyn Iterator<Item = _>> = if parsed.lexer.is_some() {
        // A token has a byte or more, and its code at most two.
        let texts = (shortest / 2 <= max_length)
            .then(|| Texts::new(parsed, terms, shortest, max_length, seed));
        let mut texts = texts.flatten().ok_or(not_found)?.peekable();
        texts.peek().ok_or(not_found)?;
        Box::new(texts)
    } else if shortest > max_length {
        return Err(NoSentence::Fits { most: max_length, shortest });
    } else {
        let mut generator = Generator::new(terms, lengths, max_length, seed);
        Box::new(std::iter::repeat_with(move || generator.sentence()))
    };
    Ok(sentences)
}
