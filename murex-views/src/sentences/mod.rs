//! Random sentences, which between them take every alternative.

mod dice;
mod routes;
mod walk;

use murex_compiler::term::shortest::Shortest;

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
}

/// Endless sentences of at most `max_length` bytes. A seed gives the same on every platform.
pub fn sentences(
    grammar: &Grammar,
    max_length: u64,
    seed: u64,
) -> Result<impl Iterator<Item = Vec<u8>>, NoSentence> {
    let grammar = grammar.terms();
    let lengths = Shortest::of(grammar);
    let shortest = lengths.length(grammar.start).ok_or(NoSentence::AtAll)?;
    if shortest > max_length {
        return Err(NoSentence::Fits { most: max_length, shortest });
    }
    let mut generator = Generator::new(grammar, lengths, max_length, seed);
    Ok(std::iter::repeat_with(move || generator.sentence()))
}
