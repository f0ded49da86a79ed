//! The one shape in which murex and every peer meet the clock.

use std::hint::black_box;
use std::ops::Range;

type Batch = dyn FnMut(&[String]) -> u64;

/// A named way to answer a question about each input of a batch.
///
/// Contestants that share a name are forms of one library, and the fastest form counts.
pub struct Contestant {
    name: &'static str,
    batch: Box<Batch>,
}

impl Contestant {
    /// A contestant whose answer is the number of inputs that it accepts.
    pub fn recognizer(name: &'static str, mut accepts: impl FnMut(&str) -> bool + 'static) -> Self {
        Self::summing(name, move |input| u64::from(accepts(input)))
    }

    /// A contestant whose answer is the sum of one number an input, such as a [`digest`].
    pub fn summing(name: &'static str, mut answer: impl FnMut(&str) -> u64 + 'static) -> Self {
        let batch = move |inputs: &[String]| {
            inputs.iter().map(|input| answer(black_box(input))).fold(0, u64::wrapping_add)
        };
        Self { name, batch: Box::new(batch) }
    }

    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Answers a batch, for the price of one indirect call.
    pub fn run(&mut self, inputs: &[String]) -> u64 {
        (self.batch)(inputs)
    }
}

/// One number that depends on where every match starts and ends, and is zero for no match.
pub fn digest(matches: impl IntoIterator<Item = Range<usize>>) -> u64 {
    let mix = |digest: u64, offset: usize| digest.wrapping_mul(31).wrapping_add(offset as u64);
    matches.into_iter().fold(0, |digest, found| mix(mix(digest, found.start), found.end))
}
