//! Sentences of a grammar with a lexer: tokens are derived, then spelled, and the text is checked.
//!
//! Not every sequence of tokens has a text. Two names need something to skip between them, and a
//! token may be in another mode than the one at hand. So some sentences are drawn in vain.

use murex_compiler::term::Grammar;
use murex_compiler::term::shortest::Shortest;
use murex_compiler::{Parsed, Speller};
use murex_runtime::OwnedRecognizer;

use super::dice::Dice;
use super::walk::Generator;

/// About how many bytes a token and its space take.
const TOKEN_BYTES: u64 = 3;

/// The sentences in a row that may be drawn in vain, before shorter ones are tried or it gives up.
const TRIES: usize = 40;

pub struct Texts<'a> {
    grammar: &'a Grammar,
    generator: Generator<'a>,
    speller: Speller<'a>,
    recognizer: OwnedRecognizer,
    dice: Dice,
    max_length: u64,
    /// The most codes in a sentence that is derived, and the fewest that any has.
    codes: (u64, u64),
    /// The last text that was found.
    last: Option<Vec<u8>>,
}

impl<'a> Texts<'a> {
    /// `grammar` is the language of `parsed` as written, whose shortest sentence has `least` codes.
    pub fn new(
        parsed: &'a Parsed,
        grammar: &'a Grammar,
        least: u64,
        max_length: u64,
        seed: u64,
    ) -> Option<Self> {
        let (lexer, most) = (parsed.lexer.as_ref()?, least.max(max_length / TOKEN_BYTES));
        Some(Self {
            grammar,
            generator: Generator::new(grammar, Shortest::of(grammar), most, seed),
            speller: Speller::new(lexer, &lexer.written_codes),
            recognizer: parsed.plain_recognizer().ok()?,
            dice: Dice::new(!seed),
            max_length,
            codes: (most, least),
            last: None,
        })
    }

    fn draw(&mut self) -> Option<Vec<u8>> {
        let Self { generator, speller, recognizer, dice, max_length, .. } = self;
        let sentence = generator.sentence();
        let fits =
            |text: &Vec<u8>| text.len() as u64 <= *max_length && recognizer.validate(text).is_ok();
        let varied = speller.spell(&sentence, Some(&mut |bound| dice.index(bound))).filter(fits);
        varied.or_else(|| speller.spell(&sentence, None).filter(fits))
    }
}

impl Iterator for Texts<'_> {
    type Item = Vec<u8>;

    /// It ends only if it finds no text at all.
    fn next(&mut self) -> Option<Vec<u8>> {
        loop {
            if let Some(text) = (0..TRIES).find_map(|_| self.draw()) {
                return Some(self.last.insert(text).clone());
            }
            let (most, least) = self.codes;
            if most == least {
                return self.last.clone();
            }
            self.codes.0 = least + (most - least) / 2;
            let (shortest, seed) = (Shortest::of(self.grammar), self.dice.below(u64::MAX));
            self.generator = Generator::new(self.grammar, shortest, self.codes.0, seed);
        }
    }
}
