//! The random choices that every generator is made of.

use std::collections::HashSet;
use std::ops::RangeInclusive;

pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// Draws 32 bits, so that the choice does not depend on the width of `usize`.
    pub fn roll(&mut self, range: RangeInclusive<u32>) -> u32 {
        self.0.u32(range)
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.roll(0..=99) < percent
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.u32(..choices.len() as u32) as usize]
    }

    /// A string of bytes drawn from an ASCII alphabet.
    pub fn spell(&mut self, alphabet: &str, length: RangeInclusive<u32>) -> String {
        (0..self.roll(length)).map(|_| char::from(self.pick(alphabet.as_bytes()))).collect()
    }

    /// An item `percent` times in a hundred, and otherwise nothing.
    pub fn maybe(&mut self, percent: u32, item: impl FnOnce(&mut Self) -> String) -> String {
        if self.chance(percent) { item(self) } else { String::new() }
    }

    pub fn list(
        &mut self,
        count: RangeInclusive<u32>,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.roll(count)).map(|_| item(self)).collect::<Vec<_>>().join(separator)
    }

    /// Samples, no two of them equal.
    pub fn distinct(mut self, count: usize, sample: impl Fn(&mut Self) -> String) -> Vec<String> {
        let mut seen = HashSet::new();
        let samples = std::iter::repeat_with(|| sample(&mut self));
        samples.filter(|sample| seen.insert(sample.clone())).take(count).collect()
    }
}
